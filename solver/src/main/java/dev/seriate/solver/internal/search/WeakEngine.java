package dev.seriate.solver.internal.search;

import dev.seriate.history.Isolation;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.solver.internal.search.weak.WeakSearch;

/** Decides the isolations up to causal. */
record WeakEngine(Isolation isolation) implements Procedure {
  @Override
  public Outcome decide(Task task) {
    WeakSearch search = new WeakSearch(task, isolation);
    Outcome outcome = search.byGraph();
    outcome = outcome instanceof Outcome.Open ? search.bySchedule() : outcome;
    if (outcome instanceof Outcome.Open && task.prune()) {
      NearlySerial orders = new NearlySerial(task.form(), task.budget());
      while (outcome instanceof Outcome.Open && search.hasPoorGuess()) {
        int[] order = orders.next();
        if (order == null) {
          break;
        }
        outcome = search.bySchedule(order);
      }
    }
    return outcome instanceof Outcome.Open ? search.byClauses(Long.MAX_VALUE) : outcome;
  }

  /** Not every defect of the normal form is one here, so the recording itself is read. */
  @Override
  public Outcome decideAny(Task task) {
    return decide(task);
  }
}
