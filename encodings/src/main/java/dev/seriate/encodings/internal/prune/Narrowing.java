package dev.seriate.encodings.internal.prune;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Reachability;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rules out possible sources of an ambiguous read: those that follow the reader, and those that are
 * certainly overwritten before it.
 *
 * <p>For example, a and b both write x = 1, and r reads it. If the forced order has a, then a write
 * of x = 2, then r, only b is left. An instance serves one {@link PruningPass}, and names
 * transactions by their ranks.
 */
final class Narrowing {
  /**
   * From so many transactions on a history is huge: long lists of candidates would take too much
   * memory.
   */
  private static final int HUGE_NODES = 50_000;

  /** The most candidates that are listed for a read. With more left, it waits for a later round. */
  private static final int CANDIDATES_KEPT = 24;

  /** The most candidates that are listed for a read in a huge history. */
  private static final int CANDIDATES_KEPT_IF_HUGE = 4;

  /**
   * With more writers of a version in range, they are split into chains, and each is searched by
   * bisection.
   */
  private static final int MANY_WRITERS = 32;

  private final PruningRound round;
  private final ForcedOrder forced;
  private final NormalForm form;
  private final Reachability reach;

  /** With more candidates left than this, a read waits for a later round. */
  private final int mostLeft;

  /** The latest writers of the key that precede the current reader. */
  private final int[] overwriters = new int[8];

  /**
   * How many overwriters there are, or -1 until they are needed: in a loose order they mostly are
   * not.
   */
  private int overwriterCount;

  /** The current reader, and where the key's writers ranked just before it are. */
  private int reader;

  private int firstWriter;
  private int endWriter;
  private final IntArrayList left = new IntArrayList();

  Narrowing(PruningRound round) {
    this.round = round;
    forced = round.forced;
    form = round.form;
    reach = round.reach;
    mostLeft =
        round.thorough
            ? form.size()
            : form.size() < round.tuning.of(HUGE_NODES)
                ? round.tuning.of(CANDIDATES_KEPT)
                : round.tuning.of(CANDIDATES_KEPT_IF_HUGE);
  }

  /**
   * Narrows one read, given where the key's writers ranked just before its reader are.
   *
   * @return false if no candidate is left
   */
  boolean narrow(int read, int reader, int from, int to) {
    this.reader = reader;
    firstWriter = from;
    endWriter = to;
    overwriterCount = -1;
    left.clear();
    int[] known = forced.narrowed(read);
    Groups writers = form.writersOfVersion();
    int version = form.readVersion(read);
    if (known != null) {
      for (int i = 0; i < known.length && left.size() <= mostLeft; i++) {
        keepIfOpen(known[i] == NormalForm.INITIAL ? -1 : round.ranks[known[i]]);
      }
    } else {
      if (form.readsInitialValue(read) && overwriterCount() == 0) {
        left.add(NormalForm.INITIAL);
      }
      if (!searchNear(writers.start(version), writers.end(version)) && !searchChains(version)) {
        return true;
      }
    }
    if (left.size() <= mostLeft
        && left.size() < forced.candidateCount(read)
        && !(left.isEmpty() && round.lenient)) {
      forced.narrow(read, left.toIntArray());
    }
    return !left.isEmpty();
  }

  /** Tries the writers of a version that are not surely too early or too late, if they are few. */
  private boolean searchNear(int start, int end) {
    int[] ranks = round.versionWriters;
    int from = start;
    int to = end;
    if (end - start > 2) {
      to = firstFrom(ranks, start, end, round.surelyAfter[reader]);
      from =
          reach.horizon(reader) > 0 && overwriterCount() > 0
              ? firstFrom(ranks, start, to, reach.horizon(overwriters[0]))
              : start;
    }
    if (!round.thorough && to - from > round.tuning.of(MANY_WRITERS)) {
      return false;
    }
    for (int i = from; i < to && left.size() <= mostLeft; i++) {
      keepIfOpen(ranks[i]);
    }
    return true;
  }

  private static int firstFrom(int[] sorted, int from, int to, int least) {
    int at = Arrays.binarySearch(sorted, from, to, least);
    return at < 0 ? -at - 1 : at;
  }

  private void keepIfOpen(int rank) {
    if (rank < 0
        ? overwriterCount() == 0
        : rank < reader ? !overwritten(rank) : rank > reader && !reach.before(reader, rank)) {
      left.add(rank < 0 ? NormalForm.INITIAL : round.order[rank]);
    }
  }

  private int overwriterCount() {
    if (overwriterCount < 0) {
      overwriterCount = 0;
      int overwrittenInRow = 0;
      for (int i = endWriter - 1;
          i >= firstWriter && overwriterCount < overwriters.length && overwrittenInRow < 3;
          i--) {
        int writer = round.writers[i];
        overwrittenInRow = overwritten(writer) ? overwrittenInRow + 1 : 0;
        if (overwrittenInRow == 0 && reach.before(writer, reader)) {
          overwriters[overwriterCount++] = writer;
        }
      }
    }
    return overwriterCount;
  }

  private boolean overwritten(int writer) {
    int count = reach.mayPrecede(writer, reader) ? overwriterCount() : 0;
    for (int i = 0; i < count; i++) {
      if (reach.before(writer, overwriters[i])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Bisects each chain of a version's writers, along which the overwritten ones come first and
   * those after the reader last. Returns false if many remain.
   */
  private boolean searchChains(int version) {
    List<IntArrayList> chains = round.chainsOfVersion.computeIfAbsent(version, this::chains);
    for (IntArrayList chain : chains) {
      int low = 0;
      for (int high = chain.size(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (chain.getInt(middle) < reader && overwritten(chain.getInt(middle))) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      for (int i = low; i < chain.size() && !reach.before(reader, chain.getInt(i)); i++) {
        if (left.size() > mostLeft) {
          return false;
        } else if (chain.getInt(i) != reader) {
          left.add(round.order[chain.getInt(i)]);
        }
      }
    }
    return !chains.isEmpty();
  }

  private List<IntArrayList> chains(int version) {
    int[] writers =
        Arrays.copyOfRange(
            round.versionWriters,
            form.writersOfVersion().start(version),
            form.writersOfVersion().end(version));
    List<IntArrayList> chains = new ArrayList<>();
    for (int writer : writers) {
      int at = 0;
      while (at < chains.size() && !reach.before(chains.get(at).topInt(), writer)) {
        at++;
      }
      if (at == 4 * mostLeft) {
        return List.of();
      } else if (at == chains.size()) {
        chains.add(new IntArrayList());
      }
      chains.get(at).add(writer);
    }
    return chains;
  }
}
