package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import org.jspecify.annotations.Nullable;

/** What every isolation demands of a commit order, whatever its transactions read. */
final class Orders {
  private Orders() {}

  /** Checks that an order has each committed transaction once, and no aborted one. */
  static @Nullable Fault checkMembers(Recording history, int[] order) {
    boolean[] listed = new boolean[history.size()];
    for (int t : order) {
      if (listed[t]) {
        return Fault.of(Fault.Kind.ORDER, t, history.id(t) + " stands in the order twice");
      } else if (history.status(t) == Status.ABORTED) {
        return Fault.of(Fault.Kind.ORDER, t, history.id(t) + " is in the order, but it aborted");
      }
      listed[t] = true;
    }
    for (int t = 0; t < listed.length; t++) {
      if (!listed[t] && history.status(t) == Status.COMMITTED) {
        return Fault.of(
            Fault.Kind.ORDER, t, history.id(t) + " committed, but is missing from the order");
      }
    }
    return null;
  }

  /** Checks that an order respects the sessions and times that a level demands. */
  static @Nullable Fault checkLevel(Recording history, Level level, int[] order) {
    int[] latestInSession = new int[history.sessions().size()];
    int lastToStart = -1;
    for (int t : order) {
      boolean committed = history.status(t) == Status.COMMITTED;
      int session = history.session(t);
      if (level.includes(Level.SESSION) && session >= 0) {
        if (committed && latestInSession[session] > t) {
          return Fault.of(
              Fault.Kind.LEVEL,
              t,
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
          return Fault.of(
              Fault.Kind.LEVEL,
              t,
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
    return null;
  }
}
