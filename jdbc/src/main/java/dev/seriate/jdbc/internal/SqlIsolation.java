package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.util.Locale;

/** An isolation level to ask a database for. */
public enum SqlIsolation {
  READ_COMMITTED(Connection.TRANSACTION_READ_COMMITTED),
  REPEATABLE_READ(Connection.TRANSACTION_REPEATABLE_READ),
  SERIALIZABLE(Connection.TRANSACTION_SERIALIZABLE);

  final int jdbcLevel;

  SqlIsolation(int jdbcLevel) {
    this.jdbcLevel = jdbcLevel;
  }

  /** Names a level of JDBC's, or of a driver's own. */
  static String describe(int jdbcLevel) {
    for (SqlIsolation isolation : values()) {
      if (isolation.jdbcLevel == jdbcLevel) {
        return isolation.toString();
      }
    }
    return switch (jdbcLevel) {
      case Connection.TRANSACTION_NONE -> "none";
      case Connection.TRANSACTION_READ_UNCOMMITTED -> "read-uncommitted";
      default -> "jdbc-level-" + jdbcLevel;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
