package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The table as one transaction sees it. Each operation is one SQL statement, and is noted. */
final class Rows {
  private static final String UPDATE = "UPDATE TABLE SET v = ? WHERE k = ?";

  private final Statements statements;
  private final Consumer<Operation> notes;

  Rows(Statements statements, Consumer<Operation> notes) {
    this.statements = statements;
    this.notes = notes;
  }

  @Nullable Long read(int key) throws SQLException {
    try (ResultSet row = select(key)) {
      requireRow(row.next(), key);
      Long value = number(row, 1);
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
    requireRow(bind(UPDATE, value, key).executeUpdate() == 1, key);
  }

  void append(int key, long element) throws SQLException {
    note(Operation.Kind.APPEND, key, element);
    PreparedStatement update =
        statements.get("UPDATE TABLE SET v = CONCAT(COALESCE(v, ''), ?) WHERE k = ?");
    update.setString(1, " " + element);
    update.setInt(2, key);
    requireRow(update.executeUpdate() == 1, key);
  }

  /** A duplicate key is an error like any other: it aborts the transaction. */
  void insert(int key, long value) throws SQLException {
    note(Operation.Kind.WRITE, key, value);
    requireRow(
        bind("INSERT INTO TABLE (k, v) VALUES (?, ?)", key, value).executeUpdate() == 1, key);
  }

  /**
   * The value must be new, so that it is all one whether a driver counts matched or changed rows.
   */
  void update(int key, long value) throws SQLException {
    changeIfPresent(bind(UPDATE, value, key), Operation.Kind.WRITE, key, value);
  }

  void delete(int key) throws SQLException {
    changeIfPresent(bind("DELETE FROM TABLE WHERE k = ?", key), Operation.Kind.DELETE, key, null);
  }

  /** A statement that touches no row has written nothing, and has seen that the row is absent. */
  private void changeIfPresent(
      PreparedStatement change, Operation.Kind kind, int key, @Nullable Long value)
      throws SQLException {
    int touched;
    try {
      touched = change.executeUpdate();
    } catch (SQLException e) {
      // It may still have been seen.
      note(kind, key, value);
      throw e;
    }
    if (touched == 0) {
      note(Operation.Kind.READ, key, null);
    } else {
      note(kind, key, value);
    }
  }

  void scanKeys(int low, int high) throws SQLException {
    scan(Map.of("keys", pair(low, high)), "k BETWEEN ? AND ?", low, high);
  }

  void scanValues(long low, long high) throws SQLException {
    scan(Map.of("values", pair(low, high)), "v BETWEEN ? AND ?", low, high);
  }

  /** SQL's remainder is the history's only for values that are not negative. */
  void scanMod(int lowKey, int highKey, int modulus, int remainder) throws SQLException {
    scan(
        Map.of("keys", pair(lowKey, highKey), "mod", pair(modulus, remainder)),
        "k BETWEEN ? AND ? AND MOD(v, " + modulus + ") = ?",
        lowKey,
        highKey,
        remainder);
  }

  /** Notes the rows as they come, for the check to report one that is stray or stands twice. */
  private void scan(Map<String, Value> condition, String where, Number... parameters)
      throws SQLException {
    List<Value> found = new ArrayList<>();
    try (ResultSet row = bind("SELECT k, v FROM TABLE WHERE " + where, parameters).executeQuery()) {
      while (row.next()) {
        found.add(pair(row.getInt(1), number(row, 2)));
      }
    }
    note(Operation.Kind.SCAN, new Value.Fields(condition), new Value.Items(found));
  }

  private static Value pair(Number first, @Nullable Number second) {
    return new Value.Items(List.of(Value.of(first), Value.of(second)));
  }

  private ResultSet select(int key) throws SQLException {
    return bind("SELECT v FROM TABLE WHERE k = ?", key).executeQuery();
  }

  private PreparedStatement bind(String sql, Number... parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    for (int i = 0; i < parameters.length; i++) {
      if (parameters[i] instanceof Integer small) {
        statement.setInt(i + 1, small);
      } else {
        statement.setLong(i + 1, parameters[i].longValue());
      }
    }
    return statement;
  }

  private static @Nullable Long number(ResultSet row, int column) throws SQLException {
    long number = row.getLong(column);
    return row.wasNull() ? null : number;
  }

  private static void requireRow(boolean found, int key) throws SQLException {
    if (!found) {
      throw new SQLException("the row of key " + key + " is missing");
    }
  }

  private void note(Operation.Kind kind, Object key, @Nullable Object value) {
    notes.accept(new Operation(kind, Value.of(key), Value.of(value)));
  }
}
