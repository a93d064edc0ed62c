package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.solver.internal.proof.Contradictions;
import dev.seriate.solver.internal.search.guess.DryRun;
import dev.seriate.solver.internal.search.guess.Estimate;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A task, and what the strategies have made of it so far: forced edges, and the best order. */
final class Problem {
  /** With more reads of one source, C-rule ties sessions better than a pace. */
  private static final int READS_PER_PLAIN_READ = 20;

  /** An order that misses more reads is far from any serial one. */
  private static final int NODES_PER_MISS_IF_POOR = 50;

  /** With more misses still, the search may take very long. */
  private static final int NODES_PER_MISS_IF_LOST = 4;

  /** However large the history then is. */
  private static final int LEAST_ROUNDS = 5;

  /** Rounds times transactions, where a stronger level will give a better start. */
  private static final int HINTED_WORK = 500_000;

  /** Why a problem is posed, which limits the strategies worth trying. */
  enum Role {
    ASKED,
    /** A strategy poses it: at a stronger level, or with fewer reads. */
    VARIANT,
    /** Its forced order holds a guess. */
    GUESS
  }

  private final Task task;
  private final Role role;
  private final boolean byWidth;
  private @Nullable DryRun dryRun;
  private @Nullable ForcedOrder forced;
  private @Nullable Graph graph;
  private @Nullable Estimate estimate;

  private boolean pruned;
  private boolean lost;
  private boolean poorStart;
  private int round;

  private Problem(Task task, Role role, boolean byWidth, @Nullable ForcedOrder forced) {
    this.task = task;
    this.role = role;
    this.byWidth = byWidth;
    this.forced = forced;
  }

  static Problem asked(Task task, boolean byWidth) {
    return new Problem(task, Role.ASKED, byWidth, null);
  }

  /** Poses a problem whose forced order is given. */
  static Problem of(Task task, Role role, ForcedOrder forced) {
    return new Problem(task, role, false, forced);
  }

  Problem variant(Task other) {
    return new Problem(other, Role.VARIANT, byWidth, null);
  }

  Task task() {
    return task;
  }

  Role role() {
    return role;
  }

  boolean mayUseWidth() {
    return byWidth;
  }

  NormalForm form() {
    return task.form();
  }

  Budget budget() {
    return task.budget();
  }

  Tuning tuning() {
    return task.budget().tuning();
  }

  DryRun dryRun() {
    if (dryRun == null) {
      dryRun = new DryRun(form());
    }
    return dryRun;
  }

  ForcedOrder forced() {
    return Objects.requireNonNull(forced);
  }

  /** Returns edges whose transitive closure is the forced order. */
  Graph graph() {
    return Objects.requireNonNull(graph);
  }

  /** Returns the best topological order so far. */
  Estimate estimate() {
    return Objects.requireNonNull(estimate);
  }

  /** Returns whether too few reads have one source for C-rule to tie the sessions together. */
  boolean isMostlyAmbiguous() {
    int reads = form().readCount();
    long weight = tuning().of(READS_PER_PLAIN_READ);
    int plain = 0;
    for (int read = 0; read < reads && weight * plain < reads; read++) {
      plain += forced().source(read) == ForcedOrder.AMBIGUOUS ? 0 : 1;
    }
    return weight * plain < reads;
  }

  boolean isPruned() {
    return pruned;
  }

  /** Returns whether the guesses got nowhere, so that a search may take very long. */
  boolean isLost() {
    return lost;
  }

  void markLost() {
    lost = true;
  }

  /** Returns whether scheduling ended far from any serial order. */
  boolean hasPoorStart() {
    return poorStart;
  }

  /** Takes the best order so far as all that guessing will give. */
  void judgeStart() {
    poorStart = estimate().misses() > form().size() / tuning().of(NODES_PER_MISS_IF_POOR);
    lost |= estimate().misses() > form().size() / tuning().of(NODES_PER_MISS_IF_LOST);
  }

  int round() {
    return round;
  }

  void endRound() {
    round++;
  }

  /**
   * Takes the edges of C-rule and the level, and estimates an order. This comes before the rest.
   */
  Outcome force() {
    budget().report("ordering at the " + task.level().longName() + " level");
    forced = forced != null ? forced : ForcedOrder.of(form(), task.level());
    graph = Graph.of(forced);
    Estimate first = Estimate.best(form(), graph, dryRun());
    return first == null
        ? new Outcome.Refuted(() -> Contradictions.ofCycle(forced(), graph(), budget()))
        : adopt(first);
  }

  Outcome prune() {
    // A stronger level will give a better start than many more rounds would.
    Tuning limits = tuning();
    return prune(
        StrongerLevel.anyHelps(this)
            ? Math.max(limits.of(LEAST_ROUNDS), limits.of(HINTED_WORK) / form().history().size())
            : Integer.MAX_VALUE);
  }

  Outcome prune(int mostRounds) {
    Pruner pruner = pruner().limitedTo(mostRounds);
    pruned = true;
    if (!pruner.prune()) {
      return new Outcome.Refuted(() -> Contradictions.ofPruning(forced(), pruner, budget()));
    }
    graph = pruner.graph();
    return adopt(Estimate.of(pruner.order(), dryRun()));
  }

  Pruner pruner() {
    Pruner pruner =
        new Pruner(forced(), graph(), estimate == null ? new int[0] : estimate.order(), budget());
    return estimate == null || estimate.balanced() ? pruner.rebalancing() : pruner;
  }

  /**
   * Keeps a topological order if it misses fewer reads. The outcome is spent unless it is serial.
   */
  Outcome consider(int[] order) {
    return adopt(estimate().or(order, false, dryRun()));
  }

  private Outcome adopt(Estimate better) {
    estimate = better;
    return better.misses() == 0 ? Outcome.Ordered.of(forced(), better.order()) : Outcome.Open.SPENT;
  }
}
