package dev.seriate.solver.internal.search.merge;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a serial order by merging the sessions, last transaction first. It is a heuristic: it
 * may give up, and it never refutes.
 *
 * <p>Going backwards, every transaction already placed has said which values it needs. Suppose that
 * the order so far starts with a read of x = 1. A session whose last transaction writes x = 2 must
 * then wait until some writer of x = 1 has been placed. So only the transactions near the sessions'
 * ends are ever looked at, and the work stays in the processor's cache however long the history is.
 *
 * <p>A session's last unplaced transaction, its <em>head</em>, is placed once it {@link
 * WaitForGraph waits} for nobody. Many waits are guesses, so the heads can deadlock. Then either a
 * guess on the cycle is wrong, or one that was {@link DecisionTrail dropped earlier} was right. The
 * search drops the lightest guess or backtracks, whichever is cheaper, and each reversal makes the
 * next one dearer.
 */
public final class SessionMerge {
  /**
   * The most sessions that are merged. Each sweep visits them all, and the window grows with them.
   */
  private static final int MOST_SESSIONS = 200;

  /** The weight, for each session, that a guess gains when dropping it has led to a dead end. */
  private static final int PENALTY_PER_SESSION = 4;

  /**
   * The deadlocks and undone steps allowed for each transaction placed. With more, pruning is
   * faster.
   */
  private static final int WASTE_PER_STEP = 2;

  /** One deadlock or undone step for so many transactions is allowed before any progress. */
  private static final int NODES_PER_FREE_WASTE = 20;

  /** After so many backtracks with no progress, the search restarts with fresh weights. */
  private static final int MOST_BACKTRACKS = 40;

  /**
   * A dead end that survives so many restarts is most likely a violation, so the search gives up.
   */
  private static final int MOST_RESTARTS = 8;

  private final SessionQueues queues;
  private final Contention contention;
  private final Tuning tuning;
  private final WeightAdjustments adjustments;
  private final Suffix suffix;
  private final WaitForGraph waits;
  private final DecisionTrail trail;
  private final WritesBeyondWindow far;

  /** The weight that a guess gains each time that the search backtracks to it. */
  private final int penalty;

  /**
   * By session: the share of a turn that it has saved up, and what it gains in each sweep. Longer
   * sessions gain more.
   */
  private final float[] credits;

  private final float[] earnings;

  private int longest;
  private int backtracks;

  /** The restarts since the suffix last got well past a dead end, and where that is. */
  private int restarts;

  private int deadEnd;

  /** The deadlocks resolved and the steps undone. */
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
    penalty = tuning.of(PENALTY_PER_SESSION) * queues.sessions;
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
                  + queues.size() / tuning.of(NODES_PER_FREE_WASTE)
          || ((!onward || backtracks > tuning.of(MOST_BACKTRACKS)) && !restart())) {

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
   * Breaks a deadlock, or a wait for a value that nobody in the window writes. Returns false if
   * nothing can.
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
   * Returns the session with the lightest wait. A wait for a reader is first weighed against the
   * writes beyond the window, since dropping it wrongly shows only much later.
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

  /** Backtracks when all is placed, but the first read of a key does not see its initial value. */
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

  /** Backs away from a dead end, further each time, and adds noise so as to take another way. */
  private boolean restart() {
    deadEnd = restarts++ == 0 ? longest : deadEnd;

    int step = Math.max(0, Math.min(suffix.size, deadEnd - restarts * contention.horizon / 2));
    if (restarts > tuning.of(MOST_RESTARTS) || !suffix.canReturnTo(step)) {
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
