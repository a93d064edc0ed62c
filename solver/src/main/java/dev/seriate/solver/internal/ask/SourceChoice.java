package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Witness;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;

/**
 * Chooses the sources of repeated values for a given commit order, a reader at a time. Each read
 * starts at its latest source, and steps back only where no choice could keep it there. So the
 * choice fails only if all do. Transactions are named by their positions, and t0 is -1.
 */
final class SourceChoice {
  private static final int NONE = -2;
  private static final IntList EMPTY = IntList.of();

  private final Recording history;
  private final int[] order;
  private final Budget budget;
  private final Reads reads;

  /** For each key and each version, those so far whose last write left it, or that appended it. */
  private final Int2ObjectMap<IntList> ofKey = new Int2ObjectOpenHashMap<>();

  private final Int2ObjectMap<IntList> ofVersion = new Int2ObjectOpenHashMap<>();

  private SourceChoice(Recording history, int[] order, Budget budget) {
    this.history = history;
    this.order = order;
    this.budget = budget;
    reads = new Reads(history);
  }

  /** Chooses for any isolation whose readers do not depend on each other: not for causal. */
  static Witness of(Recording history, Isolation isolation, int[] order, Budget budget) {
    SourceChoice choice = new SourceChoice(history, order, budget);
    Int2IntMap sources = new Int2IntOpenHashMap();
    for (int position = 0; position < order.length; position++) {
      if (!choice.choose(position, isolation, sources)) {
        break;
      }
      choice.install(position);
    }
    return new Witness(order, sources);
  }

  private boolean choose(int position, Isolation isolation, Int2IntMap sources) {
    int t = order[position];
    int[] ops =
        IntStream.range(history.firstOp(t), history.firstOp(t + 1))
            .filter(op -> history.binds(t, op) || history.isSwap(op))
            .filter(op -> reads.isExternal(op) || history.kind(op) == Recording.READ_LIST)
            .toArray();
    int[] usual = Arrays.stream(ops).map(op -> latestSource(op, position - 1)).toArray();
    int[] chosen = usual.clone();
    if (Arrays.stream(usual).anyMatch(source -> source == NONE)) {
      return false;
    } else if (!isolation.includes(Isolation.PREFIX)) {
      stepBack(ops, chosen, isolation);
    } else if (!atOneSnapshot(ops, chosen, position - 1)) {
      return false;
    }
    for (int i = 0; i < ops.length; i++) {
      if (chosen[i] != usual[i]) {
        sources.put(ops[i], chosen[i] < 0 ? Fact.INITIAL : order[chosen[i]]);
      }
    }
    return true;
  }

  /** Finds the latest state that serves all the reads. The kernel says if that is late enough. */
  private boolean atOneSnapshot(int[] ops, int[] chosen, int latest) {
    int snapshot = latest;
    for (int before = NONE; before != snapshot; ) {
      budget.check();
      before = snapshot;
      for (int i = 0; i < ops.length; i++) {
        chosen[i] = latestSource(ops[i], snapshot);
        if (chosen[i] == NONE) {
          return false;
        }
        IntList writers = ofKey.getOrDefault(history.key(ops[i]), EMPTY);
        int next = countUpTo(writers, chosen[i]);
        snapshot = next < writers.size() ? Math.min(snapshot, writers.getInt(next) - 1) : snapshot;
      }
    }
    return true;
  }

  /**
   * Gives up each source that shows a write which another read misses, while an earlier is left.
   */
  private void stepBack(int[] ops, int[] chosen, Isolation isolation) {
    for (boolean moved = true; moved; ) {
      moved = false;
      for (int i = 0; i < ops.length; i++) {
        budget.check();
        int earlier = latestSource(ops[i], chosen[i] - 1);
        if (earlier != NONE
            && showsMissedWrite(i, ops, chosen, isolation == Isolation.READ_ATOMIC)) {
          chosen[i] = earlier;
          moved = true;
        }
      }
    }
  }

  private boolean showsMissedWrite(int i, int[] ops, int[] chosen, boolean atomic) {
    for (int j = 0; j < ops.length; j++) {
      if (chosen[j] < chosen[i]
          && (atomic || ops[i] < history.firstAtOnce(ops[j]))
          && reads.writes(order[chosen[i]], history.key(ops[j]))) {
        return true;
      }
    }
    return false;
  }

  /** Returns the latest possible source of a read up to a position, or none. */
  private int latestSource(int read, int limit) {
    int key = history.key(read);
    int source;
    if (history.isList(key)) {
      // The reader's own appends and the initial elements have no appender so far.
      int list = history.value(read);
      while (list != ListValues.EMPTY && !ofVersion.containsKey(history.lists().last(list))) {
        list = history.lists().parent(list);
      }
      source = list == ListValues.EMPTY ? -1 : ofVersion.get(history.lists().last(list)).getInt(0);
    } else {
      IntList writers = ofVersion.getOrDefault(history.value(read), EMPTY);
      int count = countUpTo(writers, limit);
      source =
          count > 0
              ? writers.getInt(count - 1)
              : history.absences().serves(history.initialVersion(key), history.value(read))
                  ? -1
                  : NONE;
    }
    return source <= limit ? source : NONE;
  }

  private static int countUpTo(IntList positions, int limit) {
    int found = Collections.binarySearch(positions, limit);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private void install(int position) {
    int t = order[position];
    for (int op = history.firstOp(t + 1) - 1; op >= history.firstOp(t); op--) {
      if (history.isRead(op)) {
        continue;
      }
      IntList writers = ofKey.computeIfAbsent(history.key(op), none -> new IntArrayList(1));
      boolean last = writers.isEmpty() || writers.getInt(writers.size() - 1) != position;
      if (last) {
        writers.add(position);
      }
      if (last || history.kind(op) == Recording.APPEND) {
        ofVersion.computeIfAbsent(history.value(op), none -> new IntArrayList(1)).add(position);
        for (int absence : history.absences().servedBy(history.value(op))) {
          ofVersion.computeIfAbsent(absence, none -> new IntArrayList(1)).add(position);
        }
      }
    }
  }
}
