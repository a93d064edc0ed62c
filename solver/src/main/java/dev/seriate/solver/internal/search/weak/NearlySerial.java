package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.guess.Alignment;
import dev.seriate.solver.internal.search.guess.Annealing;
import dev.seriate.solver.internal.search.guess.DryRun;
import dev.seriate.solver.internal.search.guess.Estimate;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import org.jspecify.annotations.Nullable;

/**
 * Orders that serve more and more of the reads serially, by the guesses of the serial engine. A
 * history without times or a telling listing gives a schedule nothing else to go by.
 */
final class NearlySerial {
  private final NormalForm form;
  private final Budget budget;
  private final ForcedOrder forced;
  private final Graph graph;
  private int[] order = {};
  private int stage;

  NearlySerial(NormalForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    forced = ForcedOrder.of(form, Level.SESSION);
    graph = Graph.of(forced);
  }

  /** Returns the transactions in the next order, which costs more, or null if none is left. */
  int @Nullable [] next() {
    Tuning.Moves moves = budget.tuning().moves();
    int[] start =
        switch (stage++) {
          case 0 -> estimated();
          case 1 -> aligned();
          case 2 ->
              new Annealing(form, graph, order, moves)
                  .run((long) moves.sweeps() * form.size(), budget);
          default -> null;
        };
    if (start == null) {
      return null;
    }
    long mostMoves = stage == 3 ? Long.MAX_VALUE : (long) moves.triesPerNode() * form.size();
    order = new LocalSearch(form, graph, start, moves).run(moves.patience(), mostMoves, budget);
    return form.transactions(forced.withoutInstants(order));
  }

  private int @Nullable [] estimated() {
    Estimate estimate = Estimate.best(form, graph, new DryRun(form));
    return estimate == null ? null : estimate.order();
  }

  private int @Nullable [] aligned() {
    Tuning.Guesses tuning = budget.tuning().guesses();
    if (form.history().sessions().size() < 2
        || tuning.slotsPerTurn() * Alignment.turns(form) * form.size() > 4L * tuning.mostSlots()) {
      return null;
    }
    return graph.sort(Alignment.estimate(form, budget));
  }
}
