package dev.seriate.encodings.internal.graph;

import java.util.Arrays;

/**
 * Reachability over k chains: each node holds, for each chain, its latest ancestor there. The
 * sessions and the instants are chains; any other node joins a spare chain if it can.
 */
final class ChainReachability extends Reachability {
  /**
   * Rows lie side by side, so that one costs a single cache miss; all would not fit in one array.
   */
  private static final int PAGE_BITS = 12;

  private final int[] chainOfNode;
  private final int fixedChains;
  private final int width;

  /** By rank: the node's chain or -1, and a row of ranks, one for each chain. */
  private final int[] chains;

  private final int[][] pages;
  private final int[] tails;

  /** By rank: every node ranked below this is an ancestor. It spares distant pairs a cache miss. */
  private final int[] horizons;

  /** By rank: the next node of the same chain, if it has come yet; and each chain's first node. */
  private final int[] successors;

  private final int[] heads;

  /** The first node that is on no chain, if any. */
  private int firstStray;

  ChainReachability(int[] chainOfNode, int fixedChains, int spareChains) {
    this.chainOfNode = chainOfNode;
    this.fixedChains = fixedChains;
    width = fixedChains + spareChains;
    chains = new int[chainOfNode.length];
    pages =
        new int[(chains.length >> PAGE_BITS) + 1][Math.min(chains.length, 1 << PAGE_BITS) * width];
    tails = new int[width];
    heads = new int[width];
    horizons = new int[chains.length];
    successors = new int[chains.length];
  }

  private int row(int rank) {
    return (rank & ((1 << PAGE_BITS) - 1)) * width;
  }

  private int latest(int rank, int chain) {
    return pages[rank >> PAGE_BITS][row(rank) + chain];
  }

  @Override
  public int horizon(int rank) {
    return horizons[rank];
  }

  @Override
  public boolean before(int a, int b) {
    return a < horizons[b] || (a < b && chains[a] >= 0 && latest(b, chains[a]) >= a);
  }

  @Override
  public boolean mayPrecede(int a, int b) {
    return before(a, b);
  }

  @Override
  void start(Graph graph, int[] order, int[] ranks) {
    Arrays.fill(tails, -1);
    Arrays.fill(heads, Integer.MAX_VALUE);
    Arrays.fill(successors, Integer.MAX_VALUE);
    Arrays.fill(horizons, 0);
    firstStray = Integer.MAX_VALUE;
  }

  @Override
  void open(int rank) {
    Arrays.fill(pages[rank >> PAGE_BITS], row(rank), row(rank) + width, -1);
  }

  @Override
  void inherit(int rank, int predecessor) {
    int[] page = pages[rank >> PAGE_BITS];
    int[] other = pages[predecessor >> PAGE_BITS];
    int row = row(rank);
    for (int at = row, from = row(predecessor), end = row + width; at < end; at++, from++) {
      // The greater of two, without a branch that the quick compiler would keep.
      int gap = other[from] - page[at];
      page[at] += gap & ~(gap >> 31);
    }
    if (chains[predecessor] >= 0) {
      page[row + chains[predecessor]] = predecessor;
    }
  }

  @Override
  void close(int rank, int node) {
    int chain = chainOfNode[node];
    for (int spare = fixedChains; chain < 0 && spare < width; spare++) {
      if (latest(rank, spare) == tails[spare]) {
        chain = spare;
      }
    }
    int horizon = Math.min(rank, firstStray);
    for (int other = 0; other < width; other++) {
      int ancestor = latest(rank, other);
      horizon = Math.min(horizon, ancestor < 0 ? heads[other] : successors[ancestor]);
    }
    horizons[rank] = horizon;
    chains[rank] = chain;
    if (chain < 0) {
      firstStray = Math.min(firstStray, rank);
      return;
    } else if (tails[chain] < 0) {
      heads[chain] = rank;
    } else {
      successors[tails[chain]] = rank;
    }
    tails[chain] = rank;
  }
}
