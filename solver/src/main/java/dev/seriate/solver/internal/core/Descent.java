package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Steps down to ever weaker questions, by level or by isolation, for as long as a violation is
 * found. Each step looks first in the violation so far, which is small, and then in a wider
 * history.
 *
 * @param lowest the violation of the weakest question that has one
 * @param below a witness for the wider history at the next question down, if one was found
 */
record Descent(Suspect lowest, @Nullable Witness below) {
  /** So few transactions get a round of the whole search, where others get a quick look. */
  private static final int TINY = 12;

  /**
   * A violation of a weaker isolation is passed over if it is this long, and longer than the first.
   */
  private static final int LONG = 100;

  /** A history that takes more steps to copy is not decided again at a weak isolation. */
  private static final int WEAK_STEPS = 1_000_000;

  /** The same for prefix and snapshot isolation, which double its transactions. */
  private static final int SPLIT_STEPS = 200_000;

  /** Steps down the levels. */
  static Descent byLevel(Suspect start, Search wider) {
    return of(start, start.question(), Question::weakerLevel, Portfolio.LAZY, wider);
  }

  /** Steps down the isolations, at a level. */
  static Descent byIsolation(Suspect start, Level level, Search wider) {
    return of(start, start.question().at(level), Question::weakerIsolation, Portfolio.QUICK, wider);
  }

  /** Returns a search of a history with a bounded effort, which may miss a violation. */
  static Search quick(Search search, Budget budget) {
    return search.with(
        search.history().size() <= budget.tuning().of(TINY) ? Portfolio.LAZY : Portfolio.QUICK,
        budget);
  }

  static Search quick(Recording history, Budget budget) {
    return quick(Search.aside(history, Portfolio.QUICK, budget), budget);
  }

  private interface Step {
    @Nullable Question weaker(Question question);
  }

  private static Descent of(Suspect start, Question from, Step step, Portfolio own, Search wider) {
    Budget budget = wider.budget();
    Suspect best = start;
    int longest = Math.max(start.argued(), budget.tuning().of(LONG));
    long widerSteps = Effort.of(wider.history());
    try {
      for (Question next = step.weaker(from); next != null; next = step.weaker(next)) {
        if (next.implies(best.question())) {
          continue;
        }
        Recording looked = best.history();
        Outcome outcome = Outcome.Open.SPENT;
        long steps = Effort.of(looked);
        if (steps < widerSteps && affords(next, steps, budget)) {
          outcome =
              (own == Portfolio.QUICK ? quick(looked, budget) : Search.aside(looked, own, budget))
                  .decide(next, 1);
        }
        boolean widely = !(outcome instanceof Outcome.Refuted) && affords(next, widerSteps, budget);
        if (widely) {
          looked = wider.history();
          outcome = wider.decide(next, 1);
        }
        if (outcome instanceof Outcome.Refuted refuted) {
          Suspect found = Suspect.close(looked, refuted.conflict(), next);
          best = found.isolation() == start.isolation() || found.argued() <= longest ? found : best;
        } else if (widely && outcome instanceof Outcome.Ordered ordered) {
          Question below =
              step.weaker(
                  from.at(best.isolation())
                      .at(next.level() == from.level() ? from.level() : best.level()));
          return new Descent(best, next.equals(below) ? ordered.witness() : null);
        } else if (widely && next.demandsSnapshots() && next.level() == from.level()) {
          // Pruning misses as much at prefix, but the graph of causal may yet find something.
          next = next.at(Isolation.PREFIX);
        } else if (widely) {
          break;
        }
      }
    } catch (LimitReached e) {
      // The best so far is a violation all the same.
    }
    return new Descent(best, null);
  }

  private static boolean affords(Question question, long steps, Budget budget) {
    return question.demandsSerialOrder()
        || steps <= budget.tuning().of(question.isWeak() ? WEAK_STEPS : SPLIT_STEPS);
  }
}
