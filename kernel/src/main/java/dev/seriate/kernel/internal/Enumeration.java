package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides a history by replaying every order, a transaction at a time. Orders that have placed the
 * same transactions and left the same values go on as one.
 */
public final class Enumeration {
  /** States times their size: a few seconds' worth. */
  public static final long MOST_WORK = 1_000_000_000;

  /** More states at once take over 100 MB, and grow far beyond the work allowed. */
  private static final int WIDEST_LAYER = 250_000;

  private final Recording history;
  private final Level level;

  private record State(BitSet placed, Replay store) {
    boolean hasAll(BitSet transactions) {
      return transactions.stream().allMatch(placed::get);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof State that
          && placed.equals(that.placed)
          && store.state().equals(that.store.state());
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long word : placed.toLongArray()) {
        hash = HashCommon.mix(hash + word);
      }
      return Long.hashCode(hash) + store.state().hashCode();
    }
  }

  private Enumeration(Recording history, Level level) {
    this.history = history;
    this.level = level;
  }

  /**
   * Returns whether a history is serializable, or nothing if it has too many orders to try.
   *
   * @param clock runs now and then, and may end the work by throwing
   */
  public static Optional<Boolean> serializable(
      Recording history, Level level, long mostWork, Runnable clock) {
    Enumeration enumeration = new Enumeration(history, level);
    BitSet aborted = new BitSet();
    // An order is complete without the others, which may have had no effect.
    BitSet certain = new BitSet();
    for (int t = 0; t < history.size(); t++) {
      aborted.set(t, history.status(t) == Status.ABORTED);
      certain.set(t, Assumption.isCertain(history, t));
    }
    Set<State> layer = Set.of(new State(aborted, new Replay(history, true)));
    long statesLeft = mostWork / (200 + history.size() + history.keys().size());
    for (int placed = 0; !layer.isEmpty(); placed++) {
      if (placed >= certain.cardinality()
          && layer.stream().anyMatch(state -> state.hasAll(certain))) {
        return Optional.of(true);
      }
      clock.run();
      Set<State> next = new HashSet<>();
      for (State state : layer) {
        List<State> successors = enumeration.successors(state);
        next.addAll(successors);
        statesLeft -= successors.size();
        if (statesLeft < 0 || next.size() > WIDEST_LAYER) {
          return Optional.empty();
        }
      }
      layer = next;
    }
    return Optional.of(false);
  }

  private List<State> successors(State state) {
    List<State> successors = new ArrayList<>();
    for (int t : ready(state.placed)) {
      Replay store = state.store.then(t);
      if (store != null) {
        BitSet placed = (BitSet) state.placed.clone();
        placed.set(t);
        if (onlyReads(t)) {
          // No other notices where it stands, so it may as well go now.
          return List.of(new State(placed, store));
        }
        successors.add(new State(placed, store));
      }
    }
    return successors;
  }

  /** Returns the unplaced transactions that the level lets go next. */
  private IntList ready(BitSet placed) {
    IntList ready = new IntArrayList();
    boolean[] waiting = new boolean[history.sessions().size()];
    long firstEnd = Long.MAX_VALUE;
    for (int t = placed.nextClearBit(0); t < history.size(); t = placed.nextClearBit(t + 1)) {
      int session = level.includes(Level.SESSION) ? history.session(t) : -1;
      if (session < 0 || !waiting[session]) {
        ready.add(t);
      }
      if (history.status(t) == Status.COMMITTED) {
        firstEnd = level == Level.STRICT ? Math.min(firstEnd, history.end(t)) : firstEnd;
        if (session >= 0) {
          waiting[session] = true;
        }
      }
    }
    long latestStart = firstEnd;
    ready.removeIf((int t) -> history.start(t) > latestStart);
    return ready;
  }

  private boolean onlyReads(int t) {
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (!history.isRead(op)) {
        return false;
      }
    }
    return true;
  }
}
