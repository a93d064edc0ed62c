package dev.seriate.solver.internal.search.task;

/** A sound and complete decision procedure. It keeps no state between calls. */
public interface Procedure {
  /**
   * Returns an order or a refutation of a normal form without defects. The caller has the kernel
   * check it.
   *
   * @throws LimitReached if time runs out or the history is too large for this procedure
   */
  Outcome decide(Task task);
}
