package dev.seriate.solver.internal.search.merge;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Merges the sessions into a serial order from the back. That way every later reader has already
 * said what it needs, so only the transactions near the heads can be in doubt, and the work stays
 * in the processor's cache however long the history is.
 *
 * <p>A head goes when it has no {@link WaitForGraph wait}. Where heads wait in a cycle, one of the
 * guesses is wrong, or else one that was {@link DecisionTrail dropped} before was right. The
 * cheaper explanation is taken, and costs more the next time.
 */
public final class SessionMerge {
  /** Beyond so many, a vector over the sessions is larger than that window. */
  private static final int MOST_SESSIONS = 200;

  /** What a change of mind adds to the cost of the next. */
  private static final int PENALTY_TURNS = 4;

  /** With more cycles and steps taken back, pruning is faster. */
  private static final int WASTE_PER_STEP = 2;

  /** The allowance at the start. */
  private static final int NODES_PER_WASTE = 20;

  /** After so many with no progress, the adjustments have gone astray. */
  private static final int SETBACKS = 40;

  /** A dead end that survives so many is most likely a violation. */
  private static final int RESTARTS = 8;

  private final SessionQueues queues;
  private final Contention contention;
  private final Tuning tuning;
  private final WeightAdjustments adjustments;
  private final Suffix suffix;
  private final WaitForGraph waits;
  private final DecisionTrail trail;
  private final WritesBeyondWindow far;

  /** What each change of mind adds to the cost of the next. */
  private final int penalty;

  /** By session: how much of a turn it has earned, and how much it earns in a sweep. */
  private final float[] credits;

  private final float[] earnings;

  private int longest;
  private int backtracks;

  /** The restarts since the suffix last got well past a dead end, and where that is. */
  private int restarts;

  private int deadEnd;

  /** The cycles resolved and the steps taken back. */
  private long wasted;

  private SessionMerge(SessionQueues queues, Contention contention, Tuning tuning) {
    this.queues = queues;
    this.contention = contention;
    this.tuning = tuning;
    adjustments = new WeightAdjustments(queues.size());
    Window window = new Window(queues, contention.depth);
    suffix = new Suffix(queues, window);
    waits = new WaitForGraph(queues, window, suffix, contention, adjustments, tuning);
    trail = new DecisionTrail(queues, window, suffix, contention, adjustments);
    far = new WritesBeyondWindow(queues, contention.counts);
    penalty = tuning.of(PENALTY_TURNS) * queues.sessions;
    credits = new float[queues.sessions];
    earnings = new float[queues.sessions];
    float fastest = Float.MAX_VALUE;
    for (float pace : queues.paces) {
      fastest = Math.min(fastest, pace);
    }
    for (int session = 0; session < earnings.length; session++) {
      earnings[session] = fastest / queues.paces[session];
    }
  }

  /**
   * Returns an order in which the external reads see their values, or null if it finds none soon.
   */
  public static int @Nullable [] of(Recording history, Budget budget) {
    int sessions = history.sessions().size();
    if (sessions == 0
        || sessions > budget.tuning().of(MOST_SESSIONS)
        || history.hasLists()
        || history.absences().size() > 0) {
      return null;
    }
    SessionQueues queues = new SessionQueues(history);
    if (queues.size() < history.committed()) {
      return null;
    }
    Contention contention = new Contention(queues, budget.tuning());
    return contention.explainsReads()
        ? new SessionMerge(queues, contention, budget.tuning()).run(budget)
        : null;
  }

  private int @Nullable [] run(Budget budget) {
    for (int round = 0; ; round++) {
      int unmet = suffix.size < queues.size() ? -1 : suffix.unmetNeed();
      if (unmet < 0 && suffix.size == queues.size()) {

        return suffix.order();
      }
      boolean onward = unmet < 0 ? sweep() : backtrackFromInitial(unmet);
      if (wasted
              > (long) tuning.of(WASTE_PER_STEP) * longest
                  + queues.size() / tuning.of(NODES_PER_WASTE)
          || ((!onward || backtracks > tuning.of(SETBACKS)) && !restart())) {

        return null;
      }
      if ((round & 0xFF) == 0) {
        budget.check();
      }
    }
  }

  /** Gives each session a turn at its own pace. Returns false if there is no way on. */
  private boolean sweep() {
    boolean anyFree = false;
    int stuck = -1;
    for (int session = 0; session < credits.length; session++) {
      if (queues.isEmpty(session)) {
        continue;
      } else if (waits.stands(session)) {
        stuck = stuck < 0 || waits.of[session].session < 0 ? session : stuck;
        continue;
      }
      anyFree = true;
      credits[session] += earnings[session];
      if (credits[session] >= 1 && !turn(session)) {
        return false;
      }
    }
    for (int hops = 0; !anyFree && waits.of[stuck].session >= 0 && hops < credits.length; hops++) {
      stuck = waits.of[stuck].session;
    }
    return anyFree || resolve(stuck);
  }

  private boolean turn(int session) {
    if (waits.find(session)) {
      credits[session] = 1;
      return !isOnCycle(session) || resolve(session);
    }
    credits[session]--;
    suffix.take(session);
    if (suffix.size > longest) {
      longest = suffix.size;
      backtracks = 0;
      if (restarts > 0 && longest > deadEnd + contention.horizon / 4) {
        restarts = 0;
        adjustments.stopNoise();
      }
    }
    return true;
  }

  private boolean isOnCycle(int session) {
    int at = waits.of[session].session;
    for (int hops = 0; at >= 0 && at != session && hops < queues.sessions; hops++) {
      at = waits.stands(at) ? waits.of[at].session : -1;
    }
    return at == session;
  }

  /**
   * Ends a cycle of waits, or a wait for a need that nobody near can meet. False if nothing can.
   */
  private boolean resolve(int session) {
    IntArrayList cycle = IntArrayList.of(session);
    for (int at = waits.of[session].session; at >= 0 && at != session; at = waits.of[at].session) {
      cycle.add(at);
    }
    int lightest = lightest(cycle);
    WaitForGraph.Wait wait = waits.of[lightest];
    DecisionTrail.Decision culprit = null;
    for (int i = 0; i < cycle.size(); i++) {
      int member = cycle.getInt(i);
      culprit =
          trail.cheaper(
              culprit,
              trail.culprit(
                  queues.heads[member], waits.of[member], wait.weight > contention.horizon / 2));
    }
    wasted++;
    int head = queues.heads[lightest];
    if (culprit != null && culprit.cost() + penalty < wait.weight) {
      reverse(culprit);
      return true;
    } else if (wait.weight == WaitForGraph.CERTAIN) {
      return false;
    } else if (wait.kind == WaitForGraph.Kind.NEED) {
      adjustments.set(head, ~wait.place, adjustments.get(head, ~wait.place) + penalty);
      backtracks++;
    } else {
      trail.drop(head, wait);
    }
    wait.weight = WaitForGraph.FREE;
    return true;
  }

  /**
   * Looks beyond the window before it lets a source go ahead of a reader, since that shows late.
   */
  private int lightest(IntArrayList cycle) {
    while (true) {
      int lightest = cycle.getInt(0);
      for (int i = 1; i < cycle.size(); i++) {
        lightest =
            waits.of[cycle.getInt(i)].weight < waits.of[lightest].weight
                ? cycle.getInt(i)
                : lightest;
      }
      WaitForGraph.Wait wait = waits.of[lightest];
      if (wait.kind != WaitForGraph.Kind.READER || !wait.unsourced) {
        return lightest;
      }
      wait.unsourced = false;
      wait.weight +=
          far.weightOfOtherSource(queues.heads[lightest], wait.place, wait.key, wait.version);
    }
  }

  /** Deals with a need that the whole order leaves to t0, which does not meet it. */
  private boolean backtrackFromInitial(int key) {
    WaitForGraph.Wait wait = new WaitForGraph.Wait();
    wait.set(WaitForGraph.CERTAIN, WaitForGraph.Kind.NEED, key, suffix.needs[key]);
    DecisionTrail.Decision culprit = trail.culprit(-1, wait, true);
    if (culprit != null) {
      reverse(culprit);
    }
    return culprit != null;
  }

  private void reverse(DecisionTrail.Decision culprit) {
    backtracks++;
    returnTo(culprit.step());
    adjustments.set(culprit.place(), culprit.other(), culprit.adjustment() + penalty);
  }

  /** Goes back further each time, and comes at the dead end afresh by a slightly different way. */
  private boolean restart() {
    deadEnd = restarts++ == 0 ? longest : deadEnd;

    int step = Math.max(0, Math.min(suffix.size, deadEnd - restarts * contention.horizon / 2));
    if (restarts > tuning.of(RESTARTS) || !suffix.canReturnTo(step)) {
      return false;
    }
    returnTo(step);
    adjustments.restart(penalty / 2);
    backtracks = 0;
    return true;
  }

  private void returnTo(int step) {
    wasted += suffix.size - step;
    trail.returnTo(step);
    waits.clear();
  }
}
