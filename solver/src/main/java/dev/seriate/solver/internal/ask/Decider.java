package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Shortcuts;
import dev.seriate.solver.internal.search.formula.SatEngine;
import dev.seriate.solver.internal.search.formula.Z3Engine;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.solver.internal.search.width.WidthEngine;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes a history through the normal form, an engine and the kernel. */
public final class Decider {
  /** So few are decided sooner than a part or a variant of them is set up. */
  private static final int FEW_NODES = 500;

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

  public static Finding decide(Recording history, Settings settings) {
    return decide(history, settings, null);
  }

  /** Decides after a trial of the order that a field gives, if there is one. */
  public static Finding decide(Recording history, Settings settings, @Nullable OrderTrial trial) {
    return decide(history, settings, procedure(settings.engine()), Tuning.DEFAULT, trial);
  }

  /**
   * Decides with a given procedure.
   *
   * @throws IllegalStateException if the procedure's answer fails in the kernel
   */
  public static Finding decide(
      Recording history, Settings settings, Procedure procedure, Tuning tuning) {
    return decide(history, settings, procedure, tuning, null);
  }

  private static Finding decide(
      Recording history,
      Settings settings,
      Procedure procedure,
      Tuning tuning,
      @Nullable OrderTrial trial) {
    history.requireCheckable(settings.level());
    if (!settings.isolation().includes(Isolation.PREFIX) && !isOwn(settings.engine())) {
      throw new IllegalArgumentException(
          "the "
              + settings.engine()
              + " engine decides prefix, snapshot and serializable; for "
              + settings.isolation()
              + ", "
              + Remedy.OTHER_ENGINE.text("auto"));
    }
    Budget budget = Budget.of(settings.timeout(), settings.progress()).tuned(tuning);
    Notes notes = new Notes(settings.engine());
    Salvage salvage = new Salvage(settings, notes, budget);
    try {
      int[] guessed =
          trial == null && settings.prune() && isOwn(settings.engine())
              ? Shortcuts.order(history, budget)
              : null;
      if (guessed != null) {
        return new Finding.Ordered(Engine.LAZY, Witness.of(guessed), null, Map.of());
      }
      budget.report("reducing to the normal form");
      NormalForm form = trial == null ? NormalForm.lean(history, tuning) : NormalForm.of(history);
      Witness given =
          trial == null ? null : trial.run(form, settings.isolation(), settings.level(), budget);
      if (given != null) {
        return new Finding.Ordered(Engine.LAZY, given, null, Map.of());
      }
      Task task =
          new Task(form, settings.level(), settings.prune(), salvage.beginSearch(form), notes);
      Procedure reduced = Isolations.by(procedure, settings.isolation());
      Outcome outcome =
          (settings.engine() == Engine.AUTO
                  ? Isolations.strongerFirst(settings.isolation(), reduced)
                  : reduced)
              .decideAny(task);
      salvage.endSearch();
      return confirm(outcome, task, settings, salvage);
    } catch (LimitReached e) {
      return salvage.after(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return salvage.after(LimitReached.outOfMemory());
    }
  }

  private static boolean isOwn(Engine engine) {
    return engine == Engine.AUTO || engine == Engine.LAZY;
  }

  private static Finding confirm(Outcome outcome, Task task, Settings settings, Salvage salvage) {
    NormalForm form = task.form();
    Recording history = form.history();
    Notes notes = task.notes();
    Budget budget = task.budget();
    if (outcome instanceof Outcome.Ordered ordered) {
      Kernel.require(
          history,
          settings.isolation(),
          settings.level(),
          ordered.witness(),
          "the order from the " + notes.engine() + " engine");
      return new Finding.Ordered(
          notes.engine(),
          ordered.witness(),
          strongerViolation(history, notes, budget),
          notes.work());
    }
    try {
      Core core =
          Cores.of(
              form,
              ((Outcome.Refuted) outcome).conflict(),
              settings.isolation(),
              settings.level(),
              settings.minimize(),
              budget,
              settings.onViolation());
      return refuted(form, core, settings, notes, budget);
    } catch (LimitReached | OutOfMemoryError e) {
      return salvage.after(
          "the "
              + notes.engine()
              + " engine suspects a violation, but before that could be confirmed "
              + (e instanceof LimitReached ? e.getMessage() : LimitReached.outOfMemory()));
    }
  }

  private static Finding refuted(
      NormalForm form, Core core, Settings settings, Notes notes, Budget budget) {
    Explanation shown = Cores.despiteInterrupt(() -> Explanation.of(form, core));
    return new Finding.Refuted(
        notes.engine(),
        shown,
        notes.work(),
        settings.all()
            ? Census.of(form, shown, settings.isolation(), settings.level(), budget)
            : List.of());
  }

  /** Confirms that a stronger level fails, if that was seen and takes no further search. */
  private static @Nullable Core strongerViolation(Recording history, Notes notes, Budget budget) {
    for (Map.Entry<Level, Outcome.Refuted> failure : notes.failures().entrySet()) {
      try {
        Suspect suspect = Suspect.close(history, failure.getValue().conflict(), failure.getKey());
        if (suspect.certificate() != null
            || suspect.history().size() <= budget.tuning().of(FEW_NODES)) {
          return Certifier.certifyPlainly(history, suspect, budget);
        }
      } catch (LimitReached | OutOfMemoryError e) {
        return null;
      }
    }
    return null;
  }
}
