package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import dev.seriate.solver.internal.engine.formula.SatEngine;
import dev.seriate.solver.internal.engine.formula.Z3Engine;
import dev.seriate.solver.internal.engine.width.WidthEngine;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.strategy.LazyEngine;
import java.util.Map;

/** Takes a history through the normal form, an engine and the trusted checks. */
public final class Decider {

  private Decider() {}

  public static Procedure procedure(Engine engine) {
    return switch (engine) {
      case AUTO -> new LazyEngine(true);
      case LAZY -> new LazyEngine(false);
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
    // A defect is found before any engine runs.
    Outcome outcome =
        form.defects().isEmpty()
            ? procedure.decide(form, settings.level(), settings.prune(), budget)
            : new Outcome(
                settings.engine() == Engine.AUTO ? Engine.LAZY : settings.engine(),
                null,
                null,
                null,
                Map.of());
    int[] nodes = outcome.order();
    if (nodes == null) {
      Core core = Cores.find(form, outcome, settings.level(), settings.minimize(), budget);
      return new Finding.Refuted(
          outcome.engine(), Explanation.of(form, core, budget), outcome.work());
    }
    int[] order = form.transactions(nodes);
    Replay.require(
        history, settings.level(), order, "the order from the " + outcome.engine() + " engine");
    return new Finding.Ordered(outcome.engine(), order, outcome.failedLevel(), outcome.work());
  }
}
