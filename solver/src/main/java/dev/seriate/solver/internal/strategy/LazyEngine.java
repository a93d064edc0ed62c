package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import dev.seriate.solver.internal.engine.Selection;
import dev.seriate.solver.internal.strategy.Attempt.State;
import dev.seriate.solver.internal.strategy.guess.DryRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The default engine. It states the same formula as the direct encoding, but builds only the
 * clauses that it turns out to need.
 *
 * <p>Sessions and times are the best hints there are, even where the level does not demand them. So
 * the stronger levels are tried first: an order found there is valid here.
 */
public final class LazyEngine implements Procedure {
  /** So few transactions are decided sooner than a conflict among them is traced. */
  static final int FEW_NODES = 500;

  private final boolean widthWhereCheaper;

  /** Creates the lazy engine, or with a true argument the automatic one. */
  public LazyEngine(boolean widthWhereCheaper) {
    this.widthWhereCheaper = widthWhereCheaper;
  }

  /** Returns the conflict that at most so many rounds of pruning find at a level, if any. */
  public static @Nullable Conflict refuteByPruning(
      NormalForm form, Level level, int rounds, Budget budget) {
    Attempt attempt = new Attempt(form, level, new DryRun(form), budget);
    attempt.limitPruning(rounds);
    return attempt.prune() == State.REFUTED ? attempt.outcome().conflict() : null;
  }

  /** Returns the verdict alone, with no order replayed and no conflict traced. */
  public static boolean isSerializable(NormalForm form, Level level, Budget budget) {
    return new LazyEngine(true).run(form, level, true, budget).attempt.state() == State.ORDERED;
  }

  /** The attempt that decided, and the weakest hint that failed before it. */
  private record Run(Attempt attempt, @Nullable Level failed) {}

  @Override
  public Outcome decide(NormalForm form, Level level, boolean prune, Budget budget) {
    Run run = run(form, level, prune, budget);
    return run.attempt.outcome().failing(run.failed);
  }

  private Run run(NormalForm form, Level level, boolean prune, Budget budget) {
    DryRun dryRun = new DryRun(form);
    Level failed = null;
    Level weakestHint = null;
    for (Level hint : prune ? hints(form, level) : List.<Level>of()) {
      Attempt attempt = new Attempt(form, hint, dryRun, budget).allowingWidth(widthWhereCheaper);
      attempt.prepare(true);
      // A hint can make the problem harder, so it gets a bounded effort.
      State state = attempt.finish(Attempt.boundedEffort(form));
      if (state == State.ORDERED) {
        return new Run(attempt, failed);
      }
      if (state == State.REFUTED && holdsWithoutHint(attempt, form, level, budget)) {
        return new Run(attempt, null);
      }
      failed = state == State.REFUTED ? hint : failed;
      weakestHint = hint;
    }
    Attempt attempt = new Attempt(form, level, dryRun, budget).allowingWidth(widthWhereCheaper);
    if (weakestHint != null) {
      // The hint will give a better start than many more rounds would.
      attempt.limitPruning(Math.max(5, 500_000 / form.history().size()));
    }
    if (attempt.prepare(prune) == State.OPEN && weakestHint != null) {
      attempt.consider(new Attempt(form, weakestHint, dryRun, budget).approximate());
    }
    State state = attempt.finish(Long.MAX_VALUE);
    if (state == State.OPEN) {
      throw new LimitReached(
          "the search met more conflicts than Sat4j can count; " + Remedy.OTHER_ENGINE.text("z3"));
    }
    return new Run(attempt, state == State.ORDERED ? failed : null);
  }

  /** Returns whether the conflict under a hint is one at the level asked for too. */
  private static boolean holdsWithoutHint(
      Attempt refuted, NormalForm form, Level level, Budget budget) {
    if (form.size() <= FEW_NODES) {
      return false;
    }
    Conflict conflict = Objects.requireNonNull(refuted.outcome().conflict());
    Recording part =
        conflict.nodes().length > FEW_NODES ? null : Selection.of(form, conflict).close();
    return part != null
        && part.size() <= FEW_NODES
        && !isSerializable(NormalForm.of(part), level, budget.quiet());
  }

  /** Returns the stronger levels that say more about this history, strongest first. */
  private static List<Level> hints(NormalForm form, Level level) {
    List<Level> hints = new ArrayList<>();
    if (level != Level.STRICT && form.history().hasTimes()) {
      hints.add(Level.STRICT);
    }
    if (level == Level.SERIALIZABLE && form.history().sessions().size() > 0) {
      hints.add(Level.SESSION);
    }
    return hints;
  }
}
