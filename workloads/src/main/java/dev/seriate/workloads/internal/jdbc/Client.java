package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.workloads.internal.Draft;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One connection, running one transaction at a time and telling the truth about each. */
final class Client {
  static final int TIMEOUT_SECONDS = 30;

  private final Connection connection;
  private final Statements statements;

  /** Null unless the server is of MySQL's family, whose drivers answer from memory. */
  private final @Nullable String isolationQuery;

  private boolean lost;
  private boolean committing;
  private boolean abandoned;

  final String product;
  final String version;

  /** The isolation that the server said it was using once it had been set. */
  final String inEffect;

  /** The error that ended the latest transaction, if one did. */
  @Nullable SQLException error;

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

  void run(Load.Program program, Draft draft, LongSupplier clock) {
    error = null;
    begin(draft, clock);
    Status status = Status.COMMITTED;
    boolean sent = false;
    try {
      program.run(new Rows(statements, operation -> note(draft, operation)));
      // Between transactions, a failover driver replaces a dead connection without any error.
      if (isolationQuery != null && !ask(connection, isolationQuery).equals(inEffect)) {
        throw new SQLException("the session lost its isolation setting", "08006");
      }
      beginCommit();
      sent = true;
      connection.commit();
    } catch (SQLException e) {
      error = e;
      // Without a commit nothing takes effect, whatever the error was.
      status = sent && !isRollback(e) ? Status.UNKNOWN : Status.ABORTED;
      lost = status == Status.UNKNOWN || !rollBack() || isDisconnection(e);
    }
    draft.setStatus(status);
    draft.setEnd(clock.getAsLong());
  }

  private synchronized void begin(Draft draft, LongSupplier clock) {
    committing = false;
    draft.setStart(clock.getAsLong());
  }

  private synchronized void beginCommit() throws SQLException {
    if (abandoned) {
      throw new SQLException("the run was stopped", "08006");
    }
    committing = true;
  }

  private synchronized void note(Draft draft, Operation operation) {
    draft.operations().add(operation);
  }

  /** Returns, to another thread, what is known of the open transaction. No commit follows. */
  synchronized Draft abandon(Draft open, long now) {
    abandoned = true;
    Draft known = new Draft(open.id());
    open.session().ifPresent(known::setSession);
    known.operations().addAll(open.operations());
    known.setStatus(committing ? Status.UNKNOWN : Status.ABORTED);
    known.setStart(Math.min(now, open.start().orElse(now)));
    known.setEnd(now);
    return known;
  }

  /**
   * Class 40 is "transaction rollback", save 40003, "statement completion unknown". YugabyteDB also
   * gives 40001 for an operation that "expired", which may have committed.
   */
  static boolean isRollback(SQLException e) {
    String state = e.getSQLState();
    return state != null
        && state.startsWith("40")
        && !state.equals("40003")
        && !String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("expired");
  }

  /** After these the connection may work again, but as a new session with default settings. */
  private static boolean isDisconnection(SQLException e) {
    String state = e.getSQLState();
    return state != null && (state.startsWith("08") || state.equals("25S03"));
  }

  private boolean rollBack() {
    try {
      connection.rollback();
      return !connection.isClosed();
    } catch (SQLException e) {
      return false;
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
