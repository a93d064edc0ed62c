package dev.seriate.encodings.internal;

import dev.seriate.history.internal.NormalForm;
import java.util.Arrays;

/** One pass of V-rule over the unsettled reads. Transactions are named by their ranks here. */
final class PruningRound {
  /** Up to this many transactions, every competing writer is considered. */
  private static final int THOROUGH_NODES = 1_500;

  private final ForcedOrder forced;
  private final NormalForm form;
  private final Reachability reach;
  private final int[] order;
  private final int[] ranks;
  private final boolean lenient;
  private final Narrowing narrowing;

  /** The ranks of each key's writers, ascending. */
  private final int[] writers;

  /** How far a scan of writers goes, and after how many decided ones in a row it stops. */
  private final int range;

  private final int patience;

  /** The competing writers last put after the reader and before the source, or -1. */
  private int follower;

  private int leader;
  private boolean open;

  PruningRound(ForcedOrder forced, Reachability reach, int[] order, int[] ranks, boolean lenient) {
    this.forced = forced;
    this.reach = reach;
    this.order = order;
    this.ranks = ranks;
    this.lenient = lenient;
    form = forced.form();
    range = form.size() <= THOROUGH_NODES ? THOROUGH_NODES : 48;
    patience = form.size() <= THOROUGH_NODES ? THOROUGH_NODES : 2;
    writers = new int[form.writeCount()];
    int[] next = form.writersOfKey().starts().clone();
    for (int rank = 0; rank < order.length; rank++) {
      int node = order[rank];
      for (int write = node < form.size() ? form.firstWrite(node) : 0;
          node < form.size() && write < form.firstWrite(node + 1);
          write++) {
        writers[next[form.writeKey(write)]++] = rank;
      }
    }
    narrowing = new Narrowing(forced, reach, order, ranks);
  }

  /** Adds what follows to the forced order. Returns a read left with no source, or -1. */
  int run(boolean[] settled, Budget budget) {
    // For each key, its first writer not ranked before the current reader.
    int[] cursors = form.writersOfKey().starts().clone();
    for (int rank = 0; rank < order.length; rank++) {
      int node = order[rank];
      if (node >= form.size()) {
        continue;
      }
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        if (!settled[read]) {
          if (!visit(read, rank, cursors[form.readKey(read)]) && !lenient) {
            return read;
          }
          settled[read] = !open;
        }
      }
      for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
        cursors[form.writeKey(write)]++;
      }
      if ((rank & 0x3FF) == 0) {
        budget.check();
      }
    }
    return -1;
  }

  private boolean visit(int read, int reader, int cursor) {
    int first = form.writersOfKey().start(form.readKey(read));
    open = false;
    if (forced.source(read) == ForcedOrder.AMBIGUOUS) {
      if (!narrowing.narrow(read, reader, writers, Math.max(first, cursor - range), cursor)) {
        return false;
      }
      // A source found just now has no edge in the index yet.
      open = true;
      int found = forced.source(read);
      if (found == ForcedOrder.AMBIGUOUS || (found >= 0 && ranks[found] > reader)) {
        return true;
      }
    }
    int source = forced.source(read) == NormalForm.INITIAL ? -1 : ranks[forced.source(read)];
    if (source < reader) {
      scan(read, source, reader, first, cursor);
    }
    return true;
  }

  private void scan(int read, int source, int reader, int first, int cursor) {
    int at =
        source < 0
            ? first - 1
            : writers[cursor - 1] == source
                ? cursor - 1
                : Arrays.binarySearch(writers, first, cursor, source);
    follower = -1;
    leader = -1;
    for (int i = at + 1; i < cursor; i++) {
      if (i - at > range && cursor - i > range) {
        i = cursor - range;
        open = true;
      }
      compete(read, source, reader, writers[i]);
    }
    int end = Math.min(form.writersOfKey().end(form.readKey(read)), cursor + range);
    for (int i = cursor, calm = 0; i < end && calm < patience; i++) {
      int writer = writers[i];
      if (writer != reader) {
        calm = reach.before(reader, writer) || compete(read, source, reader, writer) ? calm + 1 : 0;
      }
    }
    for (int i = at - 1, calm = 0; i >= Math.max(first, at - range) && calm < patience; i--) {
      int writer = writers[i];
      calm = reach.before(writer, source) || compete(read, source, reader, writer) ? calm + 1 : 0;
    }
  }

  /**
   * Applies V-rule to one writer. Returns whether an edge added for this read already covers it.
   */
  private boolean compete(int read, int source, int reader, int writer) {
    if (source < 0 || reach.before(source, writer)) {
      if (follower >= 0 && reach.before(follower, writer)) {
        return true;
      } else if (!lenient || !reach.before(writer, reader)) {
        forced.add(order[reader], order[writer], ForcedOrder.Reason.OVERWRITER, read);
        follower = writer;
      }
    } else if (reach.before(writer, reader)) {
      if (leader >= 0 && reach.before(writer, leader)) {
        return true;
      }
      forced.add(order[writer], order[source], ForcedOrder.Reason.OVERWRITTEN, read);
      leader = writer;
    } else {
      open = true;
    }
    return false;
  }
}
