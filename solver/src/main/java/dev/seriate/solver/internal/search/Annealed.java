package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.internal.search.guess.Annealing;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import dev.seriate.solver.internal.search.task.Outcome;

/** Anneals the best order so far, more slowly in each round, and mends what that leaves. */
final class Annealed implements Strategy {
  /** What a move costs in effort. */
  private static final int STEPS_PER_MOVE = 300;

  /** How many moves without a new best end the first turn. */
  private static final int PATIENCE = 500;

  private final Problem problem;

  Annealed(Problem problem) {
    this.problem = problem;
  }

  static boolean applies(Problem problem) {
    return problem.round() > 0 && problem.hasPoorStart() && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Tuning tuning = problem.tuning();
    long moves = effort / tuning.of(STEPS_PER_MOVE);
    Outcome outcome =
        problem.consider(
            new Annealing(problem.form(), problem.graph(), problem.estimate().order(), tuning)
                .run(4 * moves, problem.budget()));
    if (outcome instanceof Outcome.Open) {
      outcome =
          problem.consider(
              new LocalSearch(problem.form(), problem.graph(), problem.estimate().order(), tuning)
                  .run(tuning.of(PATIENCE), moves, problem.budget()));
    }
    return outcome instanceof Outcome.Open ? Outcome.Open.NOT_YET : outcome;
  }
}
