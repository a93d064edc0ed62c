package dev.seriate.solver.internal.engine;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;

/** A sound and complete decision procedure. It keeps no state between calls. */
public interface Procedure {
  /**
   * Decides a normal form that has no defects. The caller checks the answer.
   *
   * @param prune whether the V-rule pruning and hints of the default engine may be used
   * @throws LimitReached if time runs out or the history is too large for this procedure
   */
  Outcome decide(NormalForm form, Level level, boolean prune, Budget budget);
}
