package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import org.jspecify.annotations.Nullable;

/**
 * The writes of the transactions that a {@link Schedule} has run so far. It tells whether one more
 * could run next without breaking V-rule. It only guides a guess, so it ignores lists and real
 * time.
 */
final class SimulatedStore {
  /**
   * How many of a key's earlier writes a read may pass over, and how often a transaction's reads
   * may be moved back.
   */
  private static final int MOST_STEPS_BACK = 100;

  /**
   * With more sessions than this, vector clocks take too much memory, and the guess does without
   * them.
   */
  private static final int MOST_SESSIONS = 200;

  /** How well a transaction's reads can be served. */
  enum Fit {
    /** Each by the latest write. */
    FRESH,
    /** Some by an older one, whose overwriters the reader need not see. */
    STALE,
    BLOCKED
  }

  private final Constraints fixed;
  private final HistoryIndex index;
  private final Recording history;
  private final int[] sources;
  private final int[] ranks;
  private final int mostSteps;

  /** For each key, the latest write that ran; and for each write, the one before it. */
  private final int[] latest;

  private final int[] previous;

  /** For each read, the write that it is to return, or -1 for that of t0. */
  private final int[] chosen;

  /** At causal, for each transaction and session: one more than the latest rank seen there. */
  private final int @Nullable [][] clocks;

  private final int[][] sessionClocks;

  /** Takes the schedule's own sources, which it fills in, and its ranks. */
  SimulatedStore(Constraints fixed, int[] sources, int[] ranks) {
    this.fixed = fixed;
    this.sources = sources;
    this.ranks = ranks;
    index = fixed.index;
    history = fixed.history;
    mostSteps = fixed.budget.tuning().of(MOST_STEPS_BACK);
    latest = HistoryIndex.filled(history.keys().size(), -1);
    previous = new int[history.opCount()];
    chosen = new int[history.opCount()];
    int sessions = history.sessions().size();
    boolean clocked =
        fixed.isolation == Isolation.CAUSAL && sessions <= fixed.budget.tuning().of(MOST_SESSIONS);
    clocks = clocked ? new int[history.size()][0] : null;
    sessionClocks = new int[sessions][clocked ? sessions : 0];
  }

  /**
   * Chooses the latest source for each read, then older ones for reads that make a missed writer
   * visible.
   */
  Fit fit(int t) {
    boolean fresh = true;
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (isRead(op)) {
        if (!choose(op, latest[history.key(op)])) {
          return Fit.BLOCKED;
        }
        fresh &= chosen[op] == latest[history.key(op)];
      }
    }
    if (fresh) {
      return Fit.FRESH;
    }
    for (int moves = 0; ; moves++) {
      int showing = readToMoveBack(t);
      if (showing == HistoryIndex.NONE) {
        return Fit.STALE;
      } else if (showing < 0 || moves == mostSteps || !choose(showing, previous[chosen[showing]])) {
        return Fit.BLOCKED;
      }
    }
  }

  private boolean isRead(int op) {
    return index.sources()[op] != HistoryIndex.NONE && !index.isList(op);
  }

  /** Chooses the latest write, up to a given one, that serves a read. */
  private boolean choose(int read, int from) {
    int write = from;
    for (int steps = 0; write >= 0 && !index.serves(history.value(write), read); steps++) {
      if (steps == mostSteps) {
        return false;
      }
      write = previous[write];
    }
    chosen[read] = write;
    return write >= 0 || index.readsInitialValue(read);
  }

  /**
   * Returns a read whose source makes visible a writer that another read misses; -1 if the session
   * does that; or NONE if no visible writer is missed.
   */
  private int readToMoveBack(int t) {
    boolean atomic = fixed.isolation.includes(Isolation.READ_ATOMIC);
    int end = history.firstOp(t + 1);
    for (int op = history.firstOp(t); op < end; op++) {
      for (int write = latest[history.key(op)];
          isRead(op) && write != chosen[op];
          write = previous[write]) {
        int writer = index.owner(write);
        if ((atomic && fixed.inSession(writer, t))
            || (inSessions(t) && holds(sessionClocks[history.session(t)], writer))) {
          return -1;
        }
        for (int other = history.firstOp(t);
            other < (atomic ? end : history.firstAtOnce(op));
            other++) {
          int source = isRead(other) && chosen[other] >= 0 ? index.owner(chosen[other]) : -1;
          if (source == writer
              || (source >= 0 && clocks != null && holds(clocks[source], writer))) {
            return other;
          }
        }
      }
    }
    return HistoryIndex.NONE;
  }

  private boolean inSessions(int t) {
    return clocks != null && fixed.level.includes(Level.SESSION) && history.session(t) >= 0;
  }

  private boolean holds(int[] clock, int t) {
    return inSessions(t) && clock[history.session(t)] > ranks[t];
  }

  /** Runs a transaction. If it fits, its reads get the sources that {@link #fit} just chose. */
  void run(int t, boolean fits) {
    int[] clock =
        inSessions(t)
            ? sessionClocks[history.session(t)].clone()
            : new int[clocks == null ? 0 : sessionClocks.length];
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (isRead(op)) {
        if (fits) {
          sources[op] = chosen[op] < 0 ? Fact.INITIAL : index.owner(chosen[op]);
        }
        for (int s = 0; clocks != null && sources[op] >= 0 && s < clock.length; s++) {
          clock[s] = Math.max(clock[s], clocks[sources[op]][s]);
        }
      } else if (index.isLastWrite(op)) {
        previous[op] = latest[history.key(op)];
        latest[history.key(op)] = op;
      }
    }
    if (inSessions(t) && index.isCommitted(t)) {
      clock[history.session(t)] = ranks[t] + 1;
      sessionClocks[history.session(t)] = clock;
    }
    if (clocks != null) {
      clocks[t] = clock;
    }
  }
}
