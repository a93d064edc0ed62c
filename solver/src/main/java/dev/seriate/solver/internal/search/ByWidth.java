package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.StateSearch;

/** Gives the exhaustive search over states its turns, where those are likely to be few. */
final class ByWidth implements Strategy {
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
    return problem.mayUseWidth()
        && problem.form().size() <= problem.tuning().width().narrowNodes()
        && !problem.form().hasAmbiguousReads();
  }

  /** Times leave as few transactions to choose from as sessions do. */
  static boolean hasFewSessions(Problem problem) {
    Tuning.Width tuning = problem.tuning().width();
    Level level = problem.task().level();
    int sessions = level.includes(Level.SESSION) ? problem.form().history().sessions().size() : 0;
    return problem.mayUseWidth()
        && (problem.isLost() || problem.round() > 0)
        && problem.form().size() <= tuning.fewSessionsNodes()
        && (level == Level.STRICT || (sessions > 0 && sessions <= tuning.fewSessions()))
        && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Tuning.Width tuning = problem.tuning().width();
    return search.remembered() > tuning.mostStates()
            || (!problem.form().hasAmbiguousReads() && search.stateBound() > tuning.narrowStates())
        ? Outcome.Open.SPENT
        : search.exhaust(effort);
  }
}
