package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.Cycles;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.strategy.clauses.ClauseSearch;
import dev.seriate.solver.internal.strategy.guess.DryRun;
import dev.seriate.solver.internal.strategy.guess.Estimate;
import dev.seriate.solver.internal.strategy.guess.LocalSearch;
import dev.seriate.solver.internal.strategy.guess.Scheduler;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The steps of the default engine at one level: force, estimate, prune, schedule and search. Once
 * one of them decides, the later ones do nothing.
 */
final class Attempt {
  /** So few missed reads are mended by clauses sooner than a local search is set up. */
  private static final int FEW_MISSES = 40;

  private final NormalForm form;
  private final ForcedOrder forced;
  private final DryRun dryRun;
  private final Budget budget;
  private Graph graph;
  private State state;
  private boolean poorStart;
  private boolean mayRelax;
  private boolean mayUseWidth;
  private int mostRounds = Integer.MAX_VALUE;

  /** The best topological order so far; null before the first, and if the edges are cyclic. */
  private @Nullable Estimate estimate;

  /** Traces a refutation. */
  private Supplier<Conflict> conflict;

  private @Nullable LocalSearch local;
  private @Nullable ClauseSearch search;
  private @Nullable Outcome finished;

  /** Where an attempt stands. */
  enum State {
    OPEN,
    ORDERED,
    REFUTED
  }

  Attempt(NormalForm form, Level level, DryRun dryRun, Budget budget) {
    this(ForcedOrder.of(form, level), dryRun, budget);
  }

  private Attempt(ForcedOrder forced, DryRun dryRun, Budget budget) {
    this.forced = forced;
    form = forced.form();
    this.dryRun = dryRun;
    this.budget = budget;
    budget.report("ordering at the " + forced.level().longName() + " level");
    graph = Graph.of(forced);
    estimate = Estimate.best(form, graph, dryRun);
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
    mayRelax = prune && form.size() > LazyEngine.FEW_NODES;
    if (state == State.OPEN && form.blindWriteCount() <= form.size()) {
      int[] order = Scheduler.exactly(forced, graph, estimate().order(), budget);
      adopt(order == null ? estimate() : estimate().or(order, false, dryRun));
    }
    Band band = state == State.OPEN && prune ? Band.around(estimate(), forced) : null;
    if (band != null) {
      tryWithin(band);
    }
    return prune ? prune() : state;
  }

  /** Returns how many clauses or conflicts an attempt under a hint may take. */
  static long boundedEffort(NormalForm form) {
    return 50_000 + 20L * form.size();
  }

  /** Looks for an order within a band around the estimate. Finding none proves nothing. */
  private void tryWithin(Band band) {
    Attempt near = new Attempt(band.impose(estimate(), forced), dryRun, budget);
    near.prune();
    near.scheduleGreedily();
    // Without the band, sessions whose reads are ambiguous are slow even to prune.
    if (near.lost() || (near.state == State.REFUTED && estimate().balanced())) {
      tryShortcuts();
    }
    if (state != State.OPEN) {
      return;
    }
    near.moveLocally();
    if (near.search(boundedEffort(form)) == State.ORDERED) {
      finished = near.outcome();
      state = State.ORDERED;
    }
  }

  State prune() {
    if (state == State.OPEN) {
      Pruner pruner = pruner();
      if (pruner.prune()) {
        graph = pruner.graph();
        adopt(Estimate.of(pruner.order(), dryRun));
      } else {
        state = State.REFUTED;
        conflict = pruner::conflict;
      }
    }
    return state;
  }

  void limitPruning(int rounds) {
    mostRounds = rounds;
  }

  private Pruner pruner() {
    Pruner pruner =
        new Pruner(forced, graph, estimate == null ? new int[0] : estimate.order(), budget)
            .limitedTo(mostRounds);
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
    adopt(estimate().or(Objects.requireNonNull(graph.sort(transactions)), false, dryRun));
  }

  /** Does the rest after {@link #prepare}. The state stays open if the effort is not enough. */
  State finish(long effort) {
    scheduleGreedily();
    if (lost()) {
      tryShortcuts();
    }
    moveLocally();
    tryWidth(WidthShortcut.NARROW);
    return search(effort);
  }

  private void scheduleGreedily() {
    if (state == State.OPEN) {
      budget.report("scheduling");
      adopt(
          estimate()
              .or(Scheduler.nearly(forced, graph, estimate().order(), budget), false, dryRun));
    }
    poorStart = state == State.OPEN && estimate().misses() > form.size() / 50;
  }

  /** Returns whether so many reads are missed that the search may take very long. */
  private boolean lost() {
    return state == State.OPEN && estimate().misses() > form.size() / 4;
  }

  private void moveLocally() {
    if (state == State.OPEN && estimate().misses() > Math.max(FEW_MISSES, form.size() / 1000)) {
      adopt(estimate().or(local().run(500, Long.MAX_VALUE, budget), false, dryRun));
    }
  }

  /** Tries, once each, what may spare a long search. */
  private void tryShortcuts() {
    Conflict found = mayRelax ? Relaxation.refute(form, forced.level(), budget) : null;
    mayRelax = false;
    if (found != null) {
      state = State.REFUTED;
      conflict = () -> found;
    }
    tryWidth(WidthShortcut.FEW_SESSIONS);
  }

  private LocalSearch local() {
    if (local == null) {
      local = new LocalSearch(form, graph, estimate().order());
    }
    return local;
  }

  /** Lets this attempt take the bounded-width search where that looks cheaper. */
  Attempt allowingWidth(boolean allowed) {
    mayUseWidth = allowed;
    return this;
  }

  /** Tries the bounded-width search, once, if it suits. */
  private void tryWidth(WidthShortcut shortcut) {
    if (state == State.OPEN && mayUseWidth && shortcut.suits(form, forced.level())) {
      mayUseWidth = false;
      finished = shortcut.search(forced, graph, estimate().order(), budget);
      state = finished == null ? state : finished.order() == null ? State.REFUTED : State.ORDERED;
    }
  }

  /** Searches; the state stays open only if that takes more clauses or conflicts than allowed. */
  private State search(long effort) {
    if (state == State.OPEN) {
      ClauseSearch started = new ClauseSearch(forced, graph, estimate().order(), dryRun, budget);
      search = started;
      conflict = started::conflict;
      state =
          started
              .run(effort, poorStart, steps -> local().run(steps, steps, budget))
              .map(found -> found ? State.ORDERED : State.REFUTED)
              .orElse(State.OPEN);
    }
    return state;
  }

  Outcome outcome() {
    if (finished != null) {
      return finished;
    }
    Outcome outcome =
        state == State.ORDERED
            ? Outcome.ordered(
                Engine.LAZY,
                forced.withoutInstants(search == null ? estimate().order() : search.order()))
            : Outcome.refuted(Engine.LAZY, conflict.get());
    finished = search == null ? outcome : search.count(outcome);
    return finished;
  }
}
