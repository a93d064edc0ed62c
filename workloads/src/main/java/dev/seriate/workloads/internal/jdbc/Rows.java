package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The table as one transaction sees it. Each operation is one SQL statement, and is noted. */
final class Rows {
  private final Statements statements;
  private final Consumer<Operation> notes;

  Rows(Statements statements, Consumer<Operation> notes) {
    this.statements = statements;
    this.notes = notes;
  }

  @Nullable Long read(int key) throws SQLException {
    try (ResultSet row = select(key)) {
      requireRow(row.next(), key);
      long number = row.getLong(1);
      Long value = row.wasNull() ? null : number;
      note(Operation.Kind.READ, key, value);
      return value;
    }
  }

  void readList(int key) throws SQLException {
    try (ResultSet row = select(key)) {
      requireRow(row.next(), key);
      String text = row.getString(1);
      note(
          Operation.Kind.READ,
          key,
          new Value.Items(
              text == null
                  ? List.of()
                  : Arrays.stream(text.strip().split(" ", -1)).map(Rows::element).toList()));
    }
  }

  /** Keeps what is no number as text, for the check to report as a value that nobody wrote. */
  private static Value element(String text) {
    try {
      return Value.of(Long.parseLong(text));
    } catch (NumberFormatException e) {
      return Value.of(text);
    }
  }

  void write(int key, long value) throws SQLException {
    // Noted first: a write that fails may still have been seen.
    note(Operation.Kind.WRITE, key, value);
    PreparedStatement update = statements.get("UPDATE TABLE SET v = ? WHERE k = ?");
    update.setLong(1, value);
    update.setInt(2, key);
    requireRow(update.executeUpdate() == 1, key);
  }

  void append(int key, long element) throws SQLException {
    note(Operation.Kind.APPEND, key, element);
    PreparedStatement update =
        statements.get("UPDATE TABLE SET v = CONCAT(COALESCE(v, ''), ?) WHERE k = ?");
    update.setString(1, " " + element);
    update.setInt(2, key);
    requireRow(update.executeUpdate() == 1, key);
  }

  private ResultSet select(int key) throws SQLException {
    PreparedStatement select = statements.get("SELECT v FROM TABLE WHERE k = ?");
    select.setInt(1, key);
    return select.executeQuery();
  }

  private static void requireRow(boolean found, int key) throws SQLException {
    if (!found) {
      throw new SQLException("the row of key " + key + " is missing");
    }
  }

  private void note(Operation.Kind kind, int key, @Nullable Object value) {
    notes.accept(new Operation(kind, Value.of(key), Value.of(value)));
  }
}
