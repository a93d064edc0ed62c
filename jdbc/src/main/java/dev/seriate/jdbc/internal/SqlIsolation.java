package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.util.Locale;

/** An isolation level to ask a database for. */
public enum SqlIsolation {
  READ_UNCOMMITTED(Connection.TRANSACTION_READ_UNCOMMITTED),
  READ_COMMITTED(Connection.TRANSACTION_READ_COMMITTED),
  REPEATABLE_READ(Connection.TRANSACTION_REPEATABLE_READ),
  SNAPSHOT(-1),
  SERIALIZABLE(Connection.TRANSACTION_SERIALIZABLE);

  final int jdbcLevel;

  SqlIsolation(int jdbcLevel) {
    this.jdbcLevel = jdbcLevel;
  }

  String sql() {
    return name().replace('_', ' ');
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
