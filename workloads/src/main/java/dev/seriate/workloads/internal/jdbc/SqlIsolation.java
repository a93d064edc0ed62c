package dev.seriate.workloads.internal.jdbc;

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

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
