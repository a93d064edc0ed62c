package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import org.jspecify.annotations.Nullable;

/** Runs a serial order against the history as it was recorded, in linear time. */
final class Replay {
  private final Recording history;
  private final boolean missesBind;

  /** For each key, its version, or its list; -1 is a list that no read returned. */
  private final int[] state;

  /** For each key, the transaction that changed it last, or -1. */
  private final int[] lastWriter;

  private Replay(Replay other) {
    history = other.history;
    missesBind = other.missesBind;
    state = other.state.clone();
    lastWriter = other.lastWriter.clone();
  }

  Replay(Recording history, boolean missesBind) {
    this.missesBind = missesBind;
    this.history = history;
    state = new int[history.keys().size()];
    lastWriter = new int[state.length];
    for (int key = 0; key < state.length; key++) {
      state[key] = history.isList(key) ? history.initialList(key) : history.initialVersion(key);
      lastWriter[key] = -1;
    }
  }

  /** Runs an order up to a transaction, or to its end. Returns its first wrong read, or null. */
  @Nullable Fault run(int[] order, int until) {
    for (int i = 0; i < order.length && order[i] != until; i++) {
      int op = execute(order[i]);
      if (op >= 0) {
        int writer = lastWriter[history.key(op)];
        return Fault.ofRead(
            Fault.Kind.REPLAY,
            history,
            op,
            writer,
            history.isStray(op)
                ? "a row that its scan cannot return"
                : "but in this order it would see "
                    + (writer < 0 ? "the initial value" : "what " + history.id(writer) + " wrote"));
      }
    }
    return null;
  }

  /** Applies a transaction. Returns its first read that disagrees with the state, or -1. */
  private int execute(int t) {

    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      int key = history.key(op);
      if (!history.isRead(op)) {
        state[key] =
            history.kind(op) == Recording.APPEND
                ? history.lists().find(state[key], history.value(op))
                : history.value(op);
        lastWriter[key] = t;
      } else if ((history.binds(t, op) || history.isSwap(op))
          && !Reads.serves(history, state[key], op)
          && (missesBind || !history.isMissed(op))) {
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
