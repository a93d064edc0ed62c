package dev.seriate.history;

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

  /** Returns a time no later than the first operation, if one was recorded. */
  OptionalLong start();

  /** Returns a time no earlier than the commit, if one was recorded. */
  OptionalLong end();

  /** Returns the operations in program order. */
  List<Operation> operations();

  /**
   * Returns the other fields of its record, such as a protocol's timestamp: JSON values as maps,
   * lists, strings, booleans, nulls, {@code Long} and, for other numbers, {@code BigDecimal}.
   */
  Map<String, @Nullable Object> fields();

  /** Returns where it was read from, such as {@code run.jsonl:12}, if it came from a file. */
  Optional<String> origin();
}
