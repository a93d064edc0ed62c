package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Subject;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells from Jepsen's single operations what they work on, and refuses what cannot be checked. */
final class Workloads {
  private static final String BANK =
      "a bank history, whose transfers do not record the balances that they read, so it cannot be checked; record each transfer as a transaction such as [[:r :a 20] [:r :b 0] [:w :a 14] [:w :b 6]]";
  private static final String COUNTER =
      "a counter history, whose increments do not record the value that they read, so it cannot be checked; record each increment as a :cas [old new], or as a transaction such as [[:r :n 2] [:w :n 3]]";
  private static final String STRINGS =
      "Porcupine's key-value model of :get, :put and :append on strings, which is not checked; record appends as [[:append key element]] and reads as [[:r key [elements]]], or a register's operations as :read, :write and :cas";

  private Workloads() {}

  /** Returns whether a call is an operation on a register, a mutex or a set. */
  static boolean isKnown(Call call) {
    return call.isRead() || changes(call) != null;
  }

  private static @Nullable Subject changes(Call call) {
    return switch (call.f()) {
      case "write", "cas" -> Subject.REGISTER;
      case "acquire", "release" -> Subject.MUTEX;
      case "add" -> Subject.SET;
      default -> null;
    };
  }

  static void refuseByName(Call call, Reading reading) {
    switch (call.f()) {
      case "transfer" -> throw reading.error(call.line(), "this is " + BANK);
      case "inc", "incr", "increment", "dec", "decr", "decrement" -> throw counter(call, reading);
      case "get", "put", "append" -> throw reading.error(call.line(), "this is " + STRINGS);
      default -> {}
    }
  }

  static InvalidHistoryException counter(Call call, Reading reading) {
    return reading.error(call.line(), "this is " + COUNTER);
  }

  /** Returns the one kind of object that some known calls work on. */
  static Subject subject(List<Call> calls, Reading reading) {
    Call first = calls.stream().filter(call -> !call.isRead()).findFirst().orElse(null);
    if (first == null) {
      for (Call call : calls) {
        if (call.value() instanceof EdnParser.Entries entries && entries.set()) {
          return Subject.SET;
        } else if (!call.isIdle() && JepsenPredicates.rows(call.value()) != null) {
          throw reading.error(call.line(), "with only reads of maps, this looks like " + BANK);
        }
      }
      return Subject.REGISTER;
    }
    Subject subject = Objects.requireNonNull(changes(first));
    for (Call call : calls) {
      if (call.isRead() ? subject == Subject.MUTEX : changes(call) != subject) {
        throw reading.error(
            call.line(),
            "expected the operations of one register, mutex or set, found :"
                + call.f()
                + " beside the :"
                + first.f()
                + " on line "
                + first.line());
      }
    }
    return subject;
  }

  /**
   * Returns whether values are jepsen.independent's pairs of a key and a value. One sure sign is
   * enough, so that a value without its key is an error and changes the meaning of no other.
   */
  static boolean isKeyed(List<Call> calls) {
    boolean allPairs = true;
    for (Call call : calls) {
      List<?> asked = call.invocation() == null ? null : pair(call.invocation().value());
      List<?> pair = pair(call.value());
      boolean swap = call.f().equals("cas");
      boolean nested = pair != null && pair(pair.get(1)) != null;
      if (swap
          ? pair != null && nested && pair.get(0) != null && !(pair.get(0) instanceof List<?>)
          : asked != null
              && asked.get(1) == null
              && (call.isRead() || changes(call) == Subject.MUTEX)) {
        return true;
      }
      allPairs &= (swap ? nested : pair != null) && (call.invocation() == null || asked != null);
    }
    return allPairs;
  }

  static @Nullable List<?> pair(@Nullable Object form) {
    return form instanceof List<?> items && items.size() == 2 ? items : null;
  }
}
