package dev.seriate.jdbc.internal;

import dev.seriate.harness.Store;
import dev.seriate.history.Condition;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A transaction on the recorder's table. Each operation is one SQL statement. */
final class SqlTransaction implements Store.Transaction {
  private static final String UPDATE = "UPDATE TABLE SET v = ? WHERE k = ?";

  private final Client client;

  /** Whether every key has a row from the start, so that a missing one is an error. */
  private final boolean filled;

  private @Nullable SQLException error;

  private interface Use<T> {
    T of(PreparedStatement statement) throws SQLException;
  }

  SqlTransaction(Client client, boolean filled) {
    this.client = client;
    this.filled = filled;
  }

  @Override
  public @Nullable String get(int key) throws SQLException {
    List<Map.Entry<Integer, String>> rows = query("k = ?", key);
    requireRow(!rows.isEmpty() || !filled, key);
    return rows.isEmpty() ? null : rows.get(0).getValue();
  }

  @Override
  public void put(int key, String value) throws SQLException {
    requireRow(change(UPDATE, Long.valueOf(value), key), key);
  }

  @Override
  public void delete(int key) throws SQLException {
    replace(key, null);
  }

  @Override
  public void append(int key, String suffix) throws SQLException {
    requireRow(
        change("UPDATE TABLE SET v = CONCAT(COALESCE(v, ''), ?) WHERE k = ?", suffix, key), key);
  }

  /** A duplicate key is an error like any other: it aborts the transaction. */
  @Override
  public void insert(int key, String value) throws SQLException {
    requireRow(change("INSERT INTO TABLE (k, v) VALUES (?, ?)", key, Long.valueOf(value)), key);
  }

  /**
   * The value must be new, so that it is all one whether a driver counts matched or changed rows.
   */
  @Override
  public boolean replace(int key, @Nullable String value) throws SQLException {
    return value == null
        ? change("DELETE FROM TABLE WHERE k = ?", key)
        : change(UPDATE, Long.valueOf(value), key);
  }

  @Override
  public List<Map.Entry<Integer, String>> select(int low, int high, Condition condition)
      throws SQLException {
    Filter filter = Filter.of(condition.toValue());
    List<String> parts = new ArrayList<>();
    List<Object> parameters = new ArrayList<>();
    if (!filter.keys().isAll()) {
      parts.add("k BETWEEN ? AND ?");
      parameters.addAll(List.of(low, high));
    }
    if (filter.values().low() instanceof Value.Int least
        && filter.values().high() instanceof Value.Int most) {
      parts.add("v BETWEEN ? AND ?");
      parameters.addAll(List.of(least.value(), most.value()));
    }
    if (filter.modulus() > 0) {
      // SQL's remainder is the history's only for values that are not negative.
      parts.add("MOD(v, " + filter.modulus() + ") = ?");
      parameters.add((int) filter.remainder());
    }
    return query(String.join(" AND ", parts), parameters.toArray());
  }

  private List<Map.Entry<Integer, String>> query(String where, Object... parameters)
      throws SQLException {
    return run(
        "SELECT k, v FROM TABLE WHERE " + where,
        parameters,
        statement -> {
          List<Map.Entry<Integer, String>> rows = new ArrayList<>();
          try (ResultSet row = statement.executeQuery()) {
            while (row.next()) {
              rows.add(new AbstractMap.SimpleImmutableEntry<>(row.getInt(1), row.getString(2)));
            }
          }
          return rows;
        });
  }

  private boolean change(String sql, Object... parameters) throws SQLException {
    return run(sql, parameters, statement -> statement.executeUpdate() > 0);
  }

  private <T> T run(String sql, Object[] parameters, Use<T> use) throws SQLException {
    try {
      PreparedStatement statement = client.statements.get(sql);
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      return use.of(statement);
    } catch (SQLException e) {
      error = e;
      throw e;
    }
  }

  private static void requireRow(boolean found, int key) throws SQLException {
    if (!found) {
      throw new SQLException("the row of key " + key + " is missing");
    }
  }

  @Override
  public void commit() throws SQLException {
    client.commit();
  }

  @Override
  public void abort() {
    client.rollBack(error);
  }

  @Override
  public boolean endedSession() {
    return client.isLost();
  }
}
