package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Tuning;
import java.util.Arrays;

/**
 * Reachability without chains: each node holds a bit for each of the nodes ranked shortly before
 * it. A path never leaves the ranks between its ends, so this is exact within the window, which in
 * a small history is all of it. Further back, only paths through an instant are known.
 */
final class WindowReachability extends Reachability {
  /** The window of bits that a node keeps however many there are. */
  private static final int LEAST_WORDS = 16;

  /** Up to so many nodes a bit for each pair fits in 16 MB. */
  private static final int EXACT_NODES = 16_384;

  /**
   * Rows lie side by side. Those of the first pages are shorter, having fewer ranks before them.
   */
  private static final int PAGE_BITS = 9;

  private final int transactions;
  private final int words;

  /**
   * By rank. Word 0 covers the node's own block of 64 ranks, word 1 the block before, and so on.
   */
  private final long[][] pages;

  /** By rank: the first instant at or after the node, and the last one before it. */
  private final int[] nextInstant;

  private final int[] lastInstant;
  private int[] order = new int[0];

  WindowReachability(int nodes, int transactions, Tuning tuning) {
    this.transactions = transactions;
    words =
        Math.max(
            tuning.of(LEAST_WORDS),
            tuning.of(EXACT_NODES) / 64 * tuning.of(EXACT_NODES) / Math.max(1, nodes));
    pages = new long[(nodes >> PAGE_BITS) + 1][];
    for (int page = 0; page < pages.length; page++) {
      pages[page] = new long[Math.min(nodes, 1 << PAGE_BITS) * length(page << PAGE_BITS)];
    }
    nextInstant = new int[nodes];
    lastInstant = new int[nodes];
  }

  private int length(int rank) {
    return Math.min(words, ((rank >> PAGE_BITS) + 1) << (PAGE_BITS - 6));
  }

  private int row(int rank) {
    return (rank & ((1 << PAGE_BITS) - 1)) * length(rank);
  }

  @Override
  public int horizon(int rank) {
    return 0;
  }

  @Override
  public boolean before(int a, int b) {
    int word = (b >> 6) - (a >> 6);
    return word >= words
        ? nextInstant[a] <= lastInstant[b]
        : word >= 0 && (pages[b >> PAGE_BITS][row(b) + word] & 1L << a) != 0;
  }

  @Override
  public boolean mayPrecede(int a, int b) {
    return (b >> 6) - (a >> 6) >= words || before(a, b);
  }

  @Override
  void start(Graph graph, int[] order, int[] ranks) {
    this.order = order;
    Arrays.fill(nextInstant, Integer.MAX_VALUE);
    for (int rank = order.length - 1; rank >= 0 && order.length > transactions; rank--) {
      int node = order[rank];
      if (node >= transactions) {
        nextInstant[rank] = rank;
      }
      for (int arc = graph.firstArc(node); arc < graph.firstArc(node + 1); arc++) {
        int from = ranks[graph.from(arc)];
        nextInstant[from] = Math.min(nextInstant[from], nextInstant[rank]);
      }
    }
  }

  @Override
  void open(int rank) {
    Arrays.fill(pages[rank >> PAGE_BITS], row(rank), row(rank) + length(rank), 0);
    lastInstant[rank] = -1;
  }

  @Override
  void inherit(int rank, int predecessor) {
    lastInstant[rank] =
        Math.max(
            lastInstant[rank],
            order[predecessor] >= transactions ? predecessor : lastInstant[predecessor]);
    long[] page = pages[rank >> PAGE_BITS];
    long[] other = pages[predecessor >> PAGE_BITS];
    int row = row(rank);
    int length = Math.min(words, (rank >> 6) + 1);
    int shift = (rank >> 6) - (predecessor >> 6);
    for (int word = shift, from = row(predecessor); word < length; word++) {
      page[row + word] |= other[from++];
    }
    if (shift < length) {
      page[row + shift] |= 1L << predecessor;
    }
  }

  @Override
  void close(int rank, int node) {}
}
