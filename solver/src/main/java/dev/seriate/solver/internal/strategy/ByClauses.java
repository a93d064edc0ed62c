package dev.seriate.solver.internal.strategy;

import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.strategy.clauses.ClauseSearch;

/** The complete search, which ends if nothing else does. */
final class ByClauses implements Strategy {
  private final Problem problem;
  private final ClauseSearch search;

  ByClauses(Problem problem) {
    this.problem = problem;
    search =
        new ClauseSearch(
            problem.forced(),
            problem.graph(),
            problem.estimate().order(),
            problem.hasPoorStart(),
            problem.dryRun(),
            problem.budget());
  }

  @Override
  public Outcome advance(long effort) {
    Outcome outcome = search.run(effort);
    if (!(outcome instanceof Outcome.Open)) {
      search.count(problem.task().notes());
    }
    return outcome;
  }
}
