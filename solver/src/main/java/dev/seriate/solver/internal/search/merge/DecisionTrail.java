package dev.seriate.solver.internal.search.merge;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The guesses that were dropped on the way to the present suffix, in order. At a dead end it names
 * the one that is most likely at fault, so that the search can backtrack straight to it.
 *
 * <p>For example, a writer of x = 1 did not wait for a reader of x = 1, which was taken to have
 * another source. If that reader is later stuck for want of one, that decision is the culprit.
 */
final class DecisionTrail {
  private final SessionQueues queues;
  private final Window window;
  private final Suffix suffix;
  private final Contention contention;
  private final WeightAdjustments adjustments;

  private final List<Decision> all = new ArrayList<>();
  private final @Nullable Decision[] latestOfKey;

  /**
   * The decision, at some step, that the transaction at {@code place} does not wait for {@code
   * other}.
   *
   * @param weight that of the dropped guess, its adjustment included
   * @param earlier the previous decision about the same key
   */
  record Decision(
      int step,
      int place,
      int other,
      int key,
      boolean ofReader,
      int weight,
      int adjustment,
      @Nullable Decision earlier) {
    /** Returns the cost of reversing this decision, which grows each time that is tried. */
    long cost() {
      return 2L * adjustment - weight;
    }
  }

  DecisionTrail(
      SessionQueues queues,
      Window window,
      Suffix suffix,
      Contention contention,
      WeightAdjustments adjustments) {
    this.queues = queues;
    this.window = window;
    this.suffix = suffix;
    this.contention = contention;
    this.adjustments = adjustments;
    latestOfKey = new Decision[queues.history.keys().size()];
  }

  void drop(int place, WaitForGraph.Wait wait) {
    Decision decision =
        new Decision(
            suffix.size,
            place,
            wait.place,
            wait.key,
            wait.kind == WaitForGraph.Kind.READER,
            wait.weight,
            adjustments.get(place, wait.place),
            latestOfKey[wait.key]);
    all.add(decision);
    latestOfKey[wait.key] = decision;
    adjustments.set(place, wait.place, WeightAdjustments.DROPPED);
  }

  /** Undoes the steps from one on, and the decisions made at them. */
  void returnTo(int step) {
    suffix.returnTo(step);
    while (!all.isEmpty() && all.get(all.size() - 1).step >= step) {
      Decision decision = all.remove(all.size() - 1);
      adjustments.set(decision.place, decision.other, decision.adjustment);
      latestOfKey[decision.key] = decision.earlier;
    }
  }

  /**
   * Returns the cheapest choice that may have led to a head's wait, or null.
   *
   * @param head the place that waits, or -1 for t0
   * @param thorough whether to search the suffix for a source that went too soon
   */
  @Nullable Decision culprit(int head, WaitForGraph.Wait wait, boolean thorough) {
    boolean need = wait.kind == WaitForGraph.Kind.NEED;
    if (!need && wait.kind != WaitForGraph.Kind.WRITER) {
      return null;
    }
    int step = need ? suffix.neededSince[wait.key] : suffix.size;
    int reader = need ? suffix.steps[step] : head;
    Decision early = null;
    Decision passed = null;
    for (Decision decision = latestOfKey[wait.key];
        decision != null && decision.step > step - contention.depth;
        decision = decision.earlier) {
      if (decision.ofReader && decision.other == reader && queues.isTaken(decision.place)) {
        early = cheaper(early, decision);
      } else if (need
          && !decision.ofReader
          && queues.isTaken(decision.place)
          && !queues.isTaken(decision.other)) {
        passed = cheaper(passed, decision);
      }
    }
    if (passed == null && need && head >= 0) {
      passed = implicitDecision(step, writerAt(head, wait.key), suffix.size, wait.key);
    }
    return cheaper(passed, early == null && thorough ? earlySource(reader, step, wait) : early);
  }

  /** Returns the head if it writes a key, and else its likeliest source. */
  private int writerAt(int head, int key) {
    int source =
        queues.version(head, key, true) >= 0
            ? 0
            : window.nearestWrite(key, queues.version(head, key, false), head);
    return source == 0 ? head : window.accesses[source + Window.PLACE];
  }

  private @Nullable Decision earlySource(int reader, int step, WaitForGraph.Wait wait) {
    for (int at = step - 1; at >= Math.max(0, step - contention.depth); at--) {
      if (suffix.mayWrite(at, wait.key)
          && queues.version(suffix.steps[at], wait.key, true) == wait.version
          && queues.session(suffix.steps[at]) != queues.session(reader)) {
        return implicitDecision(at, reader, step, wait.key);
      }
    }
    return null;
  }

  /**
   * Returns the decision that was made by never considering a wait, because the two transactions
   * were far apart. The further apart, the dearer it is to reverse.
   */
  private Decision implicitDecision(int step, int other, int otherStep, int key) {
    int adjustment = Math.max(0, adjustments.get(suffix.steps[step], other));
    return new Decision(
        step,
        suffix.steps[step],
        other,
        key,
        false,
        adjustment - contention.horizon / 2 - (otherStep - step),
        adjustment,
        null);
  }

  /** Returns the cheaper of two decisions, leaving out any that is too old to undo. */
  @Nullable Decision cheaper(@Nullable Decision best, @Nullable Decision other) {
    Decision first = best != null && suffix.canReturnTo(best.step) ? best : null;
    return other != null
            && suffix.canReturnTo(other.step)
            && (first == null || other.cost() < first.cost())
        ? other
        : first;
  }
}
