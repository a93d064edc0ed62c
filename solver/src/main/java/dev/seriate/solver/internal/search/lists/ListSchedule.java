package dev.seriate.solver.internal.search.lists;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.encodings.internal.normal.ListOrders;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Places the transactions of a history of lists, each as soon as nothing else must precede it. The
 * reads show every version order, so no step is ever undone and no graph is needed. An order that
 * it finds is valid, and where it is stuck there is a cycle.
 */
public final class ListSchedule {
  /** With fewer committed transactions the general engine is fast enough. */
  private static final int LEAST_TRANSACTIONS = 500;

  /**
   * The schedule gives up after this many tries for each transaction that has arrived. The arrivals
   * are then far from a valid order, and a graph is faster.
   */
  private static final int TRIES_PER_TRANSACTION = 16;

  /**
   * The schedule gives up when more transactions than this wait. That is far more than run at once,
   * so they are probably on or behind a cycle.
   */
  private static final int MOST_WAITING = 4_096;

  private static final int NONE = -1;

  private final Recording history;
  private final HistoryIndex index;
  private final ListOrders lists;
  private final Level level;
  private final boolean split;

  /** The transactions that took effect, by their ends; an unknown one by its start. */
  private final int[] arrivals;

  /** By transaction: the committed one before it in its session, or -1. */
  private final int[] previous;

  /** By key, the version that it holds. Appends that no read shows leave that as it is. */
  private final int[] held;

  /** By version, how many reads of it are yet to be made. */
  private final int[] readers;

  /** Linked lists of waiters, plus one: for each version, and after those for each session. */
  private final int[] firstWaiter;

  private final int[] nextWaiter;
  private final boolean[] hasRead;
  private final boolean[] placed;
  private final IntArrayList ready = new IntArrayList();

  /** The transactions that wait because they started after the end of one that is not placed. */
  private final IntHeapPriorityQueue early;

  private final int[] order;
  private int size;
  private int arrived;

  /** The first committed arrival that is not placed, and its end where time binds. */
  private int oldest;

  private long now;

  private ListSchedule(HistoryIndex index, Level level, boolean split) {
    this.index = index;
    history = index.history();
    this.level = level;
    this.split = split;
    lists = index.lists();
    readers = new int[history.versions().size()];
    previous = new int[history.size()];
    arrivals = arrivals();
    held = new int[history.keys().size()];
    for (int key = 0; key < held.length; key++) {
      held[key] = history.initialVersion(key);
    }
    firstWaiter = new int[readers.length + history.sessions().size()];
    nextWaiter = new int[history.size()];
    hasRead = new boolean[history.size()];
    placed = new boolean[history.size()];
    early = new IntHeapPriorityQueue((a, b) -> Long.compare(history.start(a), history.start(b)));
    order = new int[arrivals.length];
  }

  /** Returns whether a history is long enough, and changes nothing but by appends. */
  public static boolean suits(Recording history, Tuning tuning) {
    boolean suits = history.hasLists() && history.committed() >= tuning.of(LEAST_TRANSACTIONS);
    for (int op = 0, end = history.opCount(); suits && op < end; op++) {
      suits = history.kind(op) != Recording.WRITE;
    }
    return suits;
  }

  /** Tries for a serial order of a history that is already indexed. */
  public static ListSchedule serial(HistoryIndex index, Level level, Budget budget) {
    return new ListSchedule(index, level, false).run(budget);
  }

  /** Tries for such a commit order of a history that is already indexed. */
  public static ListSchedule prefix(HistoryIndex index, Level level, Budget budget) {
    return new ListSchedule(index, level, true).run(budget);
  }

  /** Returns the order, or null if a read is impossible or the schedule got stuck or gave up. */
  public int @Nullable [] order() {
    return size == order.length && index.defects().isEmpty() ? order : null;
  }

  /**
   * Returns the late readers that others wait for, and then those left waiting, the oldest first.
   */
  public IntList stuck() {
    IntList stuck = new IntArrayList();
    for (int i = arrived; i < arrivals.length; i++) {
      if (isAwaited(arrivals[i])) {
        stuck.add(arrivals[i]);
      }
    }
    for (int i = 0; i < arrived; i++) {
      if (!placed[arrivals[i]]) {
        stuck.add(arrivals[i]);
      }
    }
    return stuck;
  }

  private boolean isAwaited(int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int version = held[history.key(op)];
      if (firstWaiter[version] != 0 && index.version(op) == version && isRead(op)) {
        return true;
      }
    }
    return false;
  }

  private int[] arrivals() {
    int[] latest = new int[history.sessions().size()];
    Arrays.fill(latest, -1);
    int[] members = new int[history.size()];
    long[] times = new long[history.size()];
    int count = 0;
    for (int t = 0; t < history.size(); t++) {
      if (index.takesPart(t)) {
        count(t, 1);
        boolean committed = history.status(t) == Status.COMMITTED;
        int session = level.includes(Level.SESSION) ? history.session(t) : -1;
        previous[t] = session < 0 ? -1 : latest[session];
        if (committed && session >= 0) {
          latest[session] = t;
        }
        times[count] = !history.hasTimes() ? 0 : committed ? history.end(t) : history.start(t);
        members[count++] = t;
      }
    }
    int[] sorted = Groups.sortedBy(Arrays.copyOf(times, count));
    for (int i = 0; i < count; i++) {
      sorted[i] = members[sorted[i]];
    }
    return sorted;
  }

  private ListSchedule run(Budget budget) {
    Tuning tuning = budget.tuning();
    passTime();
    for (long tries = 0; tries <= (long) tuning.of(TRIES_PER_TRANSACTION) * arrived; tries++) {
      if (!ready.isEmpty()) {
        attempt(ready.popInt());
      } else if (arrived < arrivals.length && arrived - size <= tuning.of(MOST_WAITING)) {
        attempt(arrivals[arrived++]);
      } else {
        break;
      }
      if ((tries & 0xFFFF) == 0) {
        budget.check();
      }
    }
    return this;
  }

  private void attempt(int t) {
    if (history.start(t) > now) {
      early.enqueue(t);
      return;
    }
    int awaited =
        previous[t] >= 0 && !placed[previous[t]]
            ? sessionOf(t)
            : hasRead[t] ? NONE : awaitedByReads(t);
    if (awaited == NONE) {
      awaited = split ? readEarly(t) : readAndAppend(t);
    }
    if (awaited == NONE) {
      place(t);
    } else {
      nextWaiter[t] = firstWaiter[awaited];
      firstWaiter[awaited] = t + 1;
    }
  }

  /**
   * Under prefix consistency: makes the reads now, even if the appends must wait. Returns the
   * version that those wait for, or NONE.
   */
  private int readEarly(int t) {
    if (!hasRead[t]) {
      hasRead[t] = true;
      count(t, -1);
      wakeAppenders(t);
    }
    return awaitedByAppends(t);
  }

  /**
   * Under serializability: makes the reads only if the appends can go with them. Returns the
   * version that those wait for, or NONE.
   */
  private int readAndAppend(int t) {
    count(t, -1);
    int awaited = awaitedByAppends(t);
    if (awaited == NONE) {
      wakeAppenders(t);
    } else {
      count(t, 1);
    }
    return awaited;
  }

  private int sessionOf(int t) {
    return readers.length + history.session(t);
  }

  /** Returns a version that a transaction read and its key does not hold, or NONE. */
  private int awaitedByReads(int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (isRead(op) && held[history.key(op)] != index.version(op)) {
        return index.version(op);
      }
    }
    return NONE;
  }

  /** Returns a version that it extends, and that is yet to come or yet to be read; or NONE. */
  private int awaitedByAppends(int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int need = extended(op);
      if (need != NONE && (held[history.key(op)] != need || readers[need] > 0)) {
        return need;
      }
    }
    return NONE;
  }

  /** Returns the version that an operation says its transaction appends to, or NONE. */
  private int extended(int op) {
    if (index.isLastWrite(op)) {
      return lists.predecessor(history.key(op), history.value(op));
    }
    return lists.followsOwnAppend(op) ? index.version(op) : NONE;
  }

  private boolean isRead(int op) {
    return index.version(op) >= 0;
  }

  private void count(int t, int change) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (isRead(op)) {
        readers[index.version(op)] += change;
      }
    }
  }

  private void wakeAppenders(int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (isRead(op)) {
        wake(index.version(op));
      }
    }
  }

  private void place(int t) {
    placed[t] = true;
    order[size++] = t;

    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (index.isLastWrite(op) && lists.isShown(history.value(op))) {
        held[history.key(op)] = history.value(op);
        wake(history.value(op));
      }
    }
    if (history.session(t) >= 0) {
      wake(sessionOf(t));
    }
    passTime();
  }

  private void wake(int awaited) {
    for (int t = firstWaiter[awaited] - 1; t >= 0; t = nextWaiter[t] - 1) {
      ready.push(t);
    }
    firstWaiter[awaited] = 0;
  }

  private void passTime() {
    while (oldest < arrivals.length
        && (placed[arrivals[oldest]] || history.status(arrivals[oldest]) != Status.COMMITTED)) {
      oldest++;
    }
    now =
        level == Level.STRICT && oldest < arrivals.length
            ? history.end(arrivals[oldest])
            : Long.MAX_VALUE;
    while (!early.isEmpty() && history.start(early.firstInt()) <= now) {
      ready.push(early.dequeueInt());
    }
  }
}
