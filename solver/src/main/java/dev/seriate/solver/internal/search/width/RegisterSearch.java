package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.search.task.Outcome;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The bounded-width search for one register at the strict level, which is linearizability.
 *
 * <p>It goes from one end of a committed transaction to the next. A state says which of those open
 * at that time are placed, what the register holds, and which crashed writes are used up. A crashed
 * write is placed only directly before something that needs it. The furthest state goes first, less
 * a toll for each crashed write, so that they are not spent where another order would do.
 */
public final class RegisterSearch {
  /** How many ends the search goes back before it spends a crashed write. */
  private static final int TOLL = 24;

  private static final int STEPS_PER_STATE = 40;

  private final Register register;
  private final Recording history;
  private final int[] byEnd;

  /** For each end, the open transaction in each slot, or -1; and the slot of the one that ends. */
  private final int[][] open;

  private final int[] endingSlot;
  private final CrashedWrites crashed;
  private final PriorityQueue<State> waiting =
      new PriorityQueue<>(Comparator.comparingLong(State::rank));
  private final Map<Place, List<State>> met = new HashMap<>();
  private boolean tooWide;
  private int furthest;

  private record Place(int end, long placed, int held) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Place that
          && end == that.end
          && placed == that.placed
          && held == that.held;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(HashCommon.mix(placed + ((long) end << 32) + ((long) held << 20)));
    }
  }

  /** A place, and the way there. The step that led to it placed a transaction, or is -1. */
  private record State(Place place, int[] used, int toll, int step, @Nullable State before) {
    long rank() {
      return (((long) toll - place.end) << 7) - Long.bitCount(place.placed);
    }
  }

  public RegisterSearch(Register register) {
    this.register = register;
    history = register.history();
    int[] byStart = register.transactions().clone();
    IntArrays.stableSort(byStart, (a, b) -> Long.compare(history.start(a), history.start(b)));
    byEnd =
        Arrays.stream(byStart)
            .filter(t -> register.isCommitted(t) && history.end(t) <= register.until())
            .toArray();
    IntArrays.stableSort(byEnd, (a, b) -> Long.compare(history.end(a), history.end(b)));
    crashed = new CrashedWrites(register, byStart);
    open = new int[byEnd.length][];
    endingSlot = new int[byEnd.length];
    assignSlots(byStart);
    int initial =
        register.key() == Register.ANY ? Register.ANY : history.initialVersion(register.key());
    if (!tooWide) {
      waiting.add(new State(settle(0, 0, initial, t -> {}), new int[crashed.size()], 0, -1, null));
    }
  }

  private void assignSlots(int[] byStart) {
    IntArrayList slots = new IntArrayList();
    for (int end = 0, next = 0; end < byEnd.length && !tooWide; end++) {
      for (;
          next < byStart.length
              && history.start(byStart[next]) <= history.end(byEnd[end])
              && !tooWide;
          next++) {
        if (register.isCommitted(byStart[next])) {
          if (!slots.contains(-1)) {
            slots.add(-1);
          }
          slots.set(slots.indexOf(-1), byStart[next]);
          tooWide = slots.size() > Long.SIZE;
        }
      }
      if (!tooWide) {
        open[end] = slots.toIntArray();
        endingSlot[end] = slots.indexOf(byEnd[end]);
        slots.set(endingSlot[end], -1);
      }
    }
  }

  /** Goes on for about so many steps. It is spent if too many transactions are open at once. */
  public Outcome advance(long effort, Budget budget) {
    for (long left = effort; !waiting.isEmpty(); left -= STEPS_PER_STATE) {
      if (left <= 0) {
        return Outcome.Open.NOT_YET;
      }
      budget.check();
      State state = waiting.remove();
      if (state.place.end == byEnd.length) {
        return new Outcome.Ordered(order(state));
      }
      furthest = Math.max(furthest, state.place.end);
      expand(state);
    }
    return tooWide
        ? Outcome.Open.SPENT
        : new Outcome.Refuted(
            () -> register.during(Long.MIN_VALUE, history.end(byEnd[furthest])).conflict());
  }

  /** Returns how many ends the search has got past. */
  public int furthest() {
    return furthest;
  }

  /**
   * Returns the register over so many ends on either side of the one that the search has not got
   * past.
   */
  public Register around(int ends) {
    return register.during(
        history.end(byEnd[furthest - ends + 1]),
        history.end(byEnd[Math.min(byEnd.length, furthest + ends) - 1]));
  }

  private void expand(State state) {
    Place at = state.place;
    boolean inChain = isInChain(state);
    IntList wanted = new IntArrayList();
    for (int slot = 0; slot < open[at.end].length; slot++) {
      int t = open[at.end][slot];
      if (t >= 0 && (at.placed >>> slot & 1) == 0) {
        int needs = register.needs()[t];
        if (needs == at.held || (needs == Register.ANY && !inChain)) {
          offer(
              new State(
                  settle(at.end, at.placed | 1L << slot, register.leaves()[t], none -> {}),
                  state.used,
                  state.toll,
                  t,
                  state));
        } else if (needs != Register.ANY && !wanted.contains(needs)) {
          wanted.add(needs);
        }
      }
    }
    for (int kind : crashed.leadingTo(wanted, at.held, state.used, history.end(byEnd[at.end]))) {
      int t = crashed.next(kind, state.used);
      boolean blind = register.needs()[t] == Register.ANY;
      if (!blind || !inChain) {
        int[] used = state.used.clone();
        used[kind]++;
        // A blind write can stand in for any swap that leaves the same, so it is the dearer.
        offer(
            new State(
                settle(at.end, at.placed, register.leaves()[t], none -> {}),
                used,
                state.toll + TOLL + (blind ? TOLL / 2 : 0),
                t,
                state));
      }
    }
  }

  /** Returns whether the last step placed a crashed write that nothing has read yet. */
  private boolean isInChain(State state) {
    State before = state.before;
    return before != null
        && !register.isCommitted(state.step)
        && before.place.end == state.place.end
        && before.place.placed == state.place.placed;
  }

  /** Places every read that the register serves, and passes the ends of all that are placed. */
  private Place settle(int from, long placedBefore, int held, IntConsumer reads) {
    long placed = placedBefore;
    int end = from;
    for (; end < byEnd.length; end++) {
      for (int slot = 0; slot < open[end].length; slot++) {
        int t = open[end][slot];
        if (t >= 0
            && (placed >>> slot & 1) == 0
            && register.leaves()[t] == Register.ANY
            && (register.needs()[t] == held || register.needs()[t] == Register.ANY)) {
          placed |= 1L << slot;
          reads.accept(t);
        }
      }
      if ((placed >>> endingSlot[end] & 1) == 0) {
        break;
      }
      placed &= ~(1L << endingSlot[end]);
    }
    return new Place(end, placed, held);
  }

  /** A state is needless if one at the same place has used no more of any class. */
  private void offer(State state) {
    List<State> rivals = met.computeIfAbsent(state.place, none -> new ArrayList<>(1));
    for (State rival : rivals) {
      if (rival.toll <= state.toll
          && (!isInChain(rival) || isInChain(state))
          && usesNoMore(rival.used, state.used)) {
        return;
      }
    }
    rivals.add(state);
    waiting.add(state);
  }

  private static boolean usesNoMore(int[] used, int[] other) {
    for (int kind = 0; used != other && kind < used.length; kind++) {
      if (used[kind] > other[kind]) {
        return false;
      }
    }
    return true;
  }

  private int[] order(State last) {
    Deque<State> path = new ArrayDeque<>();
    for (State state = last; state != null; state = state.before) {
      path.push(state);
    }
    IntArrayList order = new IntArrayList();
    Place at = new Place(0, 0, Register.ANY);
    for (State state : path) {
      long placed = at.placed;
      if (state.step >= 0) {
        order.add(state.step);
        placed |=
            register.isCommitted(state.step)
                ? 1L << IntArrayList.wrap(open[at.end]).indexOf(state.step)
                : 0;
      }
      at = settle(at.end, placed, state.place.held, order::add);
    }
    return order.toIntArray();
  }
}
