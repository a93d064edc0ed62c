package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.UnambiguousReads;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import org.jspecify.annotations.Nullable;

/** Looks briefly for a violation that is easier to read than the one that an engine met. */
final class PlainerViolation {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  /** The first turn's; each round doubles it. */
  private static final int FIRST_EFFORT = 2_000_000;

  /** Beyond so many transactions it pays to look for another violation. */
  private static final int SMALL_CORE = 100;

  private PlainerViolation() {}

  /** Returns one that is smaller or needs a weaker level, or else the same. */
  static Suspect than(Suspect found, NormalForm form, Level level, Budget budget) {
    if (!form.defects().isEmpty()) {
      return found;
    }
    Suspect best = found;
    try {
      if (found.isolation() == Isolation.SERIALIZABLE) {
        Suspect counted = byCounting(found, form, budget);
        if (counted != null) {
          return counted;
        }
        best = withoutAmbiguousReads(best, form, level, budget.share(0.25));
      }
      best = atWeakerLevel(best, budget.share(0.25));
      return elsewhereAtWeakerLevel(best, form, budget);
    } catch (LimitReached e) {
      return best;
    }
  }

  /** A count is told in a few lines however large its core is, and needs no level. */
  private static @Nullable Suspect byCounting(Suspect found, NormalForm form, Budget budget) {
    if (Counting.isCount(found.certificate())
        || found.history().size() <= budget.tuning().of(TINY_CORE)
        || !form.hasAmbiguousReads()) {
      return Counting.isCount(found.certificate()) ? found : null;
    }
    Certificate count = Counting.refute(form, budget.tuning().of(FIRST_EFFORT));
    return count == null
        ? null
        : Suspect.close(form.history(), Conflict.of(count), Level.SERIALIZABLE);
  }

  /** An ambiguous read brings all its candidates along, so another violation may be far smaller. */
  private static Suspect withoutAmbiguousReads(
      Suspect found, NormalForm form, Level level, Budget budget) {
    if (found.history().size() > budget.tuning().of(SMALL_CORE)
        && UnambiguousReads.briefly(Task.aside(form, level, budget))
            instanceof Outcome.Refuted refuted) {
      Suspect other = Suspect.close(form.history(), refuted.conflict(), level);
      return other.history().size() < found.history().size() ? other : found;
    }
    return found;
  }

  private static Suspect atWeakerLevel(Suspect found, Budget budget) {
    for (Level weaker : Level.values()) {
      if (!weaker.includes(found.level())
          && Isolations.inRounds(found.isolation(), 1)
                  .decideAny(Task.aside(NormalForm.of(found.history()), weaker, budget))
              instanceof Outcome.Refuted refuted) {
        return Suspect.close(found.history(), refuted.conflict(), found.isolation(), weaker);
      }
    }
    return found;
  }

  private static Suspect elsewhereAtWeakerLevel(Suspect found, NormalForm form, Budget budget) {
    for (Level weaker : Level.values()) {
      Suspect other =
          weaker.includes(found.level())
              ? null
              : Glance.at(form, found.isolation(), weaker, budget);
      if (other != null) {
        return other;
      }
    }
    return found;
  }
}
