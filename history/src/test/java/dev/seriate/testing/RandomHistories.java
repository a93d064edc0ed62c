package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Small seeded histories from a faulty database: stale snapshots, leaked aborts and mangled reads.
 * They mix repeated values, lists, sessions, times, declared initial values and all three outcomes.
 */
public final class RandomHistories {
  private final Random random;
  private final HistoryBuilder builder = History.builder();
  private final List<Map<String, Object>> snapshots = new ArrayList<>();
  private final int registers;
  private final int lists;
  private final int domain;
  private final double staleness;
  private int fresh = 10;

  private RandomHistories(long seed, boolean onlyLists) {
    random = new Random(new SplittableRandom(seed).nextLong());
    lists = onlyLists ? 1 + random.nextInt(5) : random.nextInt(3) == 0 ? 1 + random.nextInt(2) : 0;
    registers = onlyLists ? 0 : random.nextInt(4) + (lists == 0 ? 1 : 0);
    domain = random.nextInt(3) == 0 ? 2 + random.nextInt(2) : 0;
    staleness = 0.15 + 0.7 * random.nextDouble();
  }

  /** Returns a history of up to seven transactions. The first commits, and all have times. */
  public static History any(long seed) {
    return any(seed, 7);
  }

  public static History any(long seed, int most) {
    return new RandomHistories(seed, false).build(most);
  }

  /** Returns such a history that has no registers. */
  public static History ofLists(long seed, int most) {
    return new RandomHistories(seed, true).build(most);
  }

  /** Returns a shuffled history of blind writes and slightly stale reads, which needs a search. */
  public static History tangled(long seed, int size) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int keys = 2 + random.nextInt(size / 2);
    int domain = random.nextBoolean() ? 3 : 1_000_000;
    Map<Integer, List<Integer>> written = new HashMap<>();
    List<Consumer<HistoryBuilder>> records = new ArrayList<>();
    for (int t = 0; t < size; t++) {
      int id = t;
      int session = random.nextInt(2 * size);
      int start = t - random.nextInt(size);
      Consumer<HistoryBuilder> record =
          builder -> builder.transaction(id).session(session).start(start).end(start + size);
      for (int key : random.ints(0, keys).limit(4).distinct().toArray()) {
        List<Integer> versions = written.computeIfAbsent(key, none -> new ArrayList<>());
        if (versions.isEmpty() || random.nextBoolean()) {
          int value = random.nextInt(domain);
          versions.add(value);
          record = record.andThen(builder -> builder.write(key, value));
        } else {
          int value =
              versions.get(
                  Math.max(0, versions.size() - 1 - (random.nextInt(size / 3) == 0 ? 1 : 0)));
          record = record.andThen(builder -> builder.read(key, value));
        }
      }
      records.add(record);
    }
    HistoryBuilder builder = History.builder();
    Collections.shuffle(records, random);
    records.forEach(record -> record.accept(builder));
    return builder.build();
  }

  private History build(int most) {
    Map<String, Object> first = new HashMap<>();
    if (random.nextInt(4) == 0) {
      IntStream.range(0, registers).forEach(key -> first.put("x" + key, 0));
      IntStream.range(0, lists).forEach(key -> first.put("l" + key, List.of(1)));
      first.forEach(builder::initial);
    }
    snapshots.add(first);
    int size = Math.max(2 + random.nextInt(most - 1), 2 + random.nextInt(most - 1));
    List<Runnable> records = new ArrayList<>();
    for (int t = 0; t < size; t++) {
      records.add(transaction(t));
    }
    if (random.nextInt(3) == 0) {
      Collections.shuffle(records, random);
    }
    records.forEach(Runnable::run);
    return builder.build();
  }

  private Runnable transaction(int t) {
    int roll = t == 0 ? 9 : random.nextInt(10);
    Status status = roll == 0 ? Status.ABORTED : roll == 1 ? Status.UNKNOWN : Status.COMMITTED;
    Map<String, Object> after = new HashMap<>(snapshots.get(snapshots.size() - 1));
    Map<String, Object> view = new HashMap<>(snapshot());
    if (random.nextInt(5) == 0) {
      snapshot()
          .forEach(
              (key, value) -> view.compute(key, (k, old) -> random.nextBoolean() ? value : old));
    }
    List<Runnable> ops = new ArrayList<>();
    for (int count = 1 + random.nextInt(4); count > 0; count--) {
      int pick = random.nextInt(registers + lists);
      String key = pick < registers ? "x" + pick : "l" + (pick - registers);
      if (random.nextBoolean()) {
        Object value = random.nextInt(40) == 0 ? mangle(key, view.get(key)) : view.get(key);
        ops.add(() -> builder.read(key, value));
      } else if (pick < registers) {
        int value = domain > 0 ? random.nextInt(domain) : fresh++;
        view.put(key, value);
        after.put(key, value);
        ops.add(() -> builder.write(key, value));
      } else {
        int element = fresh++;
        view.put(key, plus(view.get(key), element));
        after.put(key, plus(after.get(key), element));
        ops.add(() -> builder.append(key, element));
      }
    }
    if (status == Status.COMMITTED || random.nextInt(status == Status.UNKNOWN ? 2 : 6) == 0) {
      snapshots.add(after);
    }
    int session = random.nextInt(4);
    int start = 3 * t - random.nextInt(8);
    int end = 3 * t + random.nextInt(8);
    return () -> {
      builder.transaction("t" + (t + 1)).status(status).start(start).end(end);
      if (session > 0) {
        builder.session(session);
      }
      ops.forEach(Runnable::run);
    };
  }

  private Map<String, Object> snapshot() {
    int back = random.nextDouble() < staleness ? 1 + random.nextInt(3) : 0;
    return snapshots.get(Math.max(0, snapshots.size() - 1 - back));
  }

  private Object mangle(String key, Object value) {
    int any = 9 + random.nextInt(fresh - 7);
    if (key.startsWith("x")) {
      return domain > 0 ? random.nextInt(domain) : any;
    }
    List<Object> list = plus(value, any);
    if (random.nextBoolean()) {
      Collections.swap(list, random.nextInt(list.size()), random.nextInt(list.size()));
    }
    if (random.nextBoolean()) {
      list.remove(random.nextInt(list.size()));
    }
    return list;
  }

  private static List<Object> plus(Object list, int element) {
    List<Object> longer = new ArrayList<>(list == null ? List.of() : (List<?>) list);
    longer.add(element);
    return longer;
  }
}
