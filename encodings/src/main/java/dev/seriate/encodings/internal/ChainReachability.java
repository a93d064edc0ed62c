package dev.seriate.encodings.internal;

import java.util.Arrays;

/**
 * Reachability over k chains: each node holds, for each chain, its latest ancestor there. The
 * sessions and the instants are chains; any other node joins a spare chain if it can.
 */
final class ChainReachability extends Reachability {
  private final int[] chainOfNode;
  private final int fixedChains;
  private final int width;

  /** By rank: the node's chain or -1, and a row of ranks, one for each chain. */
  private final int[] chains;

  private final int[][] latest;
  private final int[] tails;

  ChainReachability(int[] chainOfNode, int fixedChains, int spareChains) {
    this.chainOfNode = chainOfNode;
    this.fixedChains = fixedChains;
    width = fixedChains + spareChains;
    chains = new int[chainOfNode.length];
    latest = new int[chainOfNode.length][width];
    tails = new int[width];
  }

  @Override
  public boolean before(int a, int b) {
    return chains[a] >= 0 && latest[b][chains[a]] >= a;
  }

  @Override
  void start(Graph graph, int[] order, int[] ranks) {
    Arrays.fill(tails, -1);
  }

  @Override
  void open(int rank) {
    Arrays.fill(latest[rank], -1);
  }

  @Override
  void inherit(int rank, int predecessor) {
    int[] row = latest[rank];
    int[] other = latest[predecessor];
    for (int chain = 0; chain < row.length; chain++) {
      row[chain] = Math.max(row[chain], other[chain]);
    }
    if (chains[predecessor] >= 0) {
      row[chains[predecessor]] = predecessor;
    }
  }

  @Override
  void close(int rank, int node) {
    int chain = chainOfNode[node];
    for (int spare = fixedChains; chain < 0 && spare < width; spare++) {
      if (latest[rank][spare] == tails[spare]) {
        chain = spare;
        tails[spare] = rank;
      }
    }
    chains[rank] = chain;
  }
}
