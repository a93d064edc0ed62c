package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Enumeration;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.Notes;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.engine.formula.Refinement;
import dev.seriate.solver.internal.engine.width.WidthEngine;
import java.util.Optional;

/** A verdict on a core that owes nothing to the engine that found it. */
public record SecondOpinion(boolean serializable, String method) {
  /**
   * Decides a core: by the trusted enumeration if it is small, as nearly all are.
   *
   * @throws LimitReached if it is large and a limit is reached
   */
  public static SecondOpinion of(Recording core, Level level, Budget budget) {
    Optional<Boolean> enumerated = Enumeration.serializable(core, level);
    if (enumerated.isPresent()) {
      return new SecondOpinion(enumerated.get(), "enumeration");
    }
    NormalForm form = NormalForm.of(core);
    if (!form.defects().isEmpty()) {
      return new SecondOpinion(false, "the normal form");
    }
    budget.report("deciding the core again");
    if (!Refinement.fits(form, budget)) {
      // So many disjunctions come from long lists, which are narrow; if not, give up soon.
      Budget brief = budget.share(Math.min(1, 5e9 / Math.max(1, budget.remainingNanos())));
      return new SecondOpinion(
          new WidthEngine().decide(new Task(form, level, false, brief, new Notes(Engine.WIDTH)))
              instanceof Outcome.Ordered,
          "the unpruned width search");
    }
    return new SecondOpinion(
        Refinement.satisfiable(form, level, origin -> true, budget), "unpruned SAT");
  }
}
