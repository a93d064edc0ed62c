package dev.seriate.solver.internal.search.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.proof.Contradictions;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import java.util.List;
import java.util.Locale;

/** An engine that states the rules, pruned or not, and lets a solver decide them. */
abstract class FormulaEngine implements Procedure {
  private final Engine engine;

  FormulaEngine(Engine engine) {
    this.engine = engine;
  }

  @Override
  public final Outcome decide(Task task) {
    Budget budget = task.budget();
    ForcedOrder forced = ForcedOrder.of(task.form(), task.level());
    requireUsable(forced);
    if (!task.prune()) {
      return solve(CvFormula.full(forced), budget, task.notes());
    }
    Pruner pruner = Pruner.of(forced, budget);
    return pruner.prune()
        ? solve(CvFormula.pruned(forced, pruner, budget), budget, task.notes())
        : new Outcome.Refuted(() -> Contradictions.ofPruning(forced, pruner, budget));
  }

  /** Throws {@link LimitReached} if this engine cannot take a history, before any work. */
  abstract void requireUsable(ForcedOrder forced);

  abstract Outcome solve(CvFormula formula, Budget budget, Notes notes);

  /** Refuses a formula that would take more than half the heap. */
  final void requireFit(double clauses, int bytesEach) {
    double most = Math.min(4e9, Runtime.getRuntime().maxMemory() / 2.0) / bytesEach;
    if (clauses > most) {
      throw new LimitReached(
          String.format(
              Locale.ROOT,
              "the %s engine would need %,.0f clauses, and has room for %,.0f; %s",
              engine,
              clauses,
              most,
              Remedy.OTHER_ENGINE.text("lazy")));
    }
  }

  final Outcome refuted(ForcedOrder forced, List<CvFormula.Origin> core, Budget budget) {
    return new Outcome.Refuted(() -> Contradictions.ofClauses(forced, core, budget));
  }

  /** Returns the order that a model's positions give. */
  final Outcome ordered(ForcedOrder forced, long[] positions) {
    return Outcome.Ordered.of(forced, Groups.sortedBy(positions));
  }
}
