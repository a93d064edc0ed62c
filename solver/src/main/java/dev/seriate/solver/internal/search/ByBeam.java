package dev.seriate.solver.internal.search;

import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.Beam;

/** Searches the states with a beam, and after each failure with a wider one. */
final class ByBeam implements Strategy {
  /** A beam is not tried on more transactions. */
  private static final int FEW_SESSIONS_NODES = 20_000;

  /** The most states that a beam may hold, over all its layers. */
  private static final int MOST_STATES = 4_000_000;

  private static final int WIDENING = 4;

  private final Problem problem;
  private int width = 1;
  private Beam beam;

  ByBeam(Problem problem) {
    this.problem = problem;
    beam = start();
  }

  static boolean applies(Problem problem) {
    return problem.role() != Problem.Role.GUESS
        && (problem.isLost() || problem.round() > 0)
        && problem.form().size() <= problem.tuning().of(FEW_SESSIONS_NODES)
        && problem.form().hasAmbiguousReads();
  }

  private Beam start() {
    return new Beam(
        problem.task(), problem.forced(), problem.graph(), problem.estimate().order(), width);
  }

  @Override
  public Outcome advance(long effort) {
    Outcome outcome = beam.advance(effort);
    while (outcome == Outcome.Open.SPENT
        && (long) width * WIDENING * problem.form().size() <= problem.tuning().of(MOST_STATES)) {
      long left = beam.stepsLeft();
      width *= WIDENING;
      beam = start();
      outcome = beam.advance(left);
    }
    return outcome;
  }
}
