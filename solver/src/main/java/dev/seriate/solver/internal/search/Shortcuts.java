package dev.seriate.solver.internal.search;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.search.lists.ListSchedule;
import dev.seriate.solver.internal.search.merge.SessionMerge;
import dev.seriate.solver.internal.search.task.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Guesses a serial order from the history as it was read, with no normal form. The kernel tries a
 * guess at the strictest level that the history records, so one that passes answers every question.
 * A weaker level would often do, but the search would also say that one above it fails.
 */
final class Shortcuts {
  /** Fewer transactions are decided at once anyway. */
  private static final int LEAST_TRANSACTIONS = 500;

  private Shortcuts() {}

  static boolean apply(Problem problem) {
    return problem.search().isOfUsersHistory()
        && problem.role() == Problem.Role.ASKED
        && problem.prunes()
        && problem.history().committed() >= problem.tuning().of(LEAST_TRANSACTIONS);
  }

  static Outcome asListed(Problem problem) {
    return guess(
        problem,
        "as listed",
        history -> {
          int[] order = new int[history.committed()];
          for (int t = 0, next = 0; t < history.size(); t++) {
            if (history.status(t) == Status.COMMITTED) {
              order[next++] = t;
            }
          }
          return order;
        });
  }

  static Outcome listsInTurn(Problem problem) {
    return guess(
        problem,
        "of lists in turn",
        history ->
            ListSchedule.suits(history, problem.tuning())
                ? ListSchedule.serial(problem.form().index(), strictest(history), problem.budget())
                    .order()
                : null);
  }

  static Outcome mergedSessions(Problem problem) {
    return guess(
        problem, "of merged sessions", history -> SessionMerge.of(history, problem.budget()));
  }

  private interface Guess {
    int @Nullable [] order(Recording history);
  }

  private static Outcome guess(Problem problem, String name, Guess guess) {
    if (!problem.search().tried().add(name)) {
      return Outcome.Open.SPENT;
    }
    problem.budget().report("trying the order " + name);
    int[] order = guess.order(problem.history());
    Question strongest =
        problem.question().at(Isolation.SERIALIZABLE).at(strictest(problem.history()));
    return order != null
            && Kernel.confirm(problem.search().recorded(), strongest, Witness.of(order))
                instanceof Confirmed confirmed
        ? new Outcome.Ordered(confirmed.witness(), confirmed)
        : Outcome.Open.SPENT;
  }

  private static Level strictest(Recording history) {
    return history.hasTimes() ? Level.STRICT : Level.SESSION;
  }
}
