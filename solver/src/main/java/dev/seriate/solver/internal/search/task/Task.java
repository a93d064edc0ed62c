package dev.seriate.solver.internal.search.task;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;

/**
 * What an engine is asked to decide.
 *
 * @param prune whether V-rule pruning and guesses may be used
 */
public record Task(NormalForm form, Level level, boolean prune, Budget budget, Notes notes) {
  /** Returns a task on the side, whose notes nobody reads. */
  public static Task aside(NormalForm form, Level level, Budget budget) {
    return new Task(form, level, true, budget.quiet(), new Notes(Engine.LAZY));
  }
}
