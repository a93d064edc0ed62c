package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a serial order against the history as it was recorded, in linear time. */
public final class Replay {
  private final Recording history;

  /** For each key, its version, or its list; -1 is a list that no read returned. */
  private final int[] state;

  /** For each key, the transaction that changed it last, or -1. */
  private final int[] lastWriter;

  private Replay(Replay other) {
    history = other.history;
    state = other.state.clone();
    lastWriter = other.lastWriter.clone();
  }

  Replay(Recording history) {
    this.history = history;
    state = new int[history.keys().size()];
    lastWriter = new int[state.length];
    for (int key = 0; key < state.length; key++) {
      state[key] = history.isList(key) ? history.initialList(key) : history.initialVersion(key);
      lastWriter[key] = -1;
    }
  }

  /**
   * Returns why an order is not a serial order at a level, or nothing if it is one.
   *
   * @param order transactions of the recording: every committed one and any unknown ones
   */
  public static Optional<String> check(Recording history, Level level, int[] order) {
    Optional<String> fault = checkMembers(history, order);
    if (fault.isEmpty()) {
      fault = checkLevel(history, level, order);
    }
    return fault.isPresent() ? fault : new Replay(history).run(order);
  }

  /**
   * Replays an order that this program holds to be serial; a failure is the program's own fault.
   */
  public static void require(Recording history, Level level, int[] order, String what) {
    Optional<String> fault = check(history, level, order);
    if (fault.isPresent()) {
      throw new IllegalStateException(what + " fails its replay: " + fault.get());
    }
  }

  /** Checks that an order has each committed transaction once, and no aborted one. */
  public static Optional<String> checkMembers(Recording history, int[] order) {
    boolean[] listed = new boolean[history.size()];
    for (int t : order) {
      if (listed[t]) {
        return Optional.of(history.id(t) + " stands in the order twice");
      } else if (history.status(t) == Status.ABORTED) {
        return Optional.of(history.id(t) + " is in the order, but it aborted");
      }
      listed[t] = true;
    }
    for (int t = 0; t < listed.length; t++) {
      if (!listed[t] && history.status(t) == Status.COMMITTED) {
        return Optional.of(history.id(t) + " committed, but is missing from the order");
      }
    }
    return Optional.empty();
  }

  /** Checks that an order respects the sessions and times that a level demands. */
  public static Optional<String> checkLevel(Recording history, Level level, int[] order) {
    int[] latestInSession = new int[history.sessions().size()];
    int lastToStart = -1;
    for (int t : order) {
      boolean committed = history.status(t) == Status.COMMITTED;
      int session = history.session(t);
      if (level.includes(Level.SESSION) && session >= 0) {
        if (committed && latestInSession[session] > t) {
          return Optional.of(
              history.id(t)
                  + " precedes "
                  + history.id(latestInSession[session])
                  + " in session "
                  + history.sessions().get(session)
                  + ", but follows it in the order");
        }
        latestInSession[session] = Math.max(latestInSession[session], t);
      }
      if (level == Level.STRICT) {
        if (committed && lastToStart >= 0 && history.end(t) < history.start(lastToStart)) {
          return Optional.of(
              history.id(t)
                  + " ended before "
                  + history.id(lastToStart)
                  + " started, but follows it in the order");
        }
        if (lastToStart < 0 || history.start(t) > history.start(lastToStart)) {
          lastToStart = t;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> run(int[] order) {
    for (int t : order) {
      int op = execute(t);
      if (op >= 0) {

        int writer = lastWriter[history.key(op)];
        return Optional.of(
            Reads.describe(history, op)
                + (history.isStray(op)
                    ? ", a row that its scan cannot return"
                    : ", but in this order it would see "
                        + (writer < 0
                            ? "the initial value"
                            : "what " + history.id(writer) + " wrote")));
      }
    }
    return Optional.empty();
  }

  /** Applies a transaction. Returns its first read that disagrees with the state, or -1. */
  private int execute(int t) {
    boolean readsBind = history.status(t) == Status.COMMITTED;
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      int key = history.key(op);
      if (!history.isRead(op)) {
        state[key] =
            history.kind(op) == Recording.APPEND
                ? history.lists().find(state[key], history.value(op))
                : history.value(op);
        lastWriter[key] = t;
      } else if (readsBind && !Reads.serves(history, state[key], op)) {
        return op;
      }
    }
    return -1;
  }

  /** Returns the state after one more transaction, or null if one of its reads disagrees. */
  @Nullable Replay then(int t) {
    Replay next = new Replay(this);
    return next.execute(t) < 0 ? next : null;
  }

  /** Returns what each key holds. */
  IntList state() {
    return IntArrayList.wrap(state);
  }
}
