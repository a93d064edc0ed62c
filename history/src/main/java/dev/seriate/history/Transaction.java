package dev.seriate.history;

import dev.seriate.history.internal.model.JsonTrees;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A read-only view of one transaction of a {@link History}. Not for implementing. */
public interface Transaction {
  /** Returns the id. Its text is unique in the history. */
  Value id();

  /** Returns the session, if one was recorded. */
  Optional<Value> session();

  /** Returns the outcome. */
  Status status();

  /**
   * Returns a time no later than the first operation, if one was recorded. In a history of dates or
   * decimals it is in nanoseconds, rounded down.
   */
  OptionalLong start();

  /**
   * Returns a time no earlier than the commit, if one was recorded. In a history of dates or
   * decimals it is in nanoseconds, rounded up.
   */
  OptionalLong end();

  /** Returns the start with every digit that was recorded; for a date, in seconds since 1970. */
  default Optional<BigDecimal> exactStart() {
    return start().stream().mapToObj(BigDecimal::valueOf).findAny();
  }

  /** Returns the end as {@link #exactStart} does the start. */
  default Optional<BigDecimal> exactEnd() {
    return end().stream().mapToObj(BigDecimal::valueOf).findAny();
  }

  /** Returns the operations in program order. */
  List<Operation> operations();

  /**
   * Returns the other fields of its record, such as a protocol's timestamp: JSON values as maps,
   * lists, strings, booleans, nulls, {@code Long} and, for other numbers, {@code BigDecimal}.
   */
  Map<String, @Nullable Object> fields();

  /**
   * Returns the name of what it does, such as "checkout". That is its field {@code label}, as JSON
   * if it is no string.
   */
  default Optional<String> label() {
    return Optional.ofNullable(fields().get("label"))
        .map(label -> label instanceof String text ? text : JsonTrees.write(label));
  }

  /**
   * Returns the notes of the operation with an index in {@link #operations}, in the form of {@link
   * #fields}. It is empty if there are none.
   */
  default Map<String, @Nullable Object> notes(int operation) {
    return Map.of();
  }

  /** Returns where it was read from, such as {@code run.jsonl:12}, if it came from a file. */
  Optional<String> origin();
}
