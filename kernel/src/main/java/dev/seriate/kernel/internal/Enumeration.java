package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides a small history by replaying every order, with no normal form and no reasoning. */
public final class Enumeration {
  private static final int MOST_TRANSACTIONS = 63;
  private static final int MOST_STATES = 20_000;

  private final Recording history;
  private final long[] predecessors;

  /** For each key, the committed transactions that read it. */
  private final long[] readers;

  private final Set<List<Object>> visited = new HashSet<>();
  private long committed;

  private Enumeration(Recording history, Level level) {
    this.history = history;
    predecessors = new long[history.size()];
    readers = new long[history.keys().size()];
    for (int a = 0; a < history.size(); a++) {
      if (history.status(a) != Status.COMMITTED) {
        continue;
      }
      committed |= 1L << a;
      for (int b = 0; b < history.size(); b++) {
        boolean session =
            level.includes(Level.SESSION)
                && a < b
                && history.session(a) >= 0
                && history.session(a) == history.session(b);
        if (session || (level == Level.STRICT && history.end(a) < history.start(b))) {
          predecessors[b] |= 1L << a;
        }
      }
      for (int op = history.firstOp(a); op < history.firstOp(a + 1); op++) {
        readers[history.key(op)] |= history.isRead(op) ? 1L << a : 0;
      }
    }
  }

  /** Returns whether a history is serializable, or nothing if it has too many orders to try. */
  public static Optional<Boolean> serializable(Recording history, Level level) {
    if (history.size() > MOST_TRANSACTIONS) {
      return Optional.empty();
    }
    Enumeration enumeration = new Enumeration(history, level);
    boolean found = enumeration.complete(0, new Replay(history));
    return found || enumeration.visited.size() < MOST_STATES
        ? Optional.of(found)
        : Optional.empty();
  }

  private boolean complete(long placed, Replay replay) {
    if ((committed & ~placed) == 0) {
      return true;
    }
    IntList state = replay.state();
    for (int key = 0; key < readers.length; key++) {
      // No read returned this list or an extension of it.
      if (state.getInt(key) < 0 && (readers[key] & ~placed) != 0) {
        return false;
      }
    }
    if (visited.size() == MOST_STATES || !visited.add(List.of(placed, state))) {
      return false;
    }
    for (int t = 0; t < predecessors.length; t++) {
      boolean ready =
          (placed & 1L << t) == 0
              && (predecessors[t] & ~placed) == 0
              && history.status(t) != Status.ABORTED;
      Replay next = ready ? replay.then(t) : null;
      if (next != null && complete(placed | 1L << t, next)) {
        return true;
      }
    }
    return false;
  }
}
