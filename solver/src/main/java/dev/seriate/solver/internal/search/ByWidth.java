package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.StateSearch;

/** Gives the exhaustive search over states its turns, where those are likely to be few. */
final class ByWidth implements Strategy {
  /** Finding the chains of more costs too much. */
  private static final int NARROW_NODES = 2_000;

  /** The most transactions then. */
  private static final int FEW_SESSIONS_NODES = 20_000;

  /** With so few, repeated values leave it few choices whatever its bound. */
  private static final int FEW_SESSIONS = 12;

  /** It remembers no more, as a strategy. */
  private static final int MOST_STATES = 4_000_000;

  /** Up to this bound on its states it keeps pace with Sat4j. */
  private static final int NARROW_STATES = 1_000_000;

  private final Problem problem;
  private final StateSearch search;

  ByWidth(Problem problem) {
    this.problem = problem;
    search =
        new StateSearch(
            problem.task(), problem.forced(), problem.graph(), problem.estimate().order());
  }

  /** Repeated values void the bound on states. */
  static boolean isNarrow(Problem problem) {
    return problem.role() != Problem.Role.GUESS
        && problem.form().size() <= problem.tuning().of(NARROW_NODES)
        && !problem.form().hasAmbiguousReads();
  }

  /** Times leave as few transactions to choose from as sessions do. */
  static boolean hasFewSessions(Problem problem) {
    Tuning tuning = problem.tuning();
    Level level = problem.level();
    int sessions = level.includes(Level.SESSION) ? problem.form().history().sessions().size() : 0;
    return problem.role() != Problem.Role.GUESS
        && (problem.isLost() || problem.round() > 0)
        && problem.form().size() <= tuning.of(FEW_SESSIONS_NODES)
        && (level == Level.STRICT || (sessions > 0 && sessions <= tuning.of(FEW_SESSIONS)))
        && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Tuning tuning = problem.tuning();
    return search.remembered() > tuning.of(MOST_STATES)
            || (!problem.form().hasAmbiguousReads()
                && search.stateBound() > tuning.of(NARROW_STATES))
        ? Outcome.Open.SPENT
        : search.exhaust(effort);
  }
}
