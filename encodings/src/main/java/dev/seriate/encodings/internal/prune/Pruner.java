package dev.seriate.encodings.internal.prune;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Cycles;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.Reachability;
import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Applies V-rule to a forced order until nothing more follows. For a read of tj by ti and another
 * writer tk: if tj precedes tk then ti does; if tk precedes ti then it precedes tj.
 *
 * <p>Each round indexes the order, then visits the reads that still have an open disjunction.
 * Pruning only speeds the search, so on large histories it looks at nearby writers alone.
 */
public final class Pruner {
  /** The most rounds. Longer chains of inference are left to the search. */
  private static final int MOST_ROUNDS = 200;

  /**
   * From so many transactions on, pruning stops once a round finds few edges. Below that, rounds
   * are cheap.
   */
  private static final int LARGE_NODES = 20_000;

  /** In a large history, a round must find an edge for so many transactions to be worth another. */
  private static final int NODES_PER_NEW_EDGE = 200;

  /** After twice so many rounds, a round must find ten times as many edges to be worth another. */
  private static final int EARLY_ROUNDS = 5;

  private final ForcedOrder forced;
  private final NormalForm form;
  private final Budget budget;
  private final Tuning tuning;
  private final Reachability reach;

  /** For each read, whether nothing more can follow from it. */
  private final boolean[] settled;

  private Graph graph;
  private int[] order;
  private boolean rebalance;
  private int sourceless = -1;
  private int rounds;
  private int mostRounds;

  /** Prepares to prune, keeping close to an estimate of the serial order. */
  public Pruner(ForcedOrder forced, Graph graph, int[] estimate, Budget budget) {
    this.forced = forced;
    this.graph = graph;
    this.budget = budget;
    form = forced.form();
    tuning = budget.tuning();
    mostRounds = tuning.of(MOST_ROUNDS);
    order = estimate;
    reach = Reachability.suiting(forced, budget.tuning());
    settled = new boolean[form.readCount()];
  }

  /** Prepares to prune with no better estimate than the forced order itself. */
  public static Pruner of(ForcedOrder forced, Budget budget) {
    return new Pruner(forced, Graph.of(forced), new int[0], budget).rebalancing();
  }

  /** Estimates the serial order afresh in each round, from the edges found so far. */
  public Pruner rebalancing() {
    rebalance = true;
    return this;
  }

  /** Stops after so many rounds, even if more would follow. */
  public Pruner limitedTo(int mostRounds) {
    this.mostRounds = Math.min(mostRounds, this.mostRounds);
    return this;
  }

  /** Prunes. Returns false on a contradiction. */
  public boolean prune() {
    return run(false);
  }

  /**
   * Prunes, but drops whatever leads to a contradiction. What is left is no proof of anything; it
   * yields an estimate of the order when the level is only a hint.
   *
   * @return false if the level's own order is cyclic
   */
  public boolean pruneLeniently() {
    return run(true);
  }

  private boolean run(boolean lenient) {
    for (boolean last = false; ; rounds++) {
      budget.report("pruning, round " + (rounds + 1));
      int[] sorted = graph.sort(order);
      if (sorted == null && lenient) {
        sorted = breakCycles();
      }
      if (sorted == null) {
        return false;
      }
      order = rebalance ? graph.balance(sorted) : sorted;
      if (last) {
        return true;
      }
      int[] ranks = Graph.ranks(order);
      IntArrayList edges = reach.compute(graph, order, ranks, budget);
      int known = forced.edgeCount();
      forced.startRound(ranks);
      if (rounds == 0) {
        UnreadAppends.order(forced);
      }
      sourceless =
          new PruningRound(forced, reach, order, ranks, lenient, tuning).run(settled, budget);
      if (sourceless >= 0) {
        return false;
      }
      for (int edge = known; edge < forced.edgeCount(); edge++) {
        edges.add(edge);
      }
      graph = new Graph(forced, edges);
      // The later the round, the more it must find to be worth another.
      int few =
          form.size() < tuning.of(LARGE_NODES)
              ? 0
              : form.size()
                  / tuning.of(NODES_PER_NEW_EDGE)
                  * (rounds < 2 * tuning.of(EARLY_ROUNDS) ? 1 : 10);
      last = forced.edgeCount() - known <= few || rounds + 1 >= mostRounds;
    }
  }

  /** Drops the edges on cycles that go against the previous order, the level's own excepted. */
  private int @Nullable [] breakCycles() {
    IntArrayList own = new IntArrayList();
    for (int edge = 0; rounds == 0 && edge < forced.edgeCount(); edge++) {
      if (forced.read(edge) < 0) {
        own.add(edge);
      }
    }
    Graph level = new Graph(forced, own);
    int[] previous = rounds == 0 ? level.sort(order) : order;
    if (previous == null) {
      return null;
    }
    int[] ranks = Graph.ranks(rounds == 0 && rebalance ? level.balance(previous) : previous);
    int[] components = Cycles.components(graph);
    IntArrayList kept = new IntArrayList();
    for (int arc = 0; arc < graph.firstArc(graph.nodeCount()); arc++) {
      int edge = graph.edge(arc);
      int from = forced.from(edge);
      int to = forced.to(edge);
      if (components[from] != components[to] || ranks[from] < ranks[to]) {
        kept.add(edge);
      } else {
        settled[forced.read(edge)] = true;
      }
    }
    graph = new Graph(forced, kept);
    return graph.sort(previous);
  }

  /** Returns the read that a contradiction left with no source, or -1 if the graph has a cycle. */
  public int sourceless() {
    return sourceless;
  }

  /** Returns edges whose transitive closure is the pruned order. */
  public Graph graph() {
    return graph;
  }

  /** Returns a topological order of the pruned order, close to the estimate. */
  public int[] order() {
    return order;
  }
}
