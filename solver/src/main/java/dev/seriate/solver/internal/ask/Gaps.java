package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Fits the nodes that an order lacks into its gaps; gap g follows its first g nodes. Each committed
 * one takes the earliest gap that its reads and the level allow, which is the best for one that
 * writes nothing. An unknown one goes last, as if aborted.
 */
final class Gaps {
  private static final int NEVER = Integer.MAX_VALUE;

  private final NormalForm form;
  private final Recording history;
  private final int[] given;

  /** Stretches of gaps in which a key holds one version, in increasing order for each version. */
  private final IntArrayList firstGaps = new IntArrayList();

  private final IntArrayList lastGaps = new IntArrayList();
  private final Groups stretches;

  Gaps(NormalForm form, int[] given) {
    this.form = form;
    this.given = given;
    history = form.history();
    IntArrayList versions = new IntArrayList();
    int[] current = new int[form.keyCount()];
    for (int key = 0; key < current.length; key++) {
      current[key] = open(0);
      versions.add(form.initialVersion(key));
    }
    for (int i = 0; i < given.length; i++) {
      for (int write = form.firstWrite(given[i]); write < form.firstWrite(given[i] + 1); write++) {
        lastGaps.set(current[form.writeKey(write)], i);
        current[form.writeKey(write)] = open(i + 1);
        versions.add(form.writeVersion(write));
      }
    }
    stretches = Groups.ofIndexes(form.versionCount(), versions.elements(), versions.size());
  }

  private int open(int gap) {
    firstGaps.add(gap);
    lastGaps.add(given.length);
    return firstGaps.size() - 1;
  }

  /** Returns all nodes, the given ones in their order. */
  int[] fill(Level level, Budget budget) {
    // Twice the gap; a given node has the odd number between its two gaps.
    long[] places = new long[form.size()];
    Arrays.fill(places, -1);
    for (int i = 0; i < given.length; i++) {
      places[given[i]] = 2L * i + 1;
    }
    int[] turns =
        level == Level.STRICT ? byTime(history::start) : IntStream.range(0, form.size()).toArray();
    int[] byEnd = level == Level.STRICT ? byTime(history::end) : new int[0];
    long[] inSession = new long[history.sessions().size()];
    long[] placesInTurn = new long[turns.length];
    long inTime = 0;
    int ended = 0;
    for (int i = 0; i < turns.length; i++) {
      int node = turns[i];
      int t = form.transaction(node);
      for (;
          ended < byEnd.length && history.end(form.transaction(byEnd[ended])) < history.start(t);
          ended++) {
        inTime = Math.max(inTime, form.isUnknown(byEnd[ended]) ? 0 : places[byEnd[ended]]);
      }
      int session = level.includes(Level.SESSION) ? history.session(t) : -1;
      if (places[node] < 0) {
        long after = Math.max(inTime, session < 0 ? 0 : inSession[session]);
        places[node] =
            2L * (form.isUnknown(node) ? given.length : earliest(node, (int) ((after + 1) / 2)));
        budget.check();
      }
      if (session >= 0 && !form.isUnknown(node)) {
        inSession[session] = Math.max(inSession[session], places[node]);
      }
      placesInTurn[i] = places[node];
    }
    return Arrays.stream(Groups.sortedBy(placesInTurn)).map(i -> turns[i]).toArray();
  }

  private int[] byTime(IntToLongFunction time) {
    return Groups.sortedBy(
        IntStream.range(0, form.size()).map(form::transaction).mapToLong(time).toArray());
  }

  /** Returns the first gap from one on in which a node's reads hold; failing that, most of them. */
  private int earliest(int node, int from) {
    int[] nexts = new int[form.firstRead(node + 1) - form.firstRead(node)];
    for (int misses = 0; misses < nexts.length; misses = Math.max(1, 2 * misses)) {
      int gap = from;
      for (int before = -1; before != gap && gap != NEVER; ) {
        before = gap;
        for (int i = 0; i < nexts.length; i++) {
          nexts[i] = next(form.readVersion(form.firstRead(node) + i), gap);
        }
        Arrays.sort(nexts);
        gap = nexts[nexts.length - 1 - misses];
      }
      if (gap != NEVER) {
        return gap;
      }
    }
    return from;
  }

  /** Returns the first gap from one on that holds a version. */
  private int next(int version, int gap) {
    int low = stretches.start(version);
    for (int high = stretches.end(version); low < high; ) {
      int middle = (low + high) >>> 1;
      if (lastGaps.getInt(stretches.item(middle)) < gap) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == stretches.end(version)
        ? NEVER
        : Math.max(gap, firstGaps.getInt(stretches.item(low)));
  }
}
