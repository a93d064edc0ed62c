package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.guess.Scheduler;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Objects;

/** The strategies that place transactions greedily, once. */
final class Scheduling {
  private Scheduling() {}

  static boolean fewBlindWrites(Problem problem) {
    return problem.role() != Problem.Role.GUESS
        && problem.form().blindWriteCount() <= problem.form().size();
  }

  /** Where few writes are blind, waiting for what a transaction read mostly finds the order. */
  static Outcome byWaiting(Problem problem) {
    int[] order =
        Scheduler.exactly(
            problem.forced(), problem.graph(), problem.estimate().order(), problem.budget());
    return order == null ? Outcome.Open.SPENT : problem.consider(order);
  }

  static Outcome greedily(Problem problem) {
    problem.budget().report("scheduling");
    Outcome outcome =
        problem.consider(
            Scheduler.nearly(
                problem.forced(), problem.graph(), problem.estimate().order(), problem.budget()));
    problem.judgeStart();
    return outcome;
  }

  /** A level that fails in a few places still gives a good start, once those are passed over. */
  static Outcome nearlyAtStrongerLevel(Problem problem) {
    Level level = StrongerLevel.helps(problem, Level.SESSION) ? Level.SESSION : Level.STRICT;
    Problem stronger =
        new Problem(problem.search(), problem.question().at(level), Problem.Role.VARIANT);
    stronger.force();
    Pruner pruner = stronger.pruner();
    if (!pruner.pruneLeniently()) {
      return Outcome.Open.SPENT;
    }
    int[] order =
        Scheduler.nearly(stronger.forced(), pruner.graph(), pruner.order(), problem.budget());
    return problem.consider(
        Objects.requireNonNull(problem.graph().sort(stronger.forced().withoutInstants(order))));
  }
}
