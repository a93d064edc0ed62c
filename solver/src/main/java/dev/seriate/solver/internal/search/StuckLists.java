package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.lists.ListSchedule;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * Decides a long history of lists by its schedule, and where that is stuck prunes only the
 * transactions there. A forced order of the whole would take twice the memory of the history.
 */
public final class StuckLists {
  /** Fewer transactions are pruned whole, which has more cycles to choose from. */
  private static final int LEAST_FOR_STRETCH = 50_000;

  /** How many of those that are stuck get the first look. */
  private static final int FIRST_STRETCH = 512;

  /** Each look takes in so many times the transactions of the last. */
  private static final int GROWTH = 8;

  private StuckLists() {}

  public static boolean applies(Task task) {
    Tuning tuning = task.budget().tuning();
    return task.prune()
        && task.form().size() >= tuning.of(LEAST_FOR_STRETCH)
        && ListSchedule.suits(task.form().history(), tuning);
  }

  /** Takes a normal form without defects. */
  public static Outcome decide(Task task) {
    Recording history = task.form().history();
    ListSchedule schedule = ListSchedule.serial(history, task.level(), task.budget());
    int[] order = schedule.order();
    if (order != null) {
      return new Outcome.Ordered(order);
    }
    IntList stuck = schedule.stuck();
    Conflict stretch = Conflict.empty();
    int taken = 0;
    for (long most = task.budget().tuning().of(FIRST_STRETCH);
        taken < stuck.size();
        most *= GROWTH) {
      for (; taken < Math.min(most, stuck.size()); taken++) {
        int t = stuck.getInt(taken);
        stretch.transactions().set(t);
        for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
          stretch.reads().set(op, history.isRead(op) && history.status(t) == Status.COMMITTED);
        }
      }
      Part part = Part.closing(history, stretch);
      Task small = Task.aside(NormalForm.of(part.history()), task.level(), task.budget());
      if (Portfolio.byPruning(small, Integer.MAX_VALUE) instanceof Outcome.Refuted refuted) {
        return new Outcome.Refuted(() -> part.ofTheWhole(refuted.conflict()));
      }
    }
    return Outcome.Open.SPENT;
  }
}
