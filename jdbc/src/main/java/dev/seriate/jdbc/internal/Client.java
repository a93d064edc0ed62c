package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One connection, running one transaction at a time and telling the truth about each. */
final class Client {
  static final int TIMEOUT_SECONDS = 30;

  private final Connection connection;
  final Statements statements;

  /** Null unless the server is of MySQL's family, whose drivers answer from memory. */
  private final @Nullable String isolationQuery;

  private boolean lost;

  final String product;
  final String version;

  /** The isolation that the server said it was using once it had been set. */
  final String inEffect;

  Client(Connection connection, String table, SqlIsolation isolation) throws SQLException {
    this.connection = connection;
    connection.setTransactionIsolation(isolation.jdbcLevel);
    connection.setAutoCommit(false);
    try {
      connection.setNetworkTimeout(Runnable::run, 1000 * TIMEOUT_SECONDS);
    } catch (SQLFeatureNotSupportedException e) {
      // Such a driver waits as long as it sees fit.
    }
    statements = new Statements(connection, table);
    DatabaseMetaData about = connection.getMetaData();
    product = String.valueOf(about.getDatabaseProductName());
    version = String.valueOf(about.getDatabaseProductVersion());
    if ((product + version).contains("MariaDB")
        || (product.equals("MySQL") && version.startsWith("5."))) {
      isolationQuery = "SELECT @@tx_isolation";
    } else {
      isolationQuery = product.equals("MySQL") ? "SELECT @@transaction_isolation" : null;
    }
    inEffect =
        isolationQuery == null
            ? SqlIsolation.describe(connection.getTransactionIsolation())
            : ask(connection, isolationQuery);
    // Asking may have begun a transaction, whose snapshot would be older than its recorded start.
    connection.rollback();
  }

  private static String ask(Connection connection, String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(query)) {
      return row.next() ? String.valueOf(row.getString(1)).toLowerCase(Locale.ROOT) : "unknown";
    }
  }

  /** Returns whether the connection is gone, or can no longer be trusted to be idle. */
  boolean isLost() {
    return lost;
  }

  /** Commits. Any error but a definite rollback leaves the connection in doubt. */
  void commit() throws SQLException {
    // Between transactions, a failover driver replaces a dead connection without any error.
    try {
      if (isolationQuery != null && !ask(connection, isolationQuery).equals(inEffect)) {
        throw new SQLException("the session lost its isolation setting", "08006");
      }
    } catch (SQLException e) {
      lost |= isDisconnection(e);
      throw new NotSent(e);
    }
    try {
      connection.commit();
    } catch (SQLException e) {
      lost |= !isRollback(e);
      throw e;
    }
  }

  /** An error before the commit was sent. */
  private static final class NotSent extends SQLException {
    private static final long serialVersionUID = 1L;

    NotSent(SQLException cause) {
      super(cause.getMessage(), cause.getSQLState(), cause);
    }
  }

  /** Rolls back, after an error of a statement if there was one. */
  void rollBack(@Nullable SQLException error) {
    try {
      connection.rollback();
      lost |= connection.isClosed() || (error != null && isDisconnection(error));
    } catch (SQLException e) {
      lost = true;
    }
  }

  /**
   * Class 40 is "transaction rollback", save 40003, "statement completion unknown". YugabyteDB also
   * gives 40001 for an operation that "expired", which may have committed.
   */
  static boolean isRollback(SQLException e) {
    String state = e.getSQLState();
    return e instanceof NotSent
        || (state != null
            && state.startsWith("40")
            && !state.equals("40003")
            && !String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("expired"));
  }

  /** After these the connection may work again, but as a new session with default settings. */
  private static boolean isDisconnection(SQLException e) {
    String state = e.getSQLState();
    return state != null && (state.startsWith("08") || state.equals("25S03"));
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
