package dev.seriate.kernel.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;

/** Checks V-rule for the writers that each reader must see, at an isolation below serializable. */
final class Visibility {
  private final Recording history;
  private final VersionOrder versions;
  private final Level level;

  /** For each transaction, the committed one before it in its session, if the level has those. */
  private final int[] previous;

  private Visibility(VersionOrder versions, Level level) {
    this.versions = versions;
    this.level = level;
    history = versions.history;
    previous = new int[history.size()];
    int[] latest = new int[history.sessions().size()];
    Arrays.fill(latest, -1);
    for (int t = 0; t < previous.length; t++) {
      int session = level.includes(Level.SESSION) ? history.session(t) : -1;
      previous[t] = session < 0 ? -1 : latest[session];
      if (session >= 0 && history.status(t) == Status.COMMITTED) {
        latest[session] = t;
      }
    }
  }

  static void check(VersionOrder versions, Question question) {
    Isolation isolation = question.isolation();
    Level level = question.level();
    Visibility visibility = new Visibility(versions, level);
    int[] horizons = visibility.horizons(isolation == Isolation.SNAPSHOT);
    // Only a read that misses a write within its reader's horizon can break V-rule at all.
    BitSet stale = new BitSet();
    for (int t : versions.order) {
      for (int op = versions.history.firstOp(t); op < versions.history.firstOp(t + 1); op++) {
        if (versions.isExternalRead(op)
            && versions.position(versions.history.key(op), versions.slots[op]) <= horizons[t]) {
          stale.set(versions.positions[t]);
          if (isolation.includes(Isolation.PREFIX)) {
            versions.missed(op, versions.slots[op]);
          }
        }
      }
    }
    if (stale.isEmpty()) {
      return;
    } else if (isolation == Isolation.CAUSAL) {
      new CausalVisibility(versions, visibility.previous, level).check(stale);
    } else if (isolation != Isolation.READ_COMMITTED) {
      stale.stream()
          .forEach(position -> visibility.checkShown(versions.order[position], isolation));
      if (isolation == Isolation.READ_ATOMIC) {
        visibility.checkLevelPredecessors();
      }
    }
  }

  /**
   * Returns for each transaction the position of the latest that it shows or the level puts before
   * it.
   */
  private int[] horizons(boolean withEarlierWriters) {
    int[] order = versions.order;
    long[] firstEndFrom = firstEndsFrom(new Groups(new int[] {0, order.length}, order));
    int[] horizons = new int[history.size()];
    for (int t : order) {
      int horizon =
          Math.max(
              previous[t] < 0 ? -1 : versions.positions[previous[t]],
              lastEnded(firstEndFrom, 0, order.length, t));
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (versions.isExternalRead(op) || (withEarlierWriters && versions.isLastChange(op))) {
          horizon = Math.max(horizon, versions.position(history.key(op), versions.slots[op] - 1));
        }
      }
      horizons[t] = horizon;
    }
    return horizons;
  }

  /**
   * Returns for each place in some lists of transactions the earliest end that binds, from there
   * on.
   */
  private long[] firstEndsFrom(Groups lists) {
    long[] ends = new long[lists.items().length];
    for (int list = 0; list + 1 < lists.starts().length; list++) {
      long first = Long.MAX_VALUE;
      for (int i = lists.end(list) - 1; i >= lists.start(list); i--) {
        boolean binds = level == Level.STRICT && history.status(lists.item(i)) == Status.COMMITTED;
        first = binds ? Math.min(first, history.end(lists.item(i))) : first;
        ends[i] = first;
      }
    }
    return ends;
  }

  /**
   * Returns the last place in a range whose transaction ended before another started, or the one
   * before.
   */
  private int lastEnded(long[] firstEndFrom, int from, int to, int t) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (firstEndFrom[middle] < history.start(t)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  /** Checks a reader against the writers that its reads show: its earlier reads, or all. */
  private void checkShown(int t, Isolation isolation) {
    Int2IntMap latestSeen = new Int2IntOpenHashMap();
    IntSet shown = new IntOpenHashSet();
    // A second pass knows what all the reads show.
    for (int pass = isolation == Isolation.READ_ATOMIC ? 2 : 1; pass > 0; pass--) {
      int earlier = history.firstOp(t);
      for (int op = earlier; op < history.firstOp(t + 1); op++) {
        // No read of a scan is earlier than another.
        for (; earlier < op && !history.isAtOnce(op); earlier++) {
          show(earlier, shown, latestSeen);
        }
        int latest = latestSeen.getOrDefault(history.key(op), -1);
        if (versions.isExternalRead(op) && latest >= versions.slots[op]) {
          versions.missed(op, latest);
        }
      }
      for (; earlier < history.firstOp(t + 1); earlier++) {
        show(earlier, shown, latestSeen);
      }
    }
  }

  private void show(int op, IntSet shown, Int2IntMap latestSeen) {
    if (versions.isExternalRead(op)) {
      int key = history.key(op);
      int first =
          Math.max(versions.writers.start(key), history.isList(key) ? 0 : versions.slots[op] - 1);
      for (int slot = first; slot < versions.slots[op]; slot++) {
        if (shown.add(versions.writers.item(slot))) {
          see(versions.writers.item(slot), latestSeen);
        }
      }
    }
  }

  private void see(int writer, Int2IntMap latestSeen) {
    for (int op = history.firstOp(writer); op < history.firstOp(writer + 1); op++) {
      if (versions.isLastChange(op)) {
        latestSeen.mergeInt(history.key(op), versions.slots[op], Math::max);
      }
    }
  }

  private void checkLevelPredecessors() {
    long[] firstEndFrom = firstEndsFrom(versions.writers);
    Int2ObjectMap<Int2IntMap> latestOfSession = new Int2ObjectOpenHashMap<>();
    for (int t : versions.order) {
      Int2IntMap inSession =
          level.includes(Level.SESSION) && history.session(t) >= 0
              ? latestOfSession.computeIfAbsent(
                  history.session(t), none -> new Int2IntOpenHashMap())
              : new Int2IntOpenHashMap(0);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (versions.isExternalRead(op)) {
          int key = history.key(op);
          int latest =
              Math.max(
                  inSession.getOrDefault(key, -1),
                  lastEnded(firstEndFrom, versions.slots[op], versions.writers.end(key), t));
          if (latest >= versions.slots[op]) {
            versions.missed(op, latest);
          }
        }
      }
      if (history.status(t) == Status.COMMITTED) {
        see(t, inSession);
      }
    }
  }
}
