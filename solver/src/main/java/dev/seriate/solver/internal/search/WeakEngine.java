package dev.seriate.solver.internal.search;

import dev.seriate.history.Isolation;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.solver.internal.search.weak.WeakCheck;

/** Decides the isolations up to causal. */
record WeakEngine(Isolation isolation) implements Procedure {
  @Override
  public Outcome decide(Task task) {
    return WeakCheck.decide(task, isolation);
  }

  /** Not every defect of the normal form is one here, so the recording itself is read. */
  @Override
  public Outcome decideAny(Task task) {
    return decide(task);
  }
}
