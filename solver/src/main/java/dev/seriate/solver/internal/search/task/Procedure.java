package dev.seriate.solver.internal.search.task;

import dev.seriate.solver.internal.proof.Conflict;

/** A sound and complete decision procedure. It keeps no state between calls. */
public interface Procedure {
  /**
   * Returns an order or a refutation of a normal form without defects. The caller has the kernel
   * check it.
   *
   * @throws LimitReached if time runs out or the history is too large for this procedure
   */
  Outcome decide(Task task);

  /** Also takes a normal form with defects, which need no engine. */
  default Outcome decideAny(Task task) {
    return task.form().defects().isEmpty()
        ? decide(task)
        : new Outcome.Refuted(() -> Conflict.ofDefects(task.form(), task.budget().tuning()));
  }
}
