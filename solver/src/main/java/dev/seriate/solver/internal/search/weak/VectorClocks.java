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
 * Adds the edges of causal V-rule by vector clocks. The writers are split into chains, in which
 * each must see the one before. So a read needs an edge only from the latest visible writer of its
 * key on each chain.
 */
final class VectorClocks {
  /**
   * The most chains, and so the longest clock. Writers that fit on none are left to {@link
   * MissedWrites}.
   */
  private static final int MOST_CHAINS = 200;

  /** The clocks are given up once more than one transaction in this many fits on no chain. */
  private static final int TRANSACTIONS_PER_UNCHAINED = 8;

  private static final int[] EMPTY = {};

  /** The ranks of a key's writers on one chain, linked to those on the key's next chain. */
  private record ChainWriters(int chain, IntArrayList ranks, @Nullable ChainWriters next) {}

  private final Constraints constraints;
  private final Recording history;
  private final Groups visible;
  private final int[] order;
  private final Tuning tuning;

  /** For each node and chain, one more than the rank of the latest there that it is or sees. */
  private final int[][] clocks;

  /** For each node, how many others have yet to merge its clock, which is freed after the last. */
  private final int[] observers;

  private final @Nullable ChainWriters[] writersOfKey;

  /** For each chain, the rank of its last member. */
  private final IntArrayList lasts = new IntArrayList();

  /** For each session, its last committed transaction, if the level has sessions, or -1. */
  private final int[] sessionEnds;

  VectorClocks(Constraints constraints, Groups visible, DependencyGraph.Sorted sorted) {
    this.constraints = constraints;
    this.visible = visible;
    history = constraints.history;
    order = sorted.order();
    tuning = constraints.budget.tuning();
    clocks = new int[order.length][];
    observers = new int[order.length];
    writersOfKey = new ChainWriters[history.keys().size()];
    sessionEnds = HistoryIndex.filled(history.sessions().size(), -1);
    for (int seen : visible.items()) {
      observers[seen]++;
    }
    for (int t = 0; constraints.level == Level.SESSION && t < history.size(); t++) {
      if (history.session(t) >= 0 && constraints.index.isCommitted(t)) {
        sessionEnds[history.session(t)] = t;
      }
    }
  }

  /**
   * Returns whether the edges are complete, which they are if every visible writer fits on a chain.
   */
  boolean addEdges() {
    int unchained = 0;
    for (int rank = 0; rank < order.length; rank++) {
      if ((rank & 0xFF) == 0) {
        constraints.budget.check();
      }
      int node = order[rank];
      int[] clock = merged(node);
      if (node < history.size()) {
        for (int op = history.firstOp(node); op < history.firstOp(node + 1); op++) {
          if (constraints.binds(op)) {
            bind(op, clock);
          }
        }
        if (observers[node] > 0 && constraints.index.writtenKeys().size(node) > 0) {
          int chain = chainFor(node, clock);
          if (chain < tuning.of(MOST_CHAINS)) {
            clock = join(rank, chain, clock);
          } else if ((long) ++unchained * tuning.of(TRANSACTIONS_PER_UNCHAINED) > history.size()) {
            return false;
          }
        }
      }
      clocks[node] = observers[node] > 0 ? clock : EMPTY;
      for (int i = visible.start(node); i < visible.end(node); i++) {
        if (--observers[visible.item(i)] == 0) {
          clocks[visible.item(i)] = EMPTY;
        }
      }
    }
    return unchained == 0;
  }

  private int[] merged(int node) {
    int[] clock = visible.size(node) == 0 ? EMPTY : new int[lasts.size()];
    for (int i = visible.start(node); i < visible.end(node); i++) {
      int[] other = clocks[visible.item(i)];
      for (int chain = 0; chain < other.length; chain++) {
        clock[chain] = Math.max(clock[chain], other[chain]);
      }
    }
    return clock;
  }

  private static int at(int[] clock, int chain) {
    return chain < clock.length ? clock[chain] : 0;
  }

  /** Skips the writers that are visible to the source, since they precede it already. */
  private void bind(int read, int[] clock) {
    int[] known = constraints.sources[read] >= 0 ? clocks[constraints.shownNode(read)] : EMPTY;
    for (ChainWriters writers = writersOfKey[history.key(read)];
        writers != null;
        writers = writers.next()) {
      int from = at(known, writers.chain());
      int to = at(clock, writers.chain());
      if (from < to && writers.ranks().topInt() >= from) {
        int found =
            Arrays.binarySearch(writers.ranks().elements(), 0, writers.ranks().size(), to - 1);
        int latest = found >= 0 ? found : -found - 2;
        if (latest >= 0 && writers.ranks().getInt(latest) >= from) {
          constraints.mustSee(
              read, order[writers.ranks().getInt(latest)], DependencyGraph.Kind.CAUSAL, -1);
        }
      }
    }
  }

  /**
   * Returns the chain of the transaction's session; else one whose last member it sees and has
   * ended its own session; else a new one.
   */
  private int chainFor(int t, int[] clock) {
    int free = lasts.size();
    for (int chain = 0; chain < clock.length; chain++) {
      if (clock[chain] > lasts.getInt(chain)) {
        int last = order[lasts.getInt(chain)];
        if (constraints.inSession(last, t)) {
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
    Groups keys = constraints.index.writtenKeys();
    for (int i = keys.start(order[rank]); i < keys.end(order[rank]); i++) {
      ChainWriters writers = writersOfKey[keys.item(i)];
      while (writers != null && writers.chain() != chain) {
        writers = writers.next();
      }
      if (writers == null) {
        writers = new ChainWriters(chain, new IntArrayList(1), writersOfKey[keys.item(i)]);
        writersOfKey[keys.item(i)] = writers;
      }
      writers.ranks().add(rank);
    }
    int[] own = chain < clock.length ? clock : Arrays.copyOf(clock, chain + 1);
    own[chain] = rank + 1;
    return own;
  }
}
