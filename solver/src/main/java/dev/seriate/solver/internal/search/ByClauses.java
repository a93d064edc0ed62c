package dev.seriate.solver.internal.search;

import dev.seriate.solver.internal.search.clauses.ClauseSearch;
import dev.seriate.solver.internal.search.task.Outcome;

/** The complete search, which ends if nothing else does. */
final class ByClauses implements Strategy {
  private final Problem problem;
  private int missesAtStart;
  private ClauseSearch search;

  ByClauses(Problem problem) {
    this.problem = problem;
    missesAtStart = problem.estimate().misses();
    search = start(problem);
  }

  private static ClauseSearch start(Problem problem) {
    return new ClauseSearch(
        problem.forced(),
        problem.graph(),
        problem.estimate().order(),
        problem.hasPoorStart(),
        problem.dryRun(),
        problem.budget());
  }

  @Override
  public Outcome advance(long effort) {
    // It stays near its first order, so a far better one is worth more than what it has learnt.
    if (2 * problem.estimate().misses() <= missesAtStart) {
      missesAtStart = problem.estimate().misses();
      search = start(problem);
    }
    Outcome outcome = search.run(effort);
    if (!(outcome instanceof Outcome.Open)) {
      search.count(problem.search().notes());
    }
    return outcome;
  }
}
