package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.StateSearch;

/** Gives the exhaustive search over states its turns, where those are likely to be few. */
final class ByWidth implements Strategy {

  /** Splitting more transactions into chains costs too much. */
  private static final int MOST_NODES = 20_000;

  /** With so few sessions, repeated values leave the search few choices. */
  private static final int FEW_SESSIONS = 12;

  /** The most states that it remembers. */
  private static final int MOST_STATES = 4_000_000;

  private final Problem problem;
  private final StateSearch search;

  ByWidth(Problem problem) {
    this.problem = problem;
    search =
        new StateSearch(
            problem.task(), problem.forced(), problem.graph(), problem.estimate().order());
  }

  /** Times leave as few transactions to choose from as sessions do. */
  static boolean hasFewSessions(Problem problem) {
    Tuning tuning = problem.tuning();
    Level level = problem.level();
    int sessions = level.includes(Level.SESSION) ? problem.form().history().sessions().size() : 0;
    return problem.role() != Problem.Role.GUESS
        && (problem.isLost() || problem.round() > 0)
        && problem.form().size() <= tuning.of(MOST_NODES)
        && (level == Level.STRICT || (sessions > 0 && sessions <= tuning.of(FEW_SESSIONS)))
        && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Tuning tuning = problem.tuning();
    return search.remembered() > tuning.of(MOST_STATES)
        ? Outcome.Open.SPENT
        : search.exhaust(effort);
  }
}
