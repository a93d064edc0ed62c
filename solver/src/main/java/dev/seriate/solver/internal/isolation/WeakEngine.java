package dev.seriate.solver.internal.isolation;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import dev.seriate.solver.internal.engine.Task;

/** Decides the isolations up to causal. */
record WeakEngine(Isolation isolation) implements Procedure {
  @Override
  public Outcome decide(Task task) {
    throw new LimitReached("no engine decides " + isolation + " yet");
  }

  @Override
  public Outcome decideAny(Task task) {
    return decide(task);
  }
}
