package dev.seriate.encodings.internal.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.Level;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How large and how hard a history is.
 *
 * @param width of reads-from with the level's own order
 * @param readsFromWidth of reads-from alone
 * @param openDisjunctions those that pruning leaves; null if it refutes the history or time ran out
 * @param refuted whether the normal form or pruning shows a violation
 */
public record Statistics(
    int ambiguousReads,
    Width width,
    Width readsFromWidth,
    long disjunctions,
    @Nullable Long openDisjunctions,
    boolean refuted) {
  /** How many edges the search for a minimum chain partition may visit. */
  private static final long MOST_STEPS = 1_500_000_000L;

  /** Bounds on the largest antichain, which are equal when it is known exactly. */
  public record Width(int atLeast, int atMost) {
    public boolean isExact() {
      return atLeast == atMost;
    }
  }

  public static Statistics of(NormalForm form, Level level, Budget budget) {
    ForcedOrder forced = ForcedOrder.of(form, level);
    int ambiguous =
        (int)
            IntStream.range(0, form.readCount())
                .filter(read -> forced.source(read) == ForcedOrder.AMBIGUOUS)
                .count();
    long disjunctions = CvFormula.full(forced).disjunctions(budget);
    Width width = width(forced, budget.share(0.3));
    Width plain =
        level == Level.SERIALIZABLE
            ? width
            : width(ForcedOrder.of(form, Level.SERIALIZABLE), budget.share(0.4));
    try {
      Pruner pruner = Pruner.of(forced, budget);
      boolean refuted = !form.defects().isEmpty() || !pruner.prune();
      return new Statistics(
          ambiguous,
          width,
          plain,
          disjunctions,
          refuted ? null : CvFormula.pruned(forced, pruner, budget).disjunctions(budget),
          refuted);
    } catch (LimitReached e) {
      return new Statistics(ambiguous, width, plain, disjunctions, null, false);
    }
  }

  private static Width width(ForcedOrder forced, Budget budget) {
    Graph graph = Graph.of(forced).unrolled();
    int[] order = Objects.requireNonNull(graph.sort(new int[0]));
    ChainPartition chains = new ChainPartition(graph, forced.form().size());
    for (long steps = 0;
        steps < MOST_STEPS && budget.remainingNanos() > 0;
        steps += forced.edgeCount() + graph.nodeCount() + 1) {
      if (!chains.improve()) {
        return new Width(chains.count(), chains.count());
      }
    }
    // Transactions at one depth form an antichain.
    int[] depths = new int[order.length];
    int[] counts = new int[order.length + 1];
    for (int node : order) {
      for (int arc = graph.firstArc(node); arc < graph.firstArc(node + 1); arc++) {
        depths[node] =
            Math.max(
                depths[node],
                depths[graph.from(arc)] + (graph.from(arc) < forced.form().size() ? 1 : 0));
      }
      counts[depths[node]] += node < forced.form().size() ? 1 : 0;
    }
    return new Width(Arrays.stream(counts).max().orElse(0), chains.count());
  }
}
