package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One connection, running one transaction at a time.
 *
 * <p>A pooler or a failover driver may put another server session behind it at any time. So the
 * isolation is set and confirmed in each transaction.
 */
final class Client {
  static final int TIMEOUT_SECONDS = 30;

  private final Connection connection;
  private final SqlIsolation isolation;

  /** Null if the driver is to be asked. Those of MySQL's family would answer from memory. */
  private final @Nullable String isolationQuery;

  private boolean lost;
  final Statements statements;
  final Dialect dialect;
  final String product;
  final String version;

  /** The isolation that the server said it was using once it had been set. */
  final String inEffect;

  /** An error before the commit was sent. */
  static final class NotSent extends SQLException {
    private static final long serialVersionUID = 1L;

    NotSent(SQLException cause) {
      super(cause.getMessage(), cause.getSQLState(), cause.getErrorCode(), cause);
    }
  }

  Client(Connection connection, String table, SqlIsolation isolation) throws SQLException {
    this.connection = connection;
    this.isolation = isolation;
    DatabaseMetaData about = connection.getMetaData();
    dialect = Dialect.of(about);
    product = String.valueOf(about.getDatabaseProductName());
    version = String.valueOf(about.getDatabaseProductVersion());
    if (dialect.level(isolation) < 0) {
      throw new SQLException(product + " has no such setting; SQL Server and H2 do");
    }
    boolean oldName = (product + version).contains("MariaDB") || version.startsWith("5.");
    isolationQuery =
        dialect == Dialect.POSTGRESQL
            ? "SHOW transaction_isolation"
            : dialect != Dialect.MYSQL
                ? null
                : oldName ? "SELECT @@tx_isolation" : "SELECT @@transaction_isolation";
    try {
      connection.setNetworkTimeout(Runnable::run, 1000 * TIMEOUT_SECONDS);
    } catch (SQLFeatureNotSupportedException e) {
      // Such a driver waits as long as it sees fit.
    }
    connection.setAutoCommit(false);
    statements = new Statements(connection, table);
    begin();
    inEffect = askIsolation();
    // Asking may have begun a transaction, whose snapshot would be older than its recorded start.
    connection.rollback();
  }

  /**
   * Sets the isolation of the next transaction. On PostgreSQL that changes nothing in the session.
   */
  void begin() throws SQLException {
    if (dialect == Dialect.POSTGRESQL) {
      try (Statement statement = connection.createStatement()) {
        statement.execute("SET TRANSACTION ISOLATION LEVEL " + isolation.sql());
      }
    } else {
      connection.setTransactionIsolation(dialect.level(isolation));
    }
  }

  private String askIsolation() throws SQLException {
    if (isolationQuery == null) {
      return dialect.describe(connection.getTransactionIsolation());
    }
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(isolationQuery)) {
      return row.next()
          ? String.valueOf(row.getString(1)).toLowerCase(Locale.ROOT).replace(' ', '-')
          : "unknown";
    }
  }

  /** Returns whether the connection is gone, or can no longer be trusted to be idle. */
  boolean isLost() {
    return lost;
  }

  /** Commits. Any error but a definite rollback leaves the connection in doubt. */
  void commit() throws SQLException {
    try {
      if (!askIsolation().equals(inEffect)) {
        throw new SQLException("the session lost its isolation setting", "08006");
      }
    } catch (SQLException e) {
      throw new NotSent(e);
    }
    try {
      connection.commit();
    } catch (SQLException e) {
      lost |= !Errors.isRollback(e);
      throw e;
    }
  }

  /** Rolls back, after an error if there was one. */
  void rollBack(@Nullable SQLException error) {
    try {
      connection.rollback();
      lost |= connection.isClosed() || (error != null && Errors.isDisconnection(error));
    } catch (SQLException e) {
      lost = true;
    }
  }

  /** Cuts the connection from another thread, which ends a statement that hangs. */
  void abort() {
    try {
      connection.abort(Runnable::run);
    } catch (SQLException e) {
      discard(connection);
    }
  }

  void close() {
    discard(connection);
  }

  static void discard(Connection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      // It is being given up, and the server rolls back what is open.
    }
  }
}
