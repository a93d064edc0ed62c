package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.width.WidthEngine;
import org.jspecify.annotations.Nullable;

/** The cases in which the automatic engine tries the bounded-width search. */
enum WidthShortcut {
  /** At most a million states at worst, where that search keeps pace with Sat4j. */
  NARROW(1e6),

  /** With few sessions, the values read often leave it few choices, whatever its bound. */
  FEW_SESSIONS(Double.POSITIVE_INFINITY);

  private final double mostStates;

  WidthShortcut(double mostStates) {
    this.mostStates = mostStates;
  }

  /** Finding the chains must itself stay cheap, and repeated values void the bound on states. */
  boolean suits(NormalForm form, Level level) {
    int sessions = level.includes(Level.SESSION) ? form.history().sessions().size() : 0;
    return this == NARROW
        ? form.size() <= 2_000 && !form.hasRepeatedValues()
        : form.size() <= 20_000 && sessions > 0 && sessions <= 12 && form.hasRepeatedValues();
  }

  /** Returns the outcome, or null if the search would be long. */
  @Nullable Outcome search(ForcedOrder forced, Graph graph, int[] preferred, Budget budget) {
    ChainPartition chains = ChainPartition.of(graph, graph.nodeCount(), budget);
    return chains.stateBound() <= mostStates
        ? WidthEngine.searchBriefly(forced, graph, preferred, chains, budget)
        : null;
  }
}
