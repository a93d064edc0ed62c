package dev.seriate.history;

import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Time;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds a history, a transaction at a time. Ids and sessions are strings or integers; keys and
 * values are whatever {@link Value#of} takes, and a key is not null. Not safe for use by several
 * threads.
 *
 * <pre>{@code
 * History history = History.builder()
 *     .transaction("t1").session("a").write("x", 1)
 *     .transaction("t2").read("x", 1).append("log", 7)
 *     .build();
 * }</pre>
 */
public final class HistoryBuilder {
  private final RecordingBuilder recording = new RecordingBuilder();
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** The notes of the transaction's latest operation, and how many operations it has. */
  private final Map<String, Value> notes = new LinkedHashMap<>();

  private int operations;

  HistoryBuilder() {}

  /** Declares the value, or the list, that a key holds at first. */
  public HistoryBuilder initial(Object key, @Nullable Object value) {
    recording.initial(recording.key(Value.of(key)), Value.of(value));
    return this;
  }

  /** Starts a committed transaction. The calls that follow describe it. */
  public HistoryBuilder transaction(Object id) {
    flushFields();
    recording.begin(Value.of(id));
    operations = 0;
    return this;
  }

  /** Puts the transaction last, so far, in a session. */
  public HistoryBuilder session(Object session) {
    recording.session(Value.of(session));
    return this;
  }

  /** Sets the transaction's outcome. */
  public HistoryBuilder status(Status status) {
    recording.status(status);
    return this;
  }

  /** Sets when the transaction started, on a clock that all sessions share. */
  public HistoryBuilder start(long time) {
    recording.start(time);
    return this;
  }

  /** Sets the start as an instant. All the times of a history are of one kind. */
  public HistoryBuilder start(Instant time) {
    recording.start(exact(time));
    return this;
  }

  /** Sets when the transaction's commit returned. */
  public HistoryBuilder end(long time) {
    recording.end(time);
    return this;
  }

  /** Sets the end as an instant. */
  public HistoryBuilder end(Instant time) {
    recording.end(exact(time));
    return this;
  }

  private static Time exact(Instant instant) {
    Time time = Time.ofDate(instant.toString());
    if (time == null) {
      throw new IllegalArgumentException(
          "expected an instant in the years 0 to 9999, found " + instant);
    }
    return time;
  }

  /** Adds a read. One that returned a list is a read of a list, unless the key is written. */
  public HistoryBuilder read(Object key, @Nullable Object value) {
    return add(Operation.Kind.READ, key, value);
  }

  /** Adds a write. The same value may be written any number of times. */
  public HistoryBuilder write(Object key, @Nullable Object value) {
    return add(Operation.Kind.WRITE, key, value);
  }

  /**
   * Adds a compare-and-swap that succeeded: it read the expected value and wrote the new one. If
   * the transaction's outcome is unknown, it can have taken effect only where the key held that
   * value.
   */
  public HistoryBuilder cas(Object key, @Nullable Object expected, @Nullable Object value) {
    return add(Operation.Kind.CAS, key, Arrays.asList(expected, value));
  }

  /** Adds an append. Outside aborted transactions, an element goes to a key at most once. */
  public HistoryBuilder append(Object key, Object element) {
    return add(Operation.Kind.APPEND, key, element);
  }

  /** Adds a scan that returned some rows, given as values by key. No list may be in its range. */
  public HistoryBuilder scan(Condition condition, Map<?, ?> rows) {
    return scanRows(condition, rows.entrySet());
  }

  /** Adds a scan with its rows as they came, so that the check sees a key that came twice. */
  public HistoryBuilder scanRows(Condition condition, Iterable<? extends Map.Entry<?, ?>> rows) {
    recording.scan(condition.filter);
    countOperation();
    for (Map.Entry<?, ?> row : rows) {
      int key = recording.key(Value.of(row.getKey()));
      recording.row(key, recording.version(key, Value.of(row.getValue())));
    }
    return this;
  }

  /** Adds a delete, which is a write of null. */
  public HistoryBuilder delete(Object key) {
    return add(Operation.Kind.DELETE, key, null);
  }

  /** Names what the transaction does, such as "checkout". Explanations show it. */
  public HistoryBuilder label(String label) {
    return field("label", label);
  }

  /**
   * Attaches a note to the latest operation, such as its SQL or its line of code. Explanations show
   * it.
   *
   * @throws IllegalStateException if the transaction has no operation yet
   */
  public HistoryBuilder note(String name, @Nullable Object value) {
    if (operations == 0) {
      throw new IllegalStateException("add an operation before its notes");
    }
    notes.put(Objects.requireNonNull(name), Value.of(value));
    recording.notes(operations - 1, JsonTrees.write(notes));
    return this;
  }

  /** Attaches one of {@link Transaction#fields}. */
  public HistoryBuilder field(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  /**
   * Finishes the history. The builder cannot be used afterwards.
   *
   * @throws InvalidHistoryException if the transactions do not form a history
   */
  public History build() {
    flushFields();
    return recording.build();
  }

  private HistoryBuilder add(Operation.Kind kind, Object key, @Nullable Object value) {
    recording.operation(new Operation(kind, Value.of(key), Value.of(value)));
    countOperation();
    return this;
  }

  private void countOperation() {
    operations++;
    notes.clear();
  }

  private void flushFields() {
    if (!fields.isEmpty()) {
      recording.fields(JsonTrees.write(fields));
      fields.clear();
    }
  }
}
