package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.internal.proof.Contradictions;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;

/** The paper's bounded-width search, run on each independent part of a history. */
public final class WidthEngine implements Procedure {
  /** The steps of the search between two checks of how much memory its states take. */
  private static final int STEPS_PER_MEMORY_CHECK = 2_000_000;

  /**
   * Twice what a state takes while the table of states grows, so that they fill at most half the
   * heap.
   */
  private static final int BYTES_PER_STATE = 64;

  /** The most states that the table can hold. */
  private static final int MOST_STATES = 400_000_000;

  @Override
  public Outcome decide(Task task) {
    Budget budget = task.budget();
    ForcedOrder forced = ForcedOrder.of(task.form(), task.level());
    Graph graph = Graph.of(forced);
    int[] order = graph.sort(new int[0]);
    if (order == null) {
      return new Outcome.Refuted(() -> Contradictions.ofCycle(forced, Graph.of(forced), budget));
    } else if (task.prune()) {
      Pruner pruner = Pruner.of(forced, budget);
      if (!pruner.prune()) {
        return new Outcome.Refuted(() -> Contradictions.ofPruning(forced, pruner, budget));
      }
      graph = pruner.graph();
      order = pruner.order();
    }
    StateSearch search = new StateSearch(task, forced, graph, order);
    Outcome outcome = Outcome.Open.NOT_YET;
    while (outcome instanceof Outcome.Open) {
      if (search.remembered()
          > Math.min(MOST_STATES, Runtime.getRuntime().maxMemory() / BYTES_PER_STATE)) {
        throw new LimitReached(
            "at width "
                + search.width()
                + " the search filled half the heap with "
                + search.remembered()
                + " states; "
                + Remedy.OTHER_ENGINE.text("lazy"));
      }
      outcome = search.exhaust(budget.tuning().of(STEPS_PER_MEMORY_CHECK));
    }
    return outcome;
  }
}
