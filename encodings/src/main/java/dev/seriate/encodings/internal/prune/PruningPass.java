package dev.seriate.encodings.internal.prune;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Reachability;
import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * One thread's share of a {@link PruningRound}: it applies V-rule to the reads of a range of
 * readers. Transactions are named by their ranks.
 *
 * <p>For each read it tries the writers ranked between source and reader, and then works outwards
 * on both sides until the edges that it finds are implied by earlier ones.
 */
final class PruningPass {
  /**
   * In a large history, how many writers to each side of a read and of its source are considered.
   */
  private static final int WRITERS_IN_RANGE = 48;

  /**
   * In a large history, the search outwards stops after so many writers in a row whose order is
   * already implied.
   */
  private static final int IMPLIED_IN_A_ROW = 2;

  /**
   * In a large history, the most edges added for one read in one round. The next round mostly finds
   * the rest implied.
   */
  private static final int EDGES_PER_READ = 8;

  private final PruningRound round;
  private final ForcedOrder forced;
  private final NormalForm form;
  private final Reachability reach;
  private final int[] writers;
  private final int firstRank;
  private final int endRank;
  private final Narrowing narrowing;

  /** How far a scan of writers goes, and after how many decided ones in a row it stops. */
  private final int range;

  private final int patience;

  /** The edges found, as triples: from, to and read. */
  private final IntArrayList found = new IntArrayList();

  private int sourceless = -1;

  /** For the current read: the writers last put after the reader and before the source, or -1. */
  private int follower;

  private int leader;
  private int foundBefore;
  private boolean open;

  PruningPass(PruningRound round, int firstRank, int endRank) {
    this.round = round;
    this.firstRank = firstRank;
    this.endRank = endRank;
    forced = round.forced;
    form = round.form;
    reach = round.reach;
    writers = round.writers;
    range = round.thorough ? form.size() : round.tuning.of(WRITERS_IN_RANGE);
    patience = round.thorough ? form.size() : round.tuning.of(IMPLIED_IN_A_ROW);
    narrowing = new Narrowing(round);
  }

  void run(boolean[] settled, Budget budget) {
    // For each key, its first writer not ranked before the current reader.
    int[] cursors = form.writersOfKey().starts().clone();
    for (int key = 0; firstRank > 0 && key < form.keyCount(); key++) {
      int at = Arrays.binarySearch(writers, cursors[key], cursors[key + 1], firstRank);
      cursors[key] = at < 0 ? -at - 1 : at;
    }
    for (int rank = firstRank; rank < endRank && sourceless < 0; rank++) {
      if (round.order[rank] < form.size()) {
        visitReader(rank, cursors, settled);
      }
      if ((rank & 0x3FF) == 0) {
        budget.check();
      }
    }
  }

  /** Returns a read left with no source, or -1. */
  int sourceless() {
    return sourceless;
  }

  void addEdges() {
    for (int i = 0; i < found.size(); i += 3) {
      int from = found.getInt(i);
      int read = found.getInt(i + 2);
      ForcedOrder.Reason reason =
          from == form.reader(read)
              ? ForcedOrder.Reason.OVERWRITER
              : from == forced.source(read)
                  ? ForcedOrder.Reason.SOURCE
                  : ForcedOrder.Reason.OVERWRITTEN;
      forced.add(from, found.getInt(i + 1), reason, read);
    }
  }

  private void visitReader(int rank, int[] cursors, boolean[] settled) {
    int node = round.order[rank];
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (!settled[read]) {
        visit(read, rank, cursors[form.readKey(read)]);
        settled[read] = !open;
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      cursors[form.writeKey(write)]++;
    }
  }

  private void visit(int read, int reader, int cursor) {
    int first = form.writersOfKey().start(form.readKey(read));
    open = false;
    boolean wasAmbiguous = forced.source(read) == ForcedOrder.AMBIGUOUS;
    if (wasAmbiguous && !narrowing.narrow(read, reader, Math.max(first, cursor - range), cursor)) {
      sourceless = round.lenient ? -1 : read;
      return;
    } else if (forced.source(read) == ForcedOrder.AMBIGUOUS) {
      open = true;
      return;
    }
    int source = forced.source(read) == NormalForm.INITIAL ? -1 : round.ranks[forced.source(read)];
    if (wasAmbiguous && source >= 0 && !reach.before(source, reader)) {
      // The index knows this edge only from the next round on, when a scan will find far more.
      addEdge(source, reader, read);
      open = true;
      if (!round.thorough) {
        return;
      }
    }
    if (source < reader) {
      scan(read, source, reader, first, cursor);
    }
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
    foundBefore = found.size();
    for (int i = at + 1; i < cursor; i++) {
      if (i - at > range && cursor - i > range) {
        i = cursor - range;
        open = true;
      }
      applyVRule(read, source, reader, writers[i]);
    }
    int end = Math.min(form.writersOfKey().end(form.readKey(read)), cursor + range);
    for (int i = cursor, impliedInRow = 0; i < end && impliedInRow < patience; i++) {
      int writer = writers[i];
      if (writer != reader) {
        impliedInRow =
            reach.before(reader, writer) || applyVRule(read, source, reader, writer)
                ? impliedInRow + 1
                : 0;
      }
    }
    for (int i = at - 1, impliedInRow = 0;
        i >= Math.max(first, at - range) && impliedInRow < patience;
        i--) {
      int writer = writers[i];
      impliedInRow =
          reach.before(writer, source) || applyVRule(read, source, reader, writer)
              ? impliedInRow + 1
              : 0;
    }
  }

  /**
   * Applies V-rule to one writer. Returns whether an edge found for this read already covers it.
   */
  private boolean applyVRule(int read, int source, int reader, int writer) {
    if (!round.thorough && found.size() - foundBefore >= 3 * round.tuning.of(EDGES_PER_READ)) {
      open = true;
      return true;
    } else if (source < 0 || reach.before(source, writer)) {
      if (follower >= 0 && reach.before(follower, writer)) {
        return true;
      } else if (!round.lenient || !reach.before(writer, reader)) {
        addEdge(reader, writer, read);
        follower = writer;
      }
    } else if (reach.before(writer, reader)) {
      if (leader >= 0 && reach.before(writer, leader)) {
        return true;
      }
      addEdge(writer, source, read);
      leader = writer;
    } else {
      open = true;
    }
    return false;
  }

  private void addEdge(int from, int to, int read) {
    found.add(round.order[from]);
    found.add(round.order[to]);
    found.add(read);
  }
}
