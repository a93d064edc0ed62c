package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.engine.Notes;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.engine.formula.SatEngine;
import dev.seriate.solver.internal.engine.formula.Z3Engine;
import dev.seriate.solver.internal.engine.width.WidthEngine;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.strategy.Portfolio;
import java.util.Collections;

/** Takes a history through the normal form, an engine and the trusted checks. */
public final class Decider {

  private Decider() {}

  public static Procedure procedure(Engine engine) {
    return switch (engine) {
      case AUTO -> Portfolio.engine(true);
      case LAZY -> Portfolio.engine(false);
      case WIDTH -> new WidthEngine();
      case SAT -> new SatEngine();
      case Z3 -> new Z3Engine();
    };
  }

  /** Refuses a history about which a level has nothing to say. */
  public static void requireCheckable(Recording history, Level level) {
    if (history.size() == 0) {
      throw new InvalidHistoryException("expected at least one transaction, found none");
    } else if (level == Level.STRICT && !history.hasTimes()) {
      throw new InvalidHistoryException(
          "the strict level needs start and end times, and this history has none; use the session level");
    }
  }

  public static Finding decide(Recording history, Settings settings) {
    return decide(history, settings, procedure(settings.engine()));
  }

  /**
   * Decides with a given procedure.
   *
   * @throws IllegalStateException if the procedure's answer fails a trusted check
   */
  public static Finding decide(Recording history, Settings settings, Procedure procedure) {
    requireCheckable(history, settings.level());
    try {
      return run(history, settings, procedure, Budget.of(settings.timeout(), settings.progress()));
    } catch (LimitReached e) {
      return new Finding.GaveUp(settings.engine(), String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return new Finding.GaveUp(settings.engine(), LimitReached.outOfMemory());
    }
  }

  private static Finding run(
      Recording history, Settings settings, Procedure procedure, Budget budget) {
    budget.report("reducing to the normal form");
    NormalForm form = NormalForm.of(history);
    Notes notes = new Notes(settings.engine());
    // A defect is found before any engine runs.
    Outcome outcome =
        form.defects().isEmpty()
            ? procedure.decide(new Task(form, settings.level(), settings.prune(), budget, notes))
            : null;
    if (outcome instanceof Outcome.Ordered ordered) {
      Replay.require(
          history,
          settings.level(),
          ordered.order(),
          "the order from the " + notes.engine() + " engine");
      return new Finding.Ordered(
          notes.engine(),
          ordered.order(),
          notes.failures().isEmpty() ? null : Collections.min(notes.failures().keySet()),
          notes.work());
    }
    Conflict conflict = outcome instanceof Outcome.Refuted refuted ? refuted.conflict() : null;
    Core core =
        Cores.find(form, conflict, notes.engine(), settings.level(), settings.minimize(), budget);
    return new Finding.Refuted(notes.engine(), Explanation.of(form, core, budget), notes.work());
  }
}
