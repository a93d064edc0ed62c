package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.width.WidthEngine;

/** Gives the bounded-width search one turn, where its states are likely to be few. */
final class ByWidth implements Strategy {
  private final Problem problem;
  private final boolean onlyIfBounded;

  ByWidth(Problem problem, boolean onlyIfBounded) {
    this.problem = problem;
    this.onlyIfBounded = onlyIfBounded;
  }

  /** Repeated values void the bound on states. */
  static boolean isNarrow(Problem problem) {
    return problem.mayUseWidth()
        && problem.form().size() <= problem.tuning().width().narrowNodes()
        && !problem.form().hasAmbiguousReads();
  }

  static boolean hasFewSessions(Problem problem) {
    Tuning.Width tuning = problem.tuning().width();
    int sessions =
        problem.task().level().includes(Level.SESSION)
            ? problem.form().history().sessions().size()
            : 0;
    return problem.mayUseWidth()
        && problem.isLost()
        && problem.form().size() <= tuning.fewSessionsNodes()
        && sessions > 0
        && sessions <= tuning.fewSessions()
        && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Graph graph = problem.graph();
    ChainPartition chains = ChainPartition.of(graph, graph.nodeCount(), problem.budget());
    return onlyIfBounded && chains.stateBound() > problem.tuning().width().narrowStates()
        ? Outcome.Open.SPENT
        : WidthEngine.searchBriefly(
            problem.task(), problem.forced(), graph, problem.estimate().order(), chains);
  }
}
