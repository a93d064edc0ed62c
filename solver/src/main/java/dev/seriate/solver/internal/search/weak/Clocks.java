package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * States causal V-rule by vector clocks. The writers are laid on chains, in which each must see the
 * one before, so a read needs an arc only from the latest writer of its key that it sees on each.
 */
final class Clocks {
  /** Beyond so many, a vector over the sessions is larger than that window. */
  private static final int MOST_SESSIONS = 200;

  /** With more such transactions than one in this many, chains know too little. */
  private static final int NODES_PER_STRAY = 8;

  private static final int[] EMPTY = {};

  /** The ranks of one chain's writers of a key, and the key's next such lane. */
  private record Lane(int chain, IntArrayList ranks, @Nullable Lane next) {}

  private final Demands demands;
  private final Recording history;
  private final Groups sight;
  private final int[] order;
  private final Tuning tuning;

  /** For each node and chain, one more than the rank of the latest there that it is or sees. */
  private final int[][] clocks;

  /** For each node, how many have yet to take over its clock. */
  private final int[] seers;

  private final @Nullable Lane[] lanes;

  /** For each chain, the rank of its last member. */
  private final IntArrayList lasts = new IntArrayList();

  /** For each session, its last committed transaction, if the level has sessions, or -1. */
  private final int[] sessionEnds;

  Clocks(Demands demands, Groups sight, Arcs.Sorted sorted) {
    this.demands = demands;
    this.sight = sight;
    history = demands.history;
    order = sorted.order();
    tuning = demands.budget.tuning();
    clocks = new int[order.length][];
    seers = new int[order.length];
    lanes = new Lane[history.keys().size()];
    sessionEnds = HistoryIndex.filled(history.sessions().size(), -1);
    for (int seen : sight.items()) {
      seers[seen]++;
    }
    for (int t = 0; demands.level == Level.SESSION && t < history.size(); t++) {
      if (history.session(t) >= 0 && demands.index.isCommitted(t)) {
        sessionEnds[history.session(t)] = t;
      }
    }
  }

  /** Returns whether all of V-rule is stated, which it is unless the chains were too few. */
  boolean state() {
    int strays = 0;
    for (int rank = 0; rank < order.length; rank++) {
      if ((rank & 0xFF) == 0) {
        demands.budget.check();
      }
      int node = order[rank];
      int[] clock = merged(node);
      if (node < history.size()) {
        for (int op = history.firstOp(node); op < history.firstOp(node + 1); op++) {
          if (demands.binds(op)) {
            bind(op, clock);
          }
        }
        if (seers[node] > 0 && demands.index.writtenKeys().size(node) > 0) {
          int chain = chainFor(node, clock);
          if (chain < tuning.of(MOST_SESSIONS)) {
            clock = join(rank, chain, clock);
          } else if ((long) ++strays * tuning.of(NODES_PER_STRAY) > history.size()) {
            return false;
          }
        }
      }
      clocks[node] = seers[node] > 0 ? clock : EMPTY;
      for (int i = sight.start(node); i < sight.end(node); i++) {
        if (--seers[sight.item(i)] == 0) {
          clocks[sight.item(i)] = EMPTY;
        }
      }
    }
    return strays == 0;
  }

  private int[] merged(int node) {
    int[] clock = sight.size(node) == 0 ? EMPTY : new int[lasts.size()];
    for (int i = sight.start(node); i < sight.end(node); i++) {
      int[] other = clocks[sight.item(i)];
      for (int chain = 0; chain < other.length; chain++) {
        clock[chain] = Math.max(clock[chain], other[chain]);
      }
    }
    return clock;
  }

  private static int at(int[] clock, int chain) {
    return chain < clock.length ? clock[chain] : 0;
  }

  /** What the source itself must see precedes it anyway. */
  private void bind(int read, int[] clock) {
    int[] known = demands.sources[read] >= 0 ? clocks[demands.shownNode(read)] : EMPTY;
    for (Lane lane = lanes[history.key(read)]; lane != null; lane = lane.next()) {
      int from = at(known, lane.chain());
      int to = at(clock, lane.chain());
      if (from < to && lane.ranks().topInt() >= from) {
        int found = Arrays.binarySearch(lane.ranks().elements(), 0, lane.ranks().size(), to - 1);
        int latest = found >= 0 ? found : -found - 2;
        if (latest >= 0 && lane.ranks().getInt(latest) >= from) {
          demands.mustSee(read, order[lane.ranks().getInt(latest)], Arcs.Kind.CAUSED, -1);
        }
      }
    }
  }

  /** Returns its session's chain, else one whose last it sees and no session needs, else a new. */
  private int chainFor(int t, int[] clock) {
    int free = lasts.size();
    for (int chain = 0; chain < clock.length; chain++) {
      if (clock[chain] > lasts.getInt(chain)) {
        int last = order[lasts.getInt(chain)];
        if (demands.inSession(last, t)) {
          return chain;
        } else if (history.session(last) < 0 || sessionEnds[history.session(last)] <= last) {
          free = chain;
        }
      }
    }
    return free;
  }

  private int[] join(int rank, int chain, int[] clock) {
    if (chain == lasts.size()) {
      lasts.add(rank);
    }
    lasts.set(chain, rank);
    Groups keys = demands.index.writtenKeys();
    for (int i = keys.start(order[rank]); i < keys.end(order[rank]); i++) {
      Lane lane = lanes[keys.item(i)];
      while (lane != null && lane.chain() != chain) {
        lane = lane.next();
      }
      if (lane == null) {
        lane = new Lane(chain, new IntArrayList(1), lanes[keys.item(i)]);
        lanes[keys.item(i)] = lane;
      }
      lane.ranks().add(rank);
    }
    int[] own = chain < clock.length ? clock : Arrays.copyOf(clock, chain + 1);
    own[chain] = rank + 1;
    return own;
  }
}
