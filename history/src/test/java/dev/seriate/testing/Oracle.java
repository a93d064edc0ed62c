package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Decides small histories by trying every serial order. */
public final class Oracle {
  private final Level level;
  private final List<Transaction> all;
  private final Set<List<Object>> failed = new HashSet<>();

  private Oracle(History history, Level level) {
    this.level = level;
    all = history.transactions().stream().filter(t -> t.status() != Status.ABORTED).toList();
  }

  public static boolean serializable(History history, Level level) {
    return new Oracle(history, level).complete(new BitSet(), history.initialValues());
  }

  /** Returns what keeps a core from being a minimal violating sub-history, if anything does. */
  public static Optional<String> coreFault(History whole, History core, Level level) {
    return coreFault(whole, core, part -> serializable(part, level));
  }

  /** Likewise, for whatever a test of histories holds them to. */
  public static Optional<String> coreFault(History whole, History core, Predicate<History> valid) {
    Set<List<Object>> kept = new HashSet<>();
    Set<List<Value>> shown = new HashSet<>();
    for (Transaction t : core.transactions()) {
      t.operations().forEach(op -> kept.add(List.of(t.id(), op)));
      t.operations().forEach(op -> shown.addAll(shown(op)));
    }
    for (Transaction t : whole.transactions()) {
      for (Operation op : t.operations()) {
        if (!kept.remove(List.of(t.id(), op))
            && serves(op, shown)
            && core.transactions().stream()
                .noneMatch(part -> part.id().equals(t.id()) && part.operations().contains(op))) {
          return Optional.of("it lacks " + op + " of " + t.id());
        }
      }
    }
    if (!kept.isEmpty() || valid.test(core)) {
      return Optional.of("it is serializable, or invents " + kept);
    }
    return core.transactions().stream()
        .filter(t -> !valid.test(without(core, t)))
        .findFirst()
        .map(t -> t.id() + " can go");
  }

  private static List<List<Value>> shown(Operation op) {
    List<Value> values =
        op.kind() != Operation.Kind.READ
            ? List.of()
            : op.value() instanceof Value.Items items ? items.elements() : List.of(op.value());
    return values.stream().map(value -> List.of(op.key(), value)).toList();
  }

  private static boolean serves(Operation op, Collection<List<Value>> shown) {
    return op.kind() != Operation.Kind.READ && shown.contains(List.of(op.key(), op.value()));
  }

  /** Takes a transaction away, with the reads that it could have served. */
  private static History without(History core, Transaction gone) {
    Recording history = Recording.of(core);
    int[] rest =
        IntStream.range(0, history.size()).filter(t -> !history.id(t).equals(gone.id())).toArray();
    return history.select(
        rest,
        op ->
            gone.operations().stream()
                .noneMatch(write -> serves(write, shown(history.operation(op)))));
  }

  private boolean complete(BitSet placed, Map<Value, Value> state) {
    if (IntStream.range(0, all.size())
        .allMatch(t -> placed.get(t) || all.get(t).status() == Status.UNKNOWN)) {
      return true;
    }
    if (!failed.add(List.of(placed, state))) {
      return false;
    }
    for (int t = placed.nextClearBit(0); t < all.size(); t = placed.nextClearBit(t + 1)) {
      Map<Value, Value> next = new HashMap<>(state);
      if (ready(t, placed) && run(all.get(t), next)) {
        BitSet more = (BitSet) placed.clone();
        more.set(t);
        if (complete(more, next)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean ready(int t, BitSet placed) {
    Transaction later = all.get(t);
    for (int u = placed.nextClearBit(0); u < all.size(); u = placed.nextClearBit(u + 1)) {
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
        return false;
      }
    }
    return true;
  }

  private static boolean run(Transaction transaction, Map<Value, Value> state) {
    for (Operation op : transaction.operations()) {
      Value held = state.getOrDefault(op.key(), Value.NULL);
      List<Value> list =
          new ArrayList<>(held instanceof Value.Items items ? items.elements() : List.of());
      if (op.kind() == Operation.Kind.WRITE) {
        state.put(op.key(), op.value());
      } else if (op.kind() == Operation.Kind.APPEND) {
        list.add(op.value());
        state.put(op.key(), new Value.Items(list));
      } else if (transaction.status() == Status.COMMITTED
          && !op.value().equals(op.value() instanceof Value.Items ? new Value.Items(list) : held)) {
        return false;
      }
    }
    return true;
  }
}
