package dev.seriate.kernel.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Checks that a core is a true sub-history: part of the history that keeps each read together with
 * every write, anywhere, of what it read.
 *
 * <p>Then a violation of the core is one of the whole. In a serial order of the whole, the writes
 * that a kept read sees are kept too, so leaving the others out changes nothing for it.
 */
public final class SubHistory {
  private SubHistory() {}

  /** Returns the versions that a read shows: those that serve it, or each element of its list. */
  public static int[] shown(Recording history, int read) {
    return history.kind(read) == Recording.READ_LIST
        ? history.lists().elements(history.value(read))
        : history.absences().servers(history.value(read));
  }

  /** Returns why a core is not a true sub-history, or nothing if it is one. */
  public static Optional<String> check(Recording history, Recording core) {
    if (!core.clockSkew().equals(history.clockSkew())
        || (!history.clockSkew().isZero()
            && core.hasTimes()
            && core.times().unit() != history.times().unit())) {
      return Optional.of("it has another clock skew than the history");
    }
    BitSet kept = new BitSet();
    Int2IntOpenHashMap needed = new Int2IntOpenHashMap();
    Map<Value, Integer> lastInSession = new HashMap<>();
    for (Transaction part : core.transactions()) {
      int t = history.find(part.id().toString());
      if (t < 0) {
        return Optional.of("the history has no transaction " + part.id());
      }
      Transaction whole = history.transaction(t);
      if (!agrees(part, whole)) {
        return Optional.of(part.id() + " has another status, session or time in the history");
      } else if (part.session().isPresent()
          && Objects.requireNonNullElse(lastInSession.put(part.session().get(), t), -1) > t) {
        return Optional.of(part.id() + " stands out of its session's order");
      }
      Optional<String> fault = match(history, t, core, core.find(part.id().toString()), kept);
      if (fault.isPresent()) {
        return fault;
      }
    }
    kept.stream()
        .filter(history::isRead)
        .forEach(
            read ->
                Arrays.stream(shown(history, read)).forEach(version -> needed.put(version, read)));
    for (int op = 0; op < history.opCount(); op++) {
      if (!history.isRead(op) && needed.containsKey(history.value(op)) && !kept.get(op)) {
        return Optional.of(
            "it leaves out the write of "
                + spell(history.operation(op))
                + " by "
                + history.id(history.owner(op))
                + ", which could have served a read of "
                + history.id(history.owner(needed.get(history.value(op)))));
      }
    }
    return core.keys().size() == 0 ? Optional.empty() : checkInitialValues(history, core);
  }

  /** A core may leave out a session or a time, since that only lifts a constraint. */
  private static boolean agrees(Transaction part, Transaction whole) {
    return part.status() == whole.status()
        && (part.session().isEmpty() || part.session().equals(whole.session()))
        && agrees(part.exactStart(), whole.exactStart())
        && agrees(part.exactEnd(), whole.exactEnd());
  }

  private static boolean agrees(Optional<BigDecimal> part, Optional<BigDecimal> whole) {
    return part.isEmpty() || (whole.isPresent() && part.get().compareTo(whole.get()) == 0);
  }

  /** Marks the recorded operations that a transaction's part consists of, in their order. */
  private static Optional<String> match(
      Recording history, int t, Recording core, int part, BitSet kept) {
    int op = history.firstOp(t);
    int end = history.firstOp(t + 1);
    for (int claimed = core.firstOp(part); claimed < core.firstOp(part + 1); claimed++) {
      // What a scan read at once must not come to be read in turn.
      while (op < end && history.isAtOnce(op) && !core.isAtOnce(claimed)) {
        op++;
      }
      while (op < end && !same(history, op, core, claimed)) {
        op++;
      }
      if (op == end) {
        return Optional.of(
            core.id(part)
                + " has no operation "
                + typed(core, claimed)
                + " at that place in the history");
      }
      kept.set(op++);
    }
    return Optional.empty();
  }

  private static String spell(Operation operation) {
    return operation.key() + " = " + operation.value();
  }

  private static String typed(Recording history, int op) {
    Operation operation = history.operation(op);
    String word =
        switch (history.kind(op)) {
          case Recording.WRITE -> "w";
          case Recording.APPEND -> "append";
          default -> history.isScanned(op) ? "scan" : "r";
        };
    return word + "(" + operation.key() + "=" + operation.value() + ")";
  }

  private static boolean same(Recording history, int op, Recording core, int claimed) {
    Operation recorded = history.operation(op);
    Operation operation = core.operation(claimed);
    return (history.isRead(op) ? core.isRead(claimed) : history.kind(op) == core.kind(claimed))
        && recorded.key().equals(operation.key())
        && same(history, history.key(op), recorded.value(), operation.value())
        && history.isMissed(op) == core.isMissed(claimed)
        && (history.isStray(op) || !core.isStray(claimed))
        && (!history.isMissed(op) || onValues(history, op).equals(onValues(core, claimed)));
  }

  private static Filter onValues(Recording history, int read) {
    return history.scans().of(read).asked().withKeys(Range.ALL);
  }

  /** Of a list, null says that it is empty. A register can hold either. */
  private static boolean same(Recording history, int key, Value recorded, Value claimed) {
    return history.isList(key) ? plain(recorded).equals(plain(claimed)) : recorded.equals(claimed);
  }

  private static Value plain(Value value) {
    return value instanceof Value.Items items && items.elements().isEmpty() ? Value.NULL : value;
  }

  private static Optional<String> checkInitialValues(Recording history, Recording core) {
    for (int key = 0; key < core.keys().size(); key++) {
      int recorded = history.keys().find(core.keys().get(key));
      if (recorded >= 0
          && !same(history, recorded, history.initialValue(recorded), core.initialValue(key))) {
        return Optional.of(
            "key " + core.keys().get(key) + " starts with another value in the history");
      } else if (recorded >= 0 && !history.isList(recorded) && core.isList(key)) {
        return Optional.of("key " + core.keys().get(key) + " is no list in the history");
      }
    }
    return Optional.empty();
  }
}
