package dev.seriate.kernel.internal;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;

/**
 * How often some keys together left a state, and how often they can have entered it. In a serial
 * order the two alternate, so there cannot be more of the first.
 *
 * @param state the reads that give each key's value in that state
 * @param replacers the transactions that read the state and changed it
 * @param installers those that may have brought it about, t0 first
 */
public record Count(IntList state, IntList replacers, IntList installers) {
  /** Counts by some external reads of registers. Those of the first one's reader are the state. */
  public static Count of(Recording history, int[] reads) {
    IntList state = new IntArrayList();
    Int2IntMap wanted = new Int2IntOpenHashMap();
    BitSet given = new BitSet();
    boolean initial = true;
    for (int read : reads) {
      given.set(read);
      int key = history.key(read);
      if (history.owner(read) == history.owner(reads[0]) && !wanted.containsKey(key)) {
        state.add(read);
        wanted.put(key, history.value(read));
        initial &= history.initialVersion(key) == history.value(read);
      }
    }
    Count count = new Count(state, new IntArrayList(), new IntArrayList());
    if (initial) {
      count.installers.add(Fact.INITIAL);
    }
    for (int t = 0; t < history.size(); t++) {
      // What the keys hold before and after it, as far as that is known.
      Int2IntMap before = new Int2IntOpenHashMap(0);
      Int2IntMap after = new Int2IntOpenHashMap(0);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        if (wanted.containsKey(key) && given.get(op)) {
          before.put(key, history.value(op));
          after.put(key, history.value(op));
        } else if (wanted.containsKey(key) && !history.isRead(op)) {
          after.put(key, history.value(op));
        }
      }
      if (after.equals(before) || history.status(t) == Status.ABORTED) {
        continue;
      }
      if (before.equals(wanted)) {
        count.replacers.add(t);
      } else if (wanted.int2IntEntrySet().containsAll(after.int2IntEntrySet())) {
        count.installers.add(t);
      }
    }
    return count;
  }
}
