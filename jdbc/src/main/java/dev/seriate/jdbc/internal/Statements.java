package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/** One connection's statements on the recorder's table, each prepared once. */
final class Statements {
  private final Connection connection;
  private final String table;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  Statements(Connection connection, String table) {
    this.connection = connection;
    this.table = table;
  }

  /** Returns the statement for some SQL in which {@code TABLE} stands for the table. */
  PreparedStatement get(String sql) throws SQLException {
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql.replace("TABLE", table));
      prepared.put(sql, statement);
    }
    return statement;
  }
}
