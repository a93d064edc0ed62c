package dev.seriate.harness.internal;

import dev.seriate.harness.Recorder;
import dev.seriate.harness.Store;
import dev.seriate.history.Condition;
import dev.seriate.history.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store as one transaction of a workload sees it. Each operation is recorded. */
public final class Rows {
  private final Store.Transaction store;
  private final Recorder.Transaction record;

  private interface Change {
    void run() throws Exception;
  }

  public Rows(Store.Transaction store, Recorder.Transaction record) {
    this.store = store;
    this.record = record;
  }

  /** Keeps what is no number as text, for the check to report as a value that nobody wrote. */
  public static @Nullable Object number(@Nullable String text) {
    try {
      return text == null ? null : Long.valueOf(text);
    } catch (NumberFormatException e) {
      return text;
    }
  }

  public @Nullable Long read(int key) throws Exception {
    Value value = record.read(key, Value.of(number(store.get(key))));
    noteStatement();
    return value instanceof Value.Int number ? number.value() : null;
  }

  public void readList(int key) throws Exception {
    String text = store.get(key);
    record.read(
        key,
        text == null
            ? List.of()
            : Arrays.stream(text.strip().split(" ", -1)).map(Rows::number).toList());
    noteStatement();
  }

  /** Changes are recorded first: one that fails may still have been seen. */
  public void write(int key, long value) throws Exception {
    record.write(key, value);
    run(() -> store.put(key, Long.toString(value)));
  }

  public void append(int key, long element) throws Exception {
    record.append(key, element);
    run(() -> store.append(key, " " + element));
  }

  public void insert(int key, long value) throws Exception {
    record.write(key, value);
    run(() -> store.insert(key, Long.toString(value)));
  }

  /**
   * Updates a row, or with null deletes it. Where there is none, it has written nothing and seen
   * that.
   */
  public void replace(int key, @Nullable Long value) throws Exception {
    boolean present = true;
    try {
      present = store.replace(key, value == null ? null : value.toString());
    } finally {
      if (!present) {
        record.read(key, Value.NULL);
      } else if (value == null) {
        record.delete(key);
      } else {
        record.write(key, value);
      }
      noteStatement();
    }
  }

  public void select(int low, int high, Condition condition) throws Exception {
    record.scanRows(
        condition,
        store.select(low, high, condition).stream()
            .map(row -> Map.entry(row.getKey(), Value.of(number(row.getValue()))))
            .toList());
    noteStatement();
  }

  private void run(Change change) throws Exception {
    try {
      change.run();
    } finally {
      noteStatement();
    }
  }

  private void noteStatement() {
    String statement = store.statement();
    if (statement != null) {
      record.note("sql", statement);
    }
  }
}
