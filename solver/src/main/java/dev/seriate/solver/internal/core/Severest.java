package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.BitSet;

/**
 * Picks the violation to show, whichever one the engine met: it breaks the weakest isolation, and
 * among those it is short. It needs no stronger level than the one met.
 */
final class Severest {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  /** Beyond so many transactions it pays to look for another violation. */
  private static final int SMALL_CORE = 100;

  /** Nor, above this, at the isolations that double its transactions. */
  private static final int SPLIT_STEPS = 200_000;

  /** A larger history is not decided again for a more severe violation. */
  private static final int WHOLE_STEPS = 1_000_000;

  private final NormalForm form;
  private final Level level;
  private final Budget budget;
  private final long cost;

  private Severest(NormalForm form, Level level, Budget budget) {
    this.form = form;
    this.level = level;
    this.budget = budget;
    cost = Effort.of(form.history());
  }

  /** Returns a violation of the same isolation as one that was found; perhaps that one. */
  static Suspect among(NormalForm form, Suspect found, Budget budget) {
    try {
      budget.report("looking for a more severe violation");
      return new Severest(form, found.level(), budget).choose(found);
    } catch (LimitReached e) {
      return found;
    }
  }

  private Suspect choose(Suspect found) {
    Candidate met = Candidate.of(found, new BitSet());
    Candidate best = Shortest.like(severest(met), form, budget);
    boolean few = best.argued() <= budget.tuning().of(TINY_CORE);
    if (best.suspect().isolation() == found.isolation()) {
      return best.suspect();
    } else if (!few && best.argued() >= met.argued() && best.size() == met.size()) {
      return found;
    }
    // What only the stronger isolation forbids must go first, or it might be all that is left.
    Shrinker shrinker = new Shrinker(best.suspect(), budget, smaller -> {});
    if (few) {
      shrinker.shrink(best.suspect().level());
    }
    Recording part = shrinker.smallest().history();
    return Isolations.inRounds(found.isolation(), 1)
                .decideAny(Task.aside(NormalForm.of(part), shrinker.smallest().level(), budget))
            instanceof Outcome.Refuted refuted
        ? Suspect.close(part, refuted.conflict(), found.isolation(), shrinker.smallest().level())
        : found;
  }

  /** Steps down the isolations, and decides the whole history only where the best so far holds. */
  private Candidate severest(Candidate met) {
    Candidate best = met;
    int longest = Math.max(met.argued(), budget.tuning().of(SMALL_CORE));
    for (Isolation next = Reach.below(met.suspect().isolation());
        next != null;
        next = Reach.below(next)) {
      Recording own = best.suspect().history();
      Candidate weaker =
          affords(next, Effort.of(own))
              ? Candidate.in(NormalForm.of(own), next, level, budget)
              : null;
      boolean whole = weaker == null && affords(next, cost);
      if (whole && own.size() + own.opCount() < form.history().size() + form.history().opCount()) {
        weaker = Candidate.in(form, next, level, budget);
      }
      if (weaker != null) {
        best = weaker.argued() <= longest ? weaker : best;
      } else if (whole && !Isolations.isSplit(next)) {
        break;
      } else if (whole) {
        // Pruning may have missed what the weak engine sees, but not what it finds itself.
        next = Isolation.PREFIX;
      }
    }
    return best;
  }

  private boolean affords(Isolation isolation, long steps) {
    Tuning tuning = budget.tuning();
    return steps
        <= (Isolations.isSplit(isolation) ? tuning.of(SPLIT_STEPS) : tuning.of(WHOLE_STEPS));
  }
}
