package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import dev.seriate.solver.internal.search.task.Outcome;

/** Moves single transactions, to mend most of the reads that an order still misses. */
final class Moves implements Strategy {
  /** So few broken reads are mended by clauses sooner than the moves are set up. */
  private static final int FEW_MISSES = 40;

  /** In a large history, so is one broken read in so many transactions. */
  private static final int NODES_PER_MISS = 1_000;

  /** What a move costs in effort. */
  private static final int STEPS_PER_MOVE = 300;

  /** So many moves without a better order end the first turn. */
  private static final int PATIENCE = 500;

  private final Problem problem;
  private final LocalSearch search;
  private boolean begun;

  Moves(Problem problem) {
    this.problem = problem;
    search =
        new LocalSearch(
            problem.form(), problem.graph(), problem.estimate().order(), problem.tuning());
  }

  static boolean applies(Problem problem) {
    Tuning tuning = problem.tuning();
    return problem.estimate().misses()
            > Math.max(tuning.of(FEW_MISSES), problem.form().size() / tuning.of(NODES_PER_MISS))
        || (problem.round() > 0 && problem.form().hasAmbiguousReads());
  }

  /** A turn lasts while it gains. Only ambiguous reads leave room to wander for longer. */
  @Override
  public Outcome advance(long effort) {
    Tuning tuning = problem.tuning();
    long moves = effort / tuning.of(STEPS_PER_MOVE);
    Outcome outcome;
    int misses;
    do {
      misses = problem.estimate().misses();
      outcome =
          problem.consider(
              begun
                  ? search.run(moves, moves, problem.budget())
                  : search.run(tuning.of(PATIENCE), Long.MAX_VALUE, problem.budget()));
      begun = true;
    } while (outcome instanceof Outcome.Open
        && problem.round() > 0
        && problem.estimate().misses() < misses);
    return outcome instanceof Outcome.Open && problem.form().hasAmbiguousReads()
        ? Outcome.Open.NOT_YET
        : outcome;
  }
}
