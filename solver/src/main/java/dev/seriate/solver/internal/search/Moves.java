package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import dev.seriate.solver.internal.search.task.Outcome;

/** Moves single transactions, to mend most of the reads that an order still misses. */
final class Moves implements Strategy {
  private final Problem problem;
  private final LocalSearch search;
  private boolean begun;

  Moves(Problem problem) {
    this.problem = problem;
    search =
        new LocalSearch(
            problem.form(), problem.graph(), problem.estimate().order(), problem.tuning().moves());
  }

  static boolean applies(Problem problem) {
    Tuning.Moves tuning = problem.tuning().moves();
    return problem.estimate().misses()
            > Math.max(tuning.fewMisses(), problem.form().size() / tuning.nodesPerMiss())
        || (problem.round() > 0 && problem.form().hasAmbiguousReads());
  }

  /** A turn lasts while it gains. Only ambiguous reads leave room to wander for longer. */
  @Override
  public Outcome advance(long effort) {
    Tuning.Moves tuning = problem.tuning().moves();
    long moves = effort / tuning.stepsPerMove();
    Outcome outcome;
    int misses;
    do {
      misses = problem.estimate().misses();
      outcome =
          problem.consider(
              begun
                  ? search.run(moves, moves, problem.budget())
                  : search.run(tuning.patience(), Long.MAX_VALUE, problem.budget()));
      begun = true;
    } while (outcome instanceof Outcome.Open
        && problem.round() > 0
        && problem.estimate().misses() < misses);
    return outcome instanceof Outcome.Open && problem.form().hasAmbiguousReads()
        ? Outcome.Open.NOT_YET
        : outcome;
  }
}
