package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * States the instances of causal V-rule that one order breaks, where chains are too many for
 * clocks. It follows sight backwards for 64 readers at once, as far as the oldest write they miss.
 */
final class MissedWrites {
  /** How many interposed writers get a clause in one round. */
  private static final int WRITERS_PER_READ = 8;

  private final Demands demands;
  private final Recording history;
  private final Groups sight;
  private final int[] order;
  private final int[] ranks;

  /** The ranks of each key's writers that anybody sees, in increasing order. */
  private final Groups writers;

  /** By rank: the latest transaction that the node there must see. */
  private final int[] horizons;

  /** By rank: the readers at hand that must see the node there. */
  private final long[] seers;

  MissedWrites(Demands demands, Groups sight, Arcs.Sorted sorted) {
    this.demands = demands;
    this.sight = sight;
    history = demands.history;
    order = sorted.order();
    ranks = sorted.ranks();
    horizons = HistoryIndex.filled(order.length, -1);
    seers = new long[order.length];
    boolean[] seen = new boolean[order.length];
    for (int node : sight.items()) {
      seen[node] = true;
    }
    Groups keysOf = demands.index.writtenKeys();
    IntArrayList keys = new IntArrayList();
    IntArrayList places = new IntArrayList();
    for (int rank = 0; rank < order.length; rank++) {
      int node = order[rank];
      for (int i = sight.start(node); i < sight.end(node); i++) {
        int other = ranks[sight.item(i)];
        horizons[rank] =
            Math.max(horizons[rank], sight.item(i) < history.size() ? other : horizons[other]);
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

  /** Returns whether the order breaks any. */
  boolean state() {
    int before = demands.arcs.size();
    IntArrayList readers = new IntArrayList();
    int floor = order.length;
    for (int rank = 0; rank < order.length; rank++) {
      int oldest = order[rank] < history.size() ? oldestMissed(order[rank]) : order.length;
      if (oldest <= horizons[rank]) {
        readers.add(rank);
        floor = Math.min(floor, oldest);
      }
      if (readers.size() == Long.SIZE || (rank + 1 == order.length && !readers.isEmpty())) {
        state(readers, floor);
        readers.clear();
        floor = order.length;
      }
    }
    return demands.arcs.size() > before;
  }

  private void state(IntArrayList readers, int floor) {
    demands.budget.check();
    for (int bit = 0; bit < readers.size(); bit++) {
      seers[readers.getInt(bit)] = 1L << bit;
    }
    for (int rank = readers.topInt(); rank > floor; rank--) {
      if (seers[rank] != 0) {
        for (int i = sight.start(order[rank]); i < sight.end(order[rank]); i++) {
          int other = ranks[sight.item(i)];
          if (other >= floor) {
            seers[other] |= seers[rank];
          }
        }
      }
    }
    for (int bit = 0; bit < readers.size(); bit++) {
      int t = order[readers.getInt(bit)];
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (demands.binds(op)) {
          bind(op, horizons[ranks[t]], 1L << bit);
        }
      }
    }
    Arrays.fill(seers, floor, readers.topInt() + 1, 0);
  }

  /** The latest few are enough: they mostly pull the others along, or the next order tells. */
  private void bind(int read, int horizon, long reader) {
    int key = history.key(read);
    int first = after(key, sourceRank(read));
    int left = Math.max(1, demands.budget.tuning().of(WRITERS_PER_READ));
    for (int i = after(key, horizon) - 1; i >= first && left > 0; i--) {
      if ((seers[writers.item(i)] & reader) != 0) {
        demands.mustSee(read, order[writers.item(i)], Arcs.Kind.CAUSED, -1);
        left--;
      }
    }
  }

  private int oldestMissed(int t) {
    int oldest = order.length;
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (demands.binds(op)) {
        int next = after(history.key(op), sourceRank(op));
        oldest =
            next < writers.end(history.key(op)) ? Math.min(oldest, writers.item(next)) : oldest;
      }
    }
    return oldest;
  }

  private int sourceRank(int read) {
    return demands.sources[read] < 0 ? -1 : ranks[demands.sources[read]];
  }

  /** Returns the index of a key's first writer after a rank. */
  private int after(int key, int rank) {
    int found = Arrays.binarySearch(writers.items(), writers.start(key), writers.end(key), rank);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
