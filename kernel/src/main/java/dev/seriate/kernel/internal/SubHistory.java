package dev.seriate.kernel.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a core is a true sub-history: part of the history that keeps each read together with
 * every write, anywhere, that could have served it. At the strict level it may lack those that
 * {@link RealTime} rules out.
 *
 * <p>Then a violation of the core is one of the whole. In a witness of the whole, the writes that a
 * kept read sees are kept too, so leaving the others out changes nothing for it.
 */
final class SubHistory {
  private final Recording history;
  private final Recording core;

  /** The operations of the history that the core has. */
  private final BitSet kept = new BitSet();

  private SubHistory(Recording history, Recording core) {
    this.history = history;
    this.core = core;
  }

  static void check(Recording history, Recording core, Question question) {
    SubHistory sub = new SubHistory(history, core);
    if (!core.clockSkew().equals(history.clockSkew())
        || (!history.clockSkew().isZero()
            && core.hasTimes()
            && core.times().unit() != history.times().unit())) {
      throw fault("it has another clock skew than the history");
    } else if (!question.missesBind()
        && IntStream.range(0, core.opCount()).anyMatch(core::isMissed)) {
      throw fault("it rests on a row that a scan missed, which repeatable read allows");
    }
    sub.checkTransactions();
    sub.checkClosed(new RealTime(history, question));
    sub.checkKeys();
  }

  private static Rejected fault(String reason) {
    return new Rejected(
        Fault.of(Fault.Kind.CORE, Fault.NONE, "core is no true sub-history: " + reason));
  }

  private void checkTransactions() {
    Map<Value, Integer> lastInSession = new HashMap<>();
    ScanCheck recordedScans = new ScanCheck(history);
    ScanCheck claimedScans = new ScanCheck(core);
    for (int index = 0; index < core.size(); index++) {
      Transaction part = core.transaction(index);
      int t = history.find(part.id().toString());
      if (t < 0 && isStandIn(part)) {
        continue;
      } else if (t < 0) {
        throw fault("the history has no transaction " + part.id());
      } else if (!agrees(part, history.transaction(t))) {
        throw fault(part.id() + " has another status, session or time in the history");
      } else if (part.session().isPresent()
          && Objects.requireNonNullElse(lastInSession.put(part.session().get(), t), -1) > t) {
        throw fault(part.id() + " stands out of its session's order");
      }
      recordedScans.noFalseReads(t);
      claimedScans.noFalseReads(index);
      match(t, index);
    }
  }

  /**
   * An excerpt lacks the appenders of some elements, and a core may have a stand-in for each. It
   * adds no violation: if a kept read shows its element, nobody appended that; if none does, it can
   * stand last.
   */
  private static boolean isStandIn(Transaction part) {
    return part.session().isEmpty()
        && part.exactStart().isEmpty()
        && part.exactEnd().isEmpty()
        && part.operations().size() == 1
        && part.operations().get(0).kind() == Operation.Kind.APPEND;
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
  private void match(int t, int part) {
    int op = history.firstOp(t);
    int end = history.firstOp(t + 1);
    for (int claimed = core.firstOp(part); claimed < core.firstOp(part + 1); claimed++) {
      // What a scan read at once must not come to be read in turn.
      while (op < end && history.isAtOnce(op) && !core.isAtOnce(claimed)) {
        op++;
      }
      while (op < end && !same(op, claimed)) {
        op++;
      }
      if (op == end) {
        throw fault(
            core.id(part)
                + " has no operation "
                + typed(claimed)
                + " at that place in the history");
      }

      kept.set(op++);
    }
  }

  private void checkClosed(RealTime time) {
    // The kept reads that show each version; and those that missed each key, under its complement.
    Int2ObjectMap<IntList> readers = new Int2ObjectOpenHashMap<>();
    for (int read : kept.stream().filter(history::isRead).toArray()) {
      int[] shown =
          history.isMissed(read)
              ? new int[] {~history.key(read)}
              : history.kind(read) == Recording.READ_LIST
                  ? history.lists().elements(history.value(read))
                  : new int[] {history.value(read)};
      for (int version : shown) {
        readers.computeIfAbsent(version, none -> new IntArrayList(1)).add(read);
      }
    }
    for (int op = 0; op < history.opCount(); op++) {
      if (!history.isRead(op) && !kept.get(op)) {
        checkLeftOut(op, readers.get(history.value(op)), time);
        checkLeftOut(op, readers.get(~history.key(op)), time);
      }
    }
  }

  private void checkLeftOut(int write, @Nullable IntList reads, RealTime time) {
    for (int i = 0; reads != null && i < reads.size(); i++) {
      int read = reads.getInt(i);
      if ((!history.isMissed(read) || Reads.serves(history, history.value(write), read))
          && !time.rulesOut(write, read)) {
        throw leftOut(write, read);
      }
    }
  }

  private Rejected leftOut(int write, int read) {
    Operation operation = history.operation(write);
    return fault(
        "it leaves out the write of "
            + operation.key()
            + " = "
            + operation.value()
            + " by "
            + history.id(history.owner(write))
            + ", which could have served a read of "
            + history.id(history.owner(read)));
  }

  private String typed(int op) {
    Operation operation = core.operation(op);
    String word =
        switch (core.kind(op)) {
          case Recording.WRITE -> "w";
          case Recording.APPEND -> "append";
          default -> core.isScanned(op) ? "scan" : "r";
        };
    return word + "(" + operation.key() + "=" + operation.value() + ")";
  }

  private boolean same(int op, int claimed) {
    Operation recorded = history.operation(op);
    Operation operation = core.operation(claimed);
    return history.kind(op) == core.kind(claimed)
        && history.isScanned(op) == core.isScanned(claimed)
        && (!core.isSwap(claimed) || (history.isSwap(op) && same(op + 1, claimed + 1)))
        && !core.isAssumed(claimed)
        && recorded.key().equals(operation.key())
        && same(history.key(op), recorded.value(), operation.value())
        && history.isMissed(op) == core.isMissed(claimed)
        && (history.isStray(op) || !core.isStray(claimed))
        && (!history.isMissed(op) || onValues(history, op).equals(onValues(core, claimed)));
  }

  /** Of a list, null says that it is empty. A register can hold either. */
  private boolean same(int key, Value recorded, Value claimed) {
    return history.isList(key) ? plain(recorded).equals(plain(claimed)) : recorded.equals(claimed);
  }

  private static Filter onValues(Recording history, int read) {
    return history.scans().of(read).asked().withKeys(Range.ALL);
  }

  private static Value plain(Value value) {
    return value instanceof Value.Items items && items.elements().isEmpty() ? Value.NULL : value;
  }

  private void checkKeys() {
    for (int key = 0; key < core.keys().size(); key++) {
      Value name = core.keys().get(key);
      int recorded = history.keys().find(name);
      if (recorded < 0) {
        continue;
      }
      if (history.isList(recorded) != core.isList(key)) {
        throw fault(
            "key " + name + " is " + (core.isList(key) ? "no" : "a") + " list in the history");
      } else if (!same(recorded, history.initialValue(recorded), core.initialValue(key))) {
        throw fault("key " + name + " starts with another value in the history");
      }
    }
  }
}
