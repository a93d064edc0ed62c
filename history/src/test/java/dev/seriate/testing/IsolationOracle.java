package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Decides small histories by the definition: every commit order, and every choice of sources. */
public final class IsolationOracle {
  private static final int INITIAL = -1;

  private final History history;
  private final Isolation isolation;
  private final Level level;
  private final List<Transaction> all;
  private final List<Integer> order = new ArrayList<>();

  /** For each transaction of the order, all that it must see. */
  private final Map<Integer, Set<Integer>> sights = new HashMap<>();

  /** Where the order is given, that. */
  private final List<String> fixed;

  /** An external read, with its source and all that it shows. */
  private record Read(int place, Value key, int source, List<Integer> shown) {}

  private final List<List<Probe>> probes;

  private IsolationOracle(History history, Isolation isolation, Level level, List<String> fixed) {
    this.history = history;
    this.isolation = isolation;
    this.level = level;
    this.fixed = fixed;
    all = history.transactions().stream().filter(t -> t.status() != Status.ABORTED).toList();
    probes = all.stream().map(t -> Probe.of(t, history)).toList();
  }

  public static boolean holds(History history, Isolation isolation, Level level) {
    return new IsolationOracle(history, isolation, level, null).complete();
  }

  /** Returns whether some choice of sources goes with a commit order. */
  public static boolean holdsIn(
      History history, Isolation isolation, Level level, List<String> ids) {
    return new IsolationOracle(history, isolation, level, ids).complete();
  }

  private boolean complete() {
    if ((fixed == null || order.size() == fixed.size())
        && IntStream.range(0, all.size())
            .allMatch(t -> order.contains(t) || all.get(t).status() == Status.UNKNOWN)) {
      return true;
    }
    for (int t = 0; t < all.size(); t++) {
      boolean next =
          fixed == null
              || (order.size() < fixed.size()
                  && fixed.get(order.size()).equals(all.get(t).id().toString()));
      if (next
          && !order.contains(t)
          && order.containsAll(levelPredecessors(t))
          && choose(t, 0, new ArrayList<>())) {
        return true;
      }
    }
    return false;
  }

  private List<Integer> levelPredecessors(int t) {
    Transaction later = all.get(t);
    List<Integer> predecessors = new ArrayList<>();
    for (int u = 0; u < all.size(); u++) {
      Transaction earlier = all.get(u);
      boolean session =
          level != Level.SERIALIZABLE
              && u < t
              && earlier.session().isPresent()
              && earlier.session().equals(later.session());
      boolean time =
          level == Level.STRICT
              && earlier.end().orElse(Long.MAX_VALUE) < later.start().orElse(Long.MIN_VALUE);
      if (earlier.status() == Status.COMMITTED && (session || time)) {
        predecessors.add(u);
      }
    }
    return predecessors;
  }

  /** Chooses sources for a transaction's reads from one operation on, and goes on with the rest. */
  private boolean choose(int t, int at, List<Read> reads) {
    List<Operation> ops = operations(t);
    if (at == ops.size()) {
      return place(t, reads);
    }
    Operation op = ops.get(at);
    List<Value> own = changes(ops.subList(0, at), op.key());
    if (op.kind() != Operation.Kind.READ
        || (all.get(t).status() == Status.UNKNOWN && !probes.get(t).get(at).swap())) {
      return choose(t, at + 1, reads);
    } else if (!isList(op.key()) && !own.isEmpty()) {
      return probes.get(t).get(at).accepts().test(own.get(own.size() - 1))
          && choose(t, at + 1, reads);
    }
    for (Read read : candidates(probes.get(t).get(at), own)) {
      List<Read> more = new ArrayList<>(reads);
      more.add(read);
      if (choose(t, at + 1, more)) {
        return true;
      }
    }
    return false;
  }

  private List<Operation> operations(int t) {
    return probes.get(t).stream().map(Probe::op).toList();
  }

  private List<Read> candidates(Probe probe, List<Value> own) {
    Operation op = probe.op();
    List<Integer> writers = order.stream().filter(u -> writes(u, op.key())).toList();
    Value initial = history.initialValues().getOrDefault(op.key(), Value.NULL);
    List<Read> candidates = new ArrayList<>();
    for (int count = own.isEmpty() ? 0 : writers.size(); count <= writers.size(); count++) {
      List<Integer> before = writers.subList(0, count);
      List<Value> values = new ArrayList<>(isList(op.key()) ? elements(initial) : List.of(initial));
      before.forEach(u -> values.addAll(changes(operations(u), op.key())));
      values.addAll(own);
      if (isList(op.key())
          ? values.equals(elements(op.value()))
          : probe.accepts().test(values.get(values.size() - 1))) {
        candidates.add(
            new Read(
                probe.place(),
                op.key(),
                count == 0 ? INITIAL : writers.get(count - 1),
                before.subList(isList(op.key()) ? 0 : Math.max(0, count - 1), count)));
      }
    }
    return candidates;
  }

  private boolean place(int t, List<Read> reads) {
    Set<Integer> sight = sight(t, reads);
    for (int i = 0; i < reads.size(); i++) {
      Read read = reads.get(i);
      Set<Integer> bound =
          new HashSet<>(isolation.includes(Isolation.READ_ATOMIC) ? sight : Set.of());
      if (isolation == Isolation.MONOTONIC_ATOMIC_VIEW) {
        reads.stream()
            .filter(other -> other.place < read.place)
            .forEach(earlier -> bound.addAll(earlier.shown));
      }
      if (bound.stream()
          .anyMatch(u -> writes(u, read.key) && order.indexOf(u) > order.indexOf(read.source))) {
        return false;
      }
    }
    sights.put(t, sight);
    order.add(t);
    boolean found = complete();
    order.remove(order.size() - 1);
    return found;
  }

  private Set<Integer> sight(int t, List<Read> reads) {
    Set<Integer> sight = new HashSet<>(levelPredecessors(t));
    reads.forEach(read -> sight.addAll(read.shown));
    if (isolation == Isolation.CAUSAL) {
      List.copyOf(sight).forEach(u -> sight.addAll(sights.get(u)));
    }
    for (int u : order) {
      boolean sharesKey =
          operations(t).stream()
              .anyMatch(op -> op.kind() != Operation.Kind.READ && writes(u, op.key()));
      if (isolation == Isolation.SERIALIZABLE || (isolation == Isolation.SNAPSHOT && sharesKey)) {
        sight.add(u);
      }
    }
    if (isolation.includes(Isolation.PREFIX)) {
      sight.addAll(order.subList(0, 1 + sight.stream().mapToInt(order::indexOf).max().orElse(-1)));
    }
    return sight;
  }

  private boolean isList(Value key) {
    if (history.transactions().stream()
        .flatMap(t -> t.operations().stream())
        .anyMatch(
            op ->
                op.kind() == Operation.Kind.SCAN
                    ? Probe.covers(op, key)
                    : op.key().equals(key)
                        && op.kind() != Operation.Kind.READ
                        && op.kind() != Operation.Kind.APPEND)) {
      return false;
    }
    return history.initialValues().get(key) instanceof Value.Items
        || history.transactions().stream()
            .flatMap(t -> t.operations().stream())
            .anyMatch(
                op ->
                    op.key().equals(key)
                        && (op.kind() == Operation.Kind.APPEND
                            || (op.kind() != Operation.Kind.CAS
                                && op.value() instanceof Value.Items)));
  }

  private boolean writes(int t, Value key) {
    return !changes(operations(t), key).isEmpty();
  }

  private static List<Value> changes(List<Operation> ops, Value key) {
    return ops.stream()
        .filter(op -> op.kind() != Operation.Kind.READ && op.key().equals(key))
        .map(Operation::value)
        .toList();
  }

  private static List<Value> elements(Value list) {
    return list instanceof Value.Items items ? items.elements() : List.of();
  }
}
