package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Adds the edges of causal V-rule that one order breaks, where there are too many chains for vector
 * clocks. It follows visibility backwards from 64 readers at once, a bit for each, as far as the
 * oldest write that they miss.
 */
final class MissedWrites {
  /** The most missed writers of one read that get an edge in one round. */
  private static final int WRITERS_PER_READ = 8;

  private final Constraints constraints;
  private final Recording history;
  private final Groups visible;
  private final int[] order;
  private final int[] ranks;

  /** The ranks of each key's writers that anybody sees, in increasing order. */
  private final Groups writers;

  /** By rank: the rank of the latest transaction that the node there must see. */
  private final int[] horizons;

  /** By rank: a bit for each of the current readers that must see the node there. */
  private final long[] observers;

  MissedWrites(Constraints constraints, Groups visible, DependencyGraph.Sorted sorted) {
    this.constraints = constraints;
    this.visible = visible;
    history = constraints.history;
    order = sorted.order();
    ranks = sorted.ranks();
    horizons = HistoryIndex.filled(order.length, -1);
    observers = new long[order.length];
    boolean[] seen = new boolean[order.length];
    for (int node : visible.items()) {
      seen[node] = true;
    }
    Groups keysOf = constraints.index.writtenKeys();
    IntArrayList keys = new IntArrayList();
    IntArrayList places = new IntArrayList();
    for (int rank = 0; rank < order.length; rank++) {
      int node = order[rank];
      for (int i = visible.start(node); i < visible.end(node); i++) {
        int other = ranks[visible.item(i)];
        horizons[rank] =
            Math.max(horizons[rank], visible.item(i) < history.size() ? other : horizons[other]);
      }
      if (node < history.size() && seen[node]) {
        for (int i = keysOf.start(node); i < keysOf.end(node); i++) {
          keys.add(keysOf.item(i));
          places.add(rank);
        }
      }
    }
    writers = Groups.of(history.keys().size(), keys.elements(), places.elements(), keys.size());
  }

  /** Returns whether it added any edge. */
  boolean addEdges() {
    int before = constraints.graph.size();
    IntArrayList readers = new IntArrayList();
    int floor = order.length;
    for (int rank = 0; rank < order.length; rank++) {
      int oldest = order[rank] < history.size() ? oldestMissed(order[rank]) : order.length;
      if (oldest <= horizons[rank]) {
        readers.add(rank);
        floor = Math.min(floor, oldest);
      }
      if (readers.size() == Long.SIZE || (rank + 1 == order.length && !readers.isEmpty())) {
        addEdges(readers, floor);
        readers.clear();
        floor = order.length;
      }
    }
    return constraints.graph.size() > before;
  }

  private void addEdges(IntArrayList readers, int floor) {
    constraints.budget.check();
    for (int bit = 0; bit < readers.size(); bit++) {
      observers[readers.getInt(bit)] = 1L << bit;
    }
    for (int rank = readers.topInt(); rank > floor; rank--) {
      if (observers[rank] != 0) {
        for (int i = visible.start(order[rank]); i < visible.end(order[rank]); i++) {
          int other = ranks[visible.item(i)];
          if (other >= floor) {
            observers[other] |= observers[rank];
          }
        }
      }
    }
    for (int bit = 0; bit < readers.size(); bit++) {
      int t = order[readers.getInt(bit)];
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (constraints.binds(op)) {
          bind(op, horizons[ranks[t]], 1L << bit);
        }
      }
    }
    Arrays.fill(observers, floor, readers.topInt() + 1, 0);
  }

  /**
   * Adds edges for the latest few missed writers only. Moving those mostly moves the others too,
   * and the next round finds any that remain.
   */
  private void bind(int read, int horizon, long reader) {
    int key = history.key(read);
    int first = after(key, sourceRank(read));
    int left = Math.max(1, constraints.budget.tuning().of(WRITERS_PER_READ));
    for (int i = after(key, horizon) - 1; i >= first && left > 0; i--) {
      if ((observers[writers.item(i)] & reader) != 0) {
        constraints.mustSee(read, order[writers.item(i)], DependencyGraph.Kind.CAUSAL, -1);
        left--;
      }
    }
  }

  private int oldestMissed(int t) {
    int oldest = order.length;
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (constraints.binds(op)) {
        int next = after(history.key(op), sourceRank(op));
        oldest =
            next < writers.end(history.key(op)) ? Math.min(oldest, writers.item(next)) : oldest;
      }
    }
    return oldest;
  }

  private int sourceRank(int read) {
    return constraints.sources[read] < 0 ? -1 : ranks[constraints.sources[read]];
  }

  /** Returns the index of a key's first writer after a rank. */
  private int after(int key, int rank) {
    int found = Arrays.binarySearch(writers.items(), writers.start(key), writers.end(key), rank);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
