package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Status;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Seeded runs in which each transaction sees only some of those before it. */
public final class WeakHistories {
  private final SplittableRandom random;
  private final int values;
  private final boolean[] lists;

  /** The transactions that took effect: what each wrote to each key, and whom it saw. */
  private final List<Map<Integer, List<Long>>> changes = new ArrayList<>();

  private final List<BitSet> sights = new ArrayList<>();
  private long fresh;

  private WeakHistories(long seed) {
    random = new SplittableRandom(seed);
    values = random.nextInt(3) == 0 ? 2 : 0;
    lists = new boolean[2 + random.nextInt(2)];
    int kind = random.nextInt(4);
    for (int key = 0; key < lists.length; key++) {
      lists[key] = kind == 0 || (kind == 1 && random.nextBoolean());
    }
  }

  /** Returns a history with sessions and times, and at most so many transactions. */
  public static History any(long seed, int most) {
    return new WeakHistories(seed).run(most);
  }

  /**
   * Returns one whose transactions read most keys and write one, as long forks and lost causes
   * need.
   */
  public static History watchful(long seed, int size) {
    return new WeakHistories(seed).watch(size);
  }

  private History watch(int size) {
    HistoryBuilder builder = History.builder();
    for (int key = 0; values > 0 && key < lists.length; key++) {
      builder.initial(key, lists[key] ? null : 0);
    }
    int style = 2 + random.nextInt(2);
    for (int t = 0; t < size; t++) {
      builder
          .transaction("t" + t)
          .session(random.nextInt(2 * size))
          .start(t - random.nextInt(3 * size))
          .end(t);
      Map<Integer, List<Long>> own = new HashMap<>();
      BitSet sight = sight(style);
      for (int read = 0; read < t; read++) {
        operate(builder, true, sight, own);
      }
      if (t < 2 || random.nextInt(4) == 0) {
        operate(builder, false, sight, own);
      }
      changes.add(own);
      sights.add(sight);
    }
    return builder.build();
  }

  private History run(int most) {
    HistoryBuilder builder = History.builder();
    for (int key = 0; values > 0 && key < lists.length; key++) {
      builder.initial(key, lists[key] ? null : 0);
    }
    int style = random.nextInt(5);
    for (int t = 0, size = Math.max(2, most - random.nextInt(3)); t < size; t++) {
      int roll = random.nextInt(16);
      Status status = roll == 0 ? Status.ABORTED : roll == 1 ? Status.UNKNOWN : Status.COMMITTED;
      builder.transaction("t" + t).status(status).session(random.nextInt(size));
      builder.start(2L * t - random.nextInt(10)).end(2L * t + random.nextInt(4));
      Map<Integer, List<Long>> own = new HashMap<>();
      BitSet sight = sight(style);
      int role = random.nextInt(3);
      for (int op = 1 + random.nextInt(3); op > 0; op--) {
        sight = style == 0 && random.nextBoolean() ? sight(2) : sight;
        operate(builder, role == 0 || (role == 1 && random.nextBoolean()), sight, own);
      }
      if (status == Status.COMMITTED || random.nextInt(status == Status.UNKNOWN ? 2 : 8) == 0) {
        changes.add(own);
        sights.add(sight);
      }
    }
    return builder.build();
  }

  /** Returns any subset, one that is closed under what its members saw, or a prefix. */
  private BitSet sight(int style) {
    BitSet sight = new BitSet();
    if (style == 4) {
      sight.set(0, Math.max(0, changes.size() - random.nextInt(3)));
    }
    for (int u = 0; style < 4 && u < changes.size(); u++) {
      if (random.nextBoolean()) {
        sight.set(u);
        sight.or(style == 3 ? sights.get(u) : sight);
      }
    }
    return sight;
  }

  private void operate(
      HistoryBuilder builder, boolean read, BitSet sight, Map<Integer, List<Long>> own) {
    int key = random.nextInt(lists.length);
    if (!read) {
      long value = lists[key] || values == 0 ? ++fresh : random.nextInt(values);
      own.computeIfAbsent(key, none -> new ArrayList<>()).add(value);
      if (lists[key]) {
        builder.append(key, value);
      } else {
        builder.write(key, value);
      }
      return;
    }
    List<Long> seen = new ArrayList<>();
    List<Long> missed = new ArrayList<>();
    for (int u = 0; u < changes.size(); u++) {
      missed.addAll(changes.get(u).getOrDefault(key, List.of()));
      if (changes.get(u).containsKey(key)
          && (sight.get(u) || (own.containsKey(key) && random.nextInt(4) > 0))) {
        seen = new ArrayList<>(missed);
      }
    }
    seen.addAll(own.getOrDefault(key, List.of()));
    builder.read(
        key,
        lists[key]
            ? seen
            : seen.isEmpty() ? (values > 0 ? Long.valueOf(0) : null) : seen.get(seen.size() - 1));
  }
}
