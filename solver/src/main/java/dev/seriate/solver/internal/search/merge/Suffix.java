package dev.seriate.solver.internal.search.merge;

import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;

/**
 * The end of a serial order. It grows towards the front, and its latest steps can be undone.
 *
 * <p>It <em>needs</em> a key to hold a version if its first access to that key is a read of that
 * version.
 */
final class Suffix {
  static final int NONE = -1;

  /** The undo log has room for about so many windows' operations. */
  private static final int WINDOWS_LOGGED = 4;

  /** The most entries of the undo log. */
  private static final int MOST_LOGGED = 1 << 22;

  /** For each key: the version that the suffix needs it to hold, and the step that first did. */
  final int[] needs;

  final int[] neededSince;

  /** The places, from the last of the order on. */
  final int[] steps;

  /** By step: a bit for each key that it writes, modulo 64, so that a search can skip most. */
  private final long[] written;

  int size;

  private final SessionQueues queues;
  private final Window window;
  private final Recording history;

  /** The undo log, a ring of triples: a key, and its earlier need and step. */
  private final int[] log;

  private final int logged;
  private final int[] firstChanges;
  private int changes;
  private int mostChanges;

  Suffix(SessionQueues queues, Window window) {
    this.queues = queues;
    this.window = window;
    history = queues.history;
    needs = new int[history.keys().size()];
    neededSince = new int[needs.length];
    Arrays.fill(needs, NONE);
    steps = new int[queues.size()];
    firstChanges = new int[steps.length];
    written = new long[steps.length];
    logged =
        Integer.highestOneBit(
            (int)
                Math.min(
                    MOST_LOGGED,
                    2 * Math.min(WINDOWS_LOGGED * window.operations(), history.opCount()) + 1));
    log = new int[3 * logged];
  }

  /** Puts a session's head in front. */
  void take(int session) {
    int place = queues.heads[session]--;
    int t = queues.members.item(place);
    firstChanges[size] = changes;
    long keys = 0;
    for (int op = history.firstOp(t + 1) - 1, first = history.firstOp(t); op >= first; op--) {
      if (window.roles[op] != 0) {
        int key = history.key(op);
        int need = window.roles[op] == Window.WRITE ? NONE : history.value(op);
        keys |= need == NONE ? 1L << key : 0;
        window.remove(op, place);
        if (needs[key] != need) {
          int at = 3 * (changes++ & (logged - 1));
          log[at] = key;
          log[at + 1] = needs[key];
          log[at + 2] = neededSince[key];
          needs[key] = need;
          neededSince[key] = size;
        }
      }
    }
    written[size] = keys;
    steps[size++] = place;
    window.fill(session);
  }

  /** Returns a key of which the suffix needs another version than the initial one, or -1. */
  int unmetNeed() {
    for (int key = 0; key < needs.length; key++) {
      if (needs[key] != NONE && needs[key] != history.initialVersion(key)) {
        return key;
      }
    }
    return -1;
  }

  boolean mayWrite(int step, int key) {
    return (written[step] & 1L << key) != 0;
  }

  boolean canReturnTo(int step) {
    return step == size || Math.max(changes, mostChanges) - firstChanges[step] <= logged;
  }

  void returnTo(int step) {
    mostChanges = Math.max(mostChanges, changes);
    while (size > step) {
      int session = queues.session(steps[--size]);
      window.add(session, ++queues.heads[session]);
      while (changes > firstChanges[size]) {
        int at = 3 * (--changes & (logged - 1));
        needs[log[at]] = log[at + 1];
        neededSince[log[at]] = log[at + 2];
      }
    }
  }

  /** Returns the transactions, first to last. */
  int[] order() {
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[i] = queues.members.item(steps[size - 1 - i]);
    }
    return order;
  }
}
