package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Contradictions;
import dev.seriate.solver.internal.search.guess.DryRun;
import dev.seriate.solver.internal.search.guess.Estimate;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.solver.internal.search.weak.WeakSearch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A question, and what the strategies have made of it so far: forced edges, and the best order. */
final class Problem {
  /** With more reads of one source, C-rule ties sessions better than a pace. */
  private static final int READS_PER_PLAIN_READ = 20;

  /** An order is a poor start if it breaks more than one read for so many transactions. */
  private static final int NODES_PER_MISS_IF_POOR = 50;

  /** With more than one broken read for so few transactions, the search may take very long. */
  private static final int NODES_PER_MISS_IF_LOST = 4;

  /** The fewest rounds of pruning, where a stronger level will give a better start. */
  private static final int LEAST_ROUNDS = 5;

  /** The most rounds of pruning times transactions, in that case. */
  private static final int HINTED_WORK = 500_000;

  /** Why a problem is posed, which limits the strategies worth trying. */
  enum Role {
    ASKED,
    /** A strategy poses it, with fewer reads or for a good start. */
    VARIANT,
    /** Its forced order holds a guess. */
    GUESS
  }

  private final Search search;
  private final Question question;
  private final Role role;
  private @Nullable WeakSearch weak;
  private @Nullable DryRun dryRun;
  private @Nullable ForcedOrder forced;
  private @Nullable Graph graph;
  private @Nullable Estimate estimate;

  private boolean pruned;
  private boolean lost;
  private boolean poorStart;
  private int round;

  Problem(Search search, Question question, Role role) {
    this.search = search;
    this.question = question;
    this.role = role;
  }

  /** Poses the same question with a forced order that is given. */
  Problem given(ForcedOrder order, Role other) {
    Problem problem = new Problem(search, question, other);
    problem.forced = order;
    return problem;
  }

  Search search() {
    return search;
  }

  Question question() {
    return question;
  }

  Level level() {
    return question.level();
  }

  Recording history() {
    return search.history();
  }

  boolean prunes() {
    return search.prunes();
  }

  boolean isWeak() {
    return question.isWeak();
  }

  /** Returns whether a serial order of the normal form is what it asks for. */
  boolean isSerial() {
    return question.demandsSerialOrder() && !search.lacksMisses();
  }

  boolean lacksMisses() {
    return question.demandsSerialOrder() && search.lacksMisses();
  }

  WeakSearch weak() {
    if (weak == null) {
      weak = new WeakSearch(task(), question.isolation());
    }
    return weak;
  }

  Task task() {
    return new Task(form(), level(), prunes(), budget(), search.notes());
  }

  Role role() {
    return role;
  }

  NormalForm form() {
    return search.form();
  }

  Budget budget() {
    return search.budget();
  }

  Tuning tuning() {
    return budget().tuning();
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
    budget().report("ordering at the " + Question.levelName(level()) + " level");
    forced = forced != null ? forced : ForcedOrder.of(form(), level());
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
