package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.SubHistory;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Selection;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.strategy.Portfolio;
import dev.seriate.solver.internal.strategy.UnambiguousReads;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns an engine's conflict, or a defect, into a core that has passed the trusted checks. */
public final class Cores {
  private static final int SMALL = 100;

  private Cores() {}

  /**
   * Finds a core.
   *
   * @param conflict what an engine blames, or null to blame a defect of the form
   * @throws IllegalStateException if the core fails a check, which is a fault of this program
   */
  public static Core find(
      NormalForm form,
      @Nullable Conflict conflict,
      Engine engine,
      Level level,
      boolean minimize,
      Budget budget) {
    Recording core =
        (conflict == null ? Selection.ofDefects(form) : Selection.of(form, conflict)).close();
    Level needs = level;
    boolean minimal = false;
    Shrinker shrinker = null;
    try {
      // Keep some time for the second opinion.
      Budget shrinking = budget.share(0.8);
      if (minimize) {
        if (conflict != null && core.size() > SMALL) {
          core = withoutAmbiguousReads(form, core, level, shrinking.share(0.25));
        }
        needs = weakestLevel(core, level, shrinking);
        // A plainer core is only preferred, so a large history gets a short look for one.
        int rounds = Math.max(3, 30_000 / form.history().size());
        for (Level weaker : Level.values()) {
          Conflict plainer =
              !weaker.includes(needs)
                      && Portfolio.byPruning(Task.aside(form, weaker, shrinking), rounds)
                          instanceof Outcome.Refuted refuted
                  ? refuted.conflict()
                  : null;
          if (plainer != null) {
            core = Selection.of(form, plainer).close();
            needs = weaker;
          }
        }
        // Shrink without the level's own order first, so as not to come to lean on it.
        for (Level step : needs == level ? List.of(level) : List.of(needs, level)) {
          shrinker = new Shrinker(core, step, shrinking);
          needs = step;
          shrinker.run();
          core = shrinker.core();
        }
        minimal = true;
      } else if (engine == Engine.WIDTH && core.size() > SMALL) {
        // An exhausted search blames a whole part, which takes far longer to decide again.
        core = Objects.requireNonNullElse(Shrinker.blamed(core, level, shrinking), core);
      }
      needs = minimal || core.size() <= SMALL ? weakestLevel(core, needs, shrinking) : needs;
    } catch (LimitReached e) {
      core = shrinker == null ? core : shrinker.core();
    }
    SubHistory.check(form.history(), core)
        .ifPresent(
            fault -> {
              throw new IllegalStateException("the core is no sub-history: " + fault);
            });
    return new Core(core, needs, minimal, confirm(core, needs, budget));
  }

  /** An ambiguous read brings all its candidates along, so another violation may be far smaller. */
  private static Recording withoutAmbiguousReads(
      NormalForm form, Recording core, Level level, Budget budget) {
    try {
      Conflict conflict =
          UnambiguousReads.briefly(Task.aside(form, level, budget))
                  instanceof Outcome.Refuted refuted
              ? refuted.conflict()
              : null;
      Recording other = conflict == null ? core : Selection.of(form, conflict).close();
      return other.size() < core.size() ? other : core;
    } catch (LimitReached e) {
      return core;
    }
  }

  private static Level weakestLevel(Recording core, Level level, Budget budget) {
    for (Level weaker : Level.values()) {
      boolean addsNothing = core.sessions().size() == 0 && !core.hasTimes();
      if (!weaker.includes(level) && (addsNothing || Shrinker.violates(core, weaker, budget))) {
        return weaker;
      }
    }
    return level;
  }

  private static @Nullable String confirm(Recording core, Level level, Budget budget) {
    try {
      SecondOpinion opinion = SecondOpinion.of(core, level, budget);
      if (opinion.serializable()) {
        throw new IllegalStateException(
            "an engine refuted the history, but "
                + opinion.method()
                + " finds its core serializable");
      }
      return opinion.method();
    } catch (LimitReached e) {
      return null;
    }
  }
}
