package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Small histories with scans and deletes, from a store that serves old and mixed snapshots. Values
 * repeat, keys and values may be strings, and now and then a scan loses, gains or repeats a row.
 */
public final class ScanHistories {
  private final Random random;
  private final RecordingBuilder builder = new RecordingBuilder();
  private final List<Map<Value, Value>> snapshots = new ArrayList<>();
  private final List<Value> keys = new ArrayList<>();
  private final int domain;
  private final double staleness;

  /** Whether keys may be arrays, values arrays or objects, and conditions of any kind. */
  private final boolean tables;

  /** By name, the pairs of key and value that meet a condition. */
  private final Map<String, List<List<Value>>> named = new TreeMap<>();

  private ScanHistories(long seed, boolean tables) {
    this.tables = tables;
    random = new Random(new SplittableRandom(seed).nextLong());
    IntStream.range(0, 1 + random.nextInt(3)).forEach(key -> keys.add(Value.of(key)));
    if (random.nextInt(6) == 0) {
      keys.add(Value.of("k"));
    }
    domain = 2 + random.nextInt(7);
    staleness = 0.1 + 0.7 * random.nextDouble();
    if (tables) {
      keys.replaceAll(
          key -> key instanceof Value.Int n && random.nextInt(3) > 0 ? pair(n.value()) : key);
      for (String name : List.of("p", "q = 'x'")) {
        List<List<Value>> versions = new ArrayList<>();
        for (int i = 0; i < 3 * domain * keys.size(); i++) {
          versions.add(List.of(keys.get(random.nextInt(keys.size())), value()));
        }
        named.put(name, versions);
        builder.conditions.declare(name, versions);
      }
    }
  }

  /** Returns a history of two or more transactions. The first commits, and all have times. */
  public static History any(long seed, int most) {
    return new ScanHistories(seed, false).build(most);
  }

  /** Returns as {@link #any} does, with arrays as bounds, ranges of fields and named conditions. */
  public static History ofTables(long seed, int most) {
    return new ScanHistories(seed, true).build(most);
  }

  /** Returns what keeps a core from being a minimal violating sub-history, if anything does. */
  public static Optional<String> coreFault(History whole, History core, Predicate<History> valid) {
    List<Probe> reads =
        core.transactions().stream().flatMap(t -> Probe.of(t, core).stream()).toList();
    for (Transaction t : whole.transactions()) {
      for (Operation op : t.operations()) {
        if (reads.stream().anyMatch(read -> read.isServedBy(op))
            && core.transactions().stream()
                .noneMatch(part -> part.id().equals(t.id()) && part.operations().contains(op))) {
          return Optional.of("it lacks " + op + " of " + t.id());
        }
      }
    }
    return valid.test(core)
        ? Optional.of("it is valid")
        : core.transactions().stream()
            .filter(t -> !valid.test(without(core, t)))
            .findFirst()
            .map(t -> t.id() + " can go");
  }

  /** Takes a transaction away, with the reads that it could have served. */
  private static History without(History core, Transaction gone) {
    Recording history = Recording.of(core);
    int index = history.find(gone.id().toString());
    return history.select(
        IntStream.range(0, history.size()).filter(t -> t != index).toArray(),
        op ->
            !history.isRead(op)
                || IntStream.range(history.firstOp(index), history.firstOp(index + 1))
                    .noneMatch(
                        write ->
                            !history.isRead(write)
                                && history.key(write) == history.key(op)
                                && history
                                    .absences()
                                    .serves(history.value(write), history.value(op))));
  }

  private History build(int most) {
    Map<Value, Value> first = new HashMap<>();
    keys.stream().filter(key -> random.nextInt(3) == 0).forEach(key -> first.put(key, value()));
    keys.stream()
        .filter(first::containsKey)
        .forEach(key -> builder.initial(builder.key(key), first.get(key)));
    snapshots.add(first);
    int size = Math.max(2 + random.nextInt(most - 1), 2 + random.nextInt(most - 1));
    List<Runnable> records =
        new ArrayList<>(IntStream.range(0, size).mapToObj(this::transaction).toList());
    if (random.nextInt(3) == 0) {
      Collections.shuffle(records, random);
    }
    records.forEach(Runnable::run);
    return builder.build();
  }

  private Runnable transaction(int t) {
    int roll = t == 0 ? 9 : random.nextInt(12);
    Status status = roll == 0 ? Status.ABORTED : roll == 1 ? Status.UNKNOWN : Status.COMMITTED;
    Map<Value, Value> own = new HashMap<>();
    Map<Value, Value> view = snapshot();
    List<Operation> ops = new ArrayList<>();
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      view = random.nextInt(4) == 0 ? snapshot() : view;
      view.putAll(own);
      Value key = keys.get(random.nextInt(keys.size()));
      int kind = random.nextInt(10);
      // An array that is read and never written would make a list, which no scan may cover.
      if (kind < 4 || (kind == 4 && view.get(key) instanceof Value.Items)) {
        ops.add(tables ? scanOfTable(view) : scan(view));
      } else if (kind < 5) {
        ops.add(new Operation(Operation.Kind.READ, key, view.getOrDefault(key, Value.NULL)));
      } else {
        own.put(key, kind == 5 ? Value.NULL : value());
        ops.add(
            new Operation(
                kind == 5 ? Operation.Kind.DELETE : Operation.Kind.WRITE, key, own.get(key)));
      }
    }
    if (status == Status.COMMITTED || random.nextInt(status == Status.UNKNOWN ? 2 : 6) == 0) {
      Map<Value, Value> after = new HashMap<>(snapshots.get(snapshots.size() - 1));
      after.putAll(own);
      snapshots.add(after);
    }
    int session = random.nextInt(4);
    int start = 3 * t - random.nextInt(8);
    int end = 3 * t + random.nextInt(8);
    return () -> {
      builder.begin(Value.of("t" + (t + 1)));
      builder.status(status);
      builder.start(start);
      builder.end(end);
      if (session > 0) {
        builder.session(Value.of(session));
      }
      ops.forEach(builder::operation);
    };
  }

  private Operation scan(Map<Value, Value> view) {
    Filter filter = Filter.ALL;
    if (random.nextInt(3) == 0) {
      filter = filter.with("keys", range(0, 3));
    }
    if (random.nextInt(2) == 0) {
      filter =
          filter.with(
              "values", random.nextInt(20) == 0 ? Value.of(List.of("a", "w")) : range(-1, domain));
    }
    if (random.nextInt(4) == 0) {
      filter = filter.with("mod", Value.of(List.of(2 + random.nextInt(2), random.nextInt(2))));
    }
    List<Value> rows = new ArrayList<>();
    for (Value key : keys) {
      if (filter.matches(key, view.getOrDefault(key, Value.NULL)) && random.nextInt(40) > 0) {
        rows.add(Value.of(List.of(key, view.get(key))));
      }
    }
    if (random.nextInt(50) == 0) {
      rows.add(Value.of(List.of(keys.get(random.nextInt(keys.size())), value())));
    }
    Collections.shuffle(rows, random);
    return new Operation(Operation.Kind.SCAN, filter.toValue(), Value.of(rows));
  }

  private Operation scanOfTable(Map<Value, Value> view) {
    Map<String, Object> parts = new HashMap<>();
    if (random.nextInt(3) == 0) {
      parts.put("keys", pairs(range(0, 3)));
    }
    int kind = random.nextInt(8);
    if (kind == 0) {
      parts.put("values", pairs(range(0, domain)));
    } else if (kind < 5) {
      Map<String, Value> fields = new HashMap<>();
      Stream.of("a", "b")
          .filter(name -> random.nextInt(3) > 0)
          .forEach(name -> fields.put(name, range(0, 3)));
      parts.put("fields", fields);
    }
    if (kind >= 4 && kind < 7) {
      parts.put("where", List.copyOf(named.keySet()).get(random.nextInt(2)));
    }
    Value.Fields condition = (Value.Fields) Value.of(parts);
    List<Value> rows = new ArrayList<>();
    for (Value key : keys) {
      Value held = view.getOrDefault(key, Value.NULL);
      boolean matches = Probe.matches(condition.fields(), key, held, named);
      if (!held.equals(Value.NULL) && matches == random.nextInt(60) > 0) {
        rows.add(Value.of(List.of(key, held)));
      }
    }
    return new Operation(Operation.Kind.SCAN, condition, Value.of(rows));
  }

  /** Keeps the order of the numbers from 0, and makes some a prefix of the next. */
  private static Value pair(long n) {
    return Value.of(n % 3 == 0 ? List.of(n / 3) : List.of(n / 3, n % 3 == 1 ? 9 : 10));
  }

  private static List<Value> pairs(Value range) {
    return ((Value.Items) range)
        .elements().stream()
            .map(bound -> bound instanceof Value.Int n ? pair(n.value()) : bound)
            .toList();
  }

  private Value range(int from, int count) {
    int[] bounds = random.ints(2, from, from + count).sorted().toArray();
    return Value.of(
        Arrays.asList(
            random.nextInt(4) == 0 ? null : bounds[0], random.nextInt(4) == 0 ? null : bounds[1]));
  }

  private Value value() {
    if (tables && random.nextInt(12) > 0) {
      int n = random.nextInt(domain);
      return random.nextInt(5) == 0
          ? pair(n)
          : Value.of(n == 3 ? Map.of("a", 1) : Map.of("a", n % 3, "b", n / 3));
    }
    return random.nextInt(25) == 0 ? Value.of("v") : Value.of(random.nextInt(domain) - 1);
  }

  private Map<Value, Value> snapshot() {
    Map<Value, Value> view = new HashMap<>(whole());
    if (random.nextInt(4) == 0) {
      Value key = keys.get(random.nextInt(keys.size()));
      view.put(key, whole().getOrDefault(key, Value.NULL));
    }
    return view;
  }

  private Map<Value, Value> whole() {
    int back = random.nextDouble() < staleness ? 1 + random.nextInt(3) : 0;
    return snapshots.get(Math.max(0, snapshots.size() - 1 - back));
  }
}
