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

  private final Errors errors;
  private @Nullable SQLException error;
  private @Nullable String latest;
  private boolean begun;

  private interface Use<T> {
    T of(PreparedStatement statement) throws SQLException;
  }

  SqlTransaction(Client client, Errors errors) {
    this.errors = errors;
    this.client = client;
  }

  @Override
  public @Nullable String get(int key) throws SQLException {
    List<Map.Entry<Integer, String>> rows = query("k = ?", key);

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
        change("UPDATE TABLE SET v = " + client.dialect.appended() + " WHERE k = ?", suffix, key),
        key);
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
    if (filter.values().low() instanceof Value.Int least) {
      parts.add("v >= ?");
      parameters.add(least.value());
    }
    if (filter.values().high() instanceof Value.Int most) {
      parts.add("v <= ?");
      parameters.add(most.value());
    }
    if (filter.modulus() > 0) {
      // SQL's remainder is the history's only for values that are not negative.
      parts.add(client.dialect.remainder(filter.modulus()) + " = ?");
      parameters.add((int) filter.remainder());
    }
    return query(parts.isEmpty() ? "1 = 1" : String.join(" AND ", parts), parameters.toArray());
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
    latest = spell(sql, parameters);
    try {
      if (!begun) {
        begun = true;
        client.begin();
      }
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

  /** The parameters are numbers, and texts of digits and spaces. */
  private static String spell(String sql, Object[] parameters) {
    StringBuilder text = new StringBuilder();
    String[] parts = sql.replace("TABLE", Table.SHOWN_NAME).split("\\?", -1);
    for (int i = 0; i < parameters.length; i++) {
      text.append(parts[i])
          .append(parameters[i] instanceof String word ? "'" + word + "'" : parameters[i]);
    }
    return text.append(parts[parameters.length]).toString();
  }

  @Override
  public @Nullable String statement() {
    return latest;
  }

  private void requireRow(boolean found, int key) throws SQLException {
    if (!found) {
      SQLException missing =
          new SQLException("the row of key " + key + " is missing", Errors.NO_ROW);
      error = missing;
      throw missing;
    }
  }

  @Override
  public void commit() throws SQLException {
    try {
      client.commit();
    } catch (SQLException e) {
      error = e;
      throw e;
    }
  }

  @Override
  public void abort() {
    client.rollBack(error);
    if (error != null) {
      errors.add(error, client.isLost());
    }
  }

  @Override
  public boolean endedSession() {
    return client.isLost();
  }
}
