package dev.seriate.solver.internal.search;

import dev.seriate.solver.internal.search.clauses.CycleSearch;
import dev.seriate.solver.internal.search.task.Outcome;
import org.jspecify.annotations.Nullable;

/** The search for hard histories whose choices are few enough to state at once. */
final class ShortCycles implements Strategy {
  private final Problem problem;
  private final @Nullable CycleSearch search;

  ShortCycles(Problem problem) {
    this.problem = problem;
    search =
        CycleSearch.of(
            problem.forced(), problem.graph(), problem.estimate().order(), problem.budget());
  }

  /**
   * Most histories end in the first round, so only one that guessing got nowhere with starts then.
   */
  static boolean applies(Problem problem) {
    return problem.role() != Problem.Role.GUESS
        && (problem.round() > 0 || problem.hasPoorStart())
        && CycleSearch.suits(problem.forced(), problem.tuning());
  }

  @Override
  public Outcome advance(long effort) {
    if (search == null) {
      return Outcome.Open.SPENT;
    }
    Outcome outcome = search.run(effort);
    if (!(outcome instanceof Outcome.Open)) {
      search.count(problem.search().notes());
    }
    return outcome;
  }
}
