package dev.seriate.solver.internal.lazy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.ChainPartition;
import dev.seriate.encodings.internal.Conflict;
import dev.seriate.encodings.internal.Cycles;
import dev.seriate.encodings.internal.ForcedOrder;
import dev.seriate.encodings.internal.Graph;
import dev.seriate.encodings.internal.Pruner;
import dev.seriate.history.Level;
import dev.seriate.history.internal.NormalForm;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.width.WidthEngine;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The steps of the default engine at one level: force, estimate, prune, schedule and search. Once
 * one of them decides, the later ones do nothing.
 */
final class Attempt {
  private final NormalForm form;
  private final ForcedOrder forced;
  private final Trial trial;
  private final Budget budget;
  private Graph graph;
  private State state = State.OPEN;

  /** The best topological order so far; null before the first, and if the edges are cyclic. */
  private @Nullable Estimate estimate;

  /** Traces a refutation. A hint that fails never needs that. */
  private Supplier<Conflict> conflict;

  private @Nullable Search search;
  private @Nullable Outcome byWidth;

  /** Where an attempt stands. */
  enum State {
    OPEN,
    ORDERED,
    REFUTED
  }

  Attempt(NormalForm form, Level level, Trial trial, Budget budget) {
    this.form = form;
    this.trial = trial;
    this.budget = budget;
    budget.report("ordering at the " + level.longName() + " level");
    forced = ForcedOrder.of(form, level);
    graph = Graph.of(forced);
    estimate = Estimate.best(form, graph, trial);
    conflict = () -> Cycles.conflict(forced, graph, budget);
    state = estimate == null ? State.REFUTED : estimate.misses() == 0 ? State.ORDERED : State.OPEN;
  }

  State state() {
    return state;
  }

  private Estimate estimate() {
    return Objects.requireNonNull(estimate);
  }

  private void adopt(Estimate better) {
    estimate = better;
    state = better.misses() == 0 ? State.ORDERED : State.OPEN;
  }

  /** Does all that comes before the search proper. */
  State prepare(boolean prune) {
    if (state == State.OPEN && form.blindWriteCount() <= form.size()) {
      int[] order = Scheduler.exactly(forced, graph, estimate().order(), budget);
      adopt(order == null ? estimate() : estimate().or(order, false, trial));
    }
    if (state == State.OPEN && prune) {
      Pruner pruner = pruner();
      if (pruner.prune()) {
        graph = pruner.graph();
        adopt(Estimate.of(pruner.order(), trial));
      } else {
        state = State.REFUTED;
        conflict = pruner::conflict;
      }
    }
    return state;
  }

  private Pruner pruner() {
    Pruner pruner =
        new Pruner(forced, graph, estimate == null ? new int[0] : estimate.order(), budget);
    return estimate == null || estimate.balanced() ? pruner.rebalancing() : pruner;
  }

  /** Returns an order of the transactions that nearly satisfies a level that may fail. */
  int[] approximate() {
    Pruner pruner = pruner();
    return pruner.pruneLeniently()
        ? forced.withoutInstants(Scheduler.nearly(forced, pruner.graph(), pruner.order(), budget))
        : new int[0];
  }

  /** Starts from another order of the transactions, if it misses fewer reads. */
  void consider(int[] transactions) {
    adopt(estimate().or(Objects.requireNonNull(graph.sort(transactions)), false, trial));
  }

  void schedule() {
    if (state == State.OPEN) {
      budget.report("scheduling");
      adopt(
          estimate().or(Scheduler.nearly(forced, graph, estimate().order(), budget), false, trial));
    }
  }

  /** Decides by the bounded-width search if its state space is at most so large. */
  void searchIfNarrow(double mostStates) {
    // Finding the chains must itself stay cheap, and repeated values void the bound.
    if (state == State.OPEN && form.size() <= 2_000 && !form.hasRepeatedValues()) {
      ChainPartition chains = ChainPartition.of(graph, graph.nodeCount(), budget);
      if (chains.stateBound() <= mostStates) {
        byWidth = WidthEngine.search(forced, graph, estimate().order(), chains, budget);
        state = byWidth.order() == null ? State.REFUTED : State.ORDERED;
      }
    }
  }

  /** Searches; the state stays open only if that takes more clauses or conflicts than allowed. */
  State search(long effort) {
    if (state == State.OPEN) {
      Search started = new Search(forced, graph, estimate().order(), trial, budget);
      search = started;
      conflict = started::conflict;
      state =
          started
              .run(effort)
              .map(found -> found ? State.ORDERED : State.REFUTED)
              .orElse(State.OPEN);
    }
    return state;
  }

  Outcome outcome() {
    if (byWidth != null) {
      return byWidth;
    }
    Outcome outcome =
        state == State.ORDERED
            ? Outcome.ordered(
                Engine.LAZY,
                forced.withoutInstants(search == null ? estimate().order() : search.order()))
            : Outcome.refuted(Engine.LAZY, conflict.get());
    return search == null ? outcome : search.count(outcome);
  }
}
