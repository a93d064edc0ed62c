package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Which nodes precede which in a forced order, in memory linear in its size. Nodes are named by
 * their ranks in a topological order. A yes is always right; in a large and loosely ordered history
 * a no may only mean that the index does not know.
 */
public abstract sealed class Reachability permits ChainReachability, WindowReachability {
  /** Up to so many nodes a bit for each pair fits in 16 MB. */
  private static final int EXACT_NODES = 16_384;

  /** Beyond so many, a vector over the sessions is larger than that window. */
  private static final int MOST_SESSIONS = 200;

  /** With more such transactions than one in this many, chains know too little. */
  private static final int NODES_PER_STRAY = 8;

  /** For transactions outside the sessions. */
  private static final int SPARE_CHAINS = 16;

  /** Picks the index that suits a forced order. It answers once {@link #compute} has run. */
  public static Reachability suiting(ForcedOrder forced, Tuning tuning) {
    NormalForm form = forced.form();
    int sessions = forced.level().includes(Level.SESSION) ? form.history().sessions().size() : 0;
    int[] chains = new int[forced.nodeCount()];
    Arrays.fill(chains, sessions);
    int loose = 0;
    for (int node = 0; node < form.size(); node++) {
      chains[node] =
          sessions == 0 || form.isUnknown(node)
              ? -1
              : form.history().session(form.transaction(node));
      loose += chains[node] < 0 ? 1 : 0;
    }
    boolean small = forced.nodeCount() <= tuning.of(EXACT_NODES);
    if (sessions > tuning.of(MOST_SESSIONS)
        || loose > (small ? 0 : form.size() / tuning.of(NODES_PER_STRAY))) {
      return new WindowReachability(forced.nodeCount(), form.size(), tuning);
    }
    return new ChainReachability(
        chains,
        sessions + (forced.nodeCount() > form.size() ? 1 : 0),
        Math.min(loose, tuning.of(SPARE_CHAINS)));
  }

  /**
   * Indexes a graph.
   *
   * @return the edges that no path of other edges is known to imply
   */
  public IntArrayList compute(Graph graph, int[] order, int[] ranks, Budget budget) {
    IntArrayList essential = new IntArrayList(2 * order.length);
    long[] arcs = new long[16];
    start(graph, order, ranks);
    for (int rank = 0; rank < order.length; rank++) {
      int node = order[rank];
      int first = graph.firstArc(node);
      int count = graph.firstArc(node + 1) - first;
      arcs = LongArrays.grow(arcs, count, 0);
      for (int i = 0; i < count; i++) {
        arcs[i] = (long) ranks[graph.from(first + i)] << 32 | (first + i);
      }
      Arrays.sort(arcs, 0, count);
      open(rank);
      // Latest first: an earlier predecessor is then often known already.
      for (int i = count - 1; i >= 0; i--) {
        int predecessor = (int) (arcs[i] >> 32);
        if (!before(predecessor, rank)) {
          inherit(rank, predecessor);
          essential.add(graph.edge((int) arcs[i]));
        }
      }
      close(rank, node);
      if ((rank & 0xFFF) == 0) {
        budget.check();
      }
    }
    return essential;
  }

  /** Returns whether the node of rank a is known to precede the node of rank b. */
  public abstract boolean before(int a, int b);

  /** Returns false only if no series of known pairs leads from rank a to rank b. */
  public abstract boolean mayPrecede(int a, int b);

  /** Returns a rank below which every node is known to precede the one of a rank. */
  public abstract int horizon(int rank);

  abstract void start(Graph graph, int[] order, int[] ranks);

  /** Starts a node with no ancestors. */
  abstract void open(int rank);

  /** Gives a node a predecessor and all its ancestors. */
  abstract void inherit(int rank, int predecessor);

  abstract void close(int rank, int node);
}
