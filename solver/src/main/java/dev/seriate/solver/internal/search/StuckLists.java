package dev.seriate.solver.internal.search;

import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.lists.ListSchedule;
import dev.seriate.solver.internal.search.task.Outcome;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * Decides a long history of lists by placing its transactions in turn, and where that is stuck
 * prunes only the transactions there. A forced order of the whole would take twice the memory of
 * the history.
 */
final class StuckLists {
  /** Fewer transactions are pruned whole, which has more cycles to choose from. */
  private static final int LEAST_TRANSACTIONS = 50_000;

  /** How many of those that are stuck get the first look. */
  private static final int FIRST_STRETCH = 512;

  /** Each look takes in so many times the transactions of the last. */
  private static final int GROWTH = 8;

  private StuckLists() {}

  static boolean applies(Problem problem) {
    return problem.role() != Problem.Role.GUESS
        && problem.prunes()
        && problem.history().size() >= problem.tuning().of(LEAST_TRANSACTIONS)
        && ListSchedule.suits(problem.history(), problem.tuning());
  }

  static boolean mayReadEarly(Problem problem) {
    return !problem.question().isolation().includes(Isolation.SNAPSHOT)
        && problem.prunes()
        && ListSchedule.suits(problem.history(), problem.tuning())
        && problem.form().defects().isEmpty();
  }

  /** Lets each transaction read before it commits, which gives prefix consistency. */
  static Outcome readingEarly(Problem problem) {
    int[] order =
        ListSchedule.prefix(problem.form().index(), problem.level(), problem.budget()).order();
    return order == null ? Outcome.Open.SPENT : new Outcome.Ordered(order);
  }

  static Outcome decide(Problem problem) {
    Recording history = problem.history();
    ListSchedule schedule =
        ListSchedule.serial(problem.form().index(), problem.level(), problem.budget());
    int[] order = schedule.order();
    if (order != null) {
      return new Outcome.Ordered(order);
    }
    IntList stuck = schedule.stuck();
    Conflict stretch = Conflict.empty();
    int taken = 0;
    for (long most = problem.tuning().of(FIRST_STRETCH); taken < stuck.size(); most *= GROWTH) {
      for (; taken < Math.min(most, stuck.size()); taken++) {
        int t = stuck.getInt(taken);
        stretch.transactions().set(t);
        for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
          stretch.reads().set(op, history.isRead(op) && history.binds(t, op));
        }
      }
      Part part = Part.closing(history, stretch);
      if (Search.aside(
                  part.history(), Portfolio.LAZY.only("forced order", "pruning"), problem.budget())
              .decide(problem.question(), 1)
          instanceof Outcome.Refuted refuted) {
        return new Outcome.Refuted(() -> part.ofTheWhole(refuted.conflict()));
      }
    }
    return Outcome.Open.SPENT;
  }
}
