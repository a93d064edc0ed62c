package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Programs;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One connection, running one transaction at a time and telling the truth about each. */
final class Client {
  static final int TIMEOUT_SECONDS = 30;

  private final Connection connection;
  private final PreparedStatement select;
  private final PreparedStatement update;
  private boolean lost;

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
    select = connection.prepareStatement("SELECT v FROM " + table + " WHERE k = ?");
    update = connection.prepareStatement("UPDATE " + table + " SET v = ? WHERE k = ?");
  }

  /** Returns whether the connection is gone, or can no longer be trusted to be idle. */
  boolean isLost() {
    return lost;
  }

  /** Runs a program, whose writes take the values from {@code firstValue} on. */
  void run(List<Programs.Access> program, long firstValue, Draft draft, LongSupplier clock) {
    boolean committing = false;
    error = null;
    draft.setStart(clock.getAsLong());
    try {
      for (int i = 0; i < program.size(); i++) {
        execute(program.get(i), firstValue + i, draft);
      }
      committing = true;
      connection.commit();
    } catch (SQLException e) {
      error = e;
      // Without a commit nothing takes effect, whatever the error was.
      draft.setStatus(committing && !isRollback(e) ? Status.UNKNOWN : Status.ABORTED);
      lost = draft.status() == Status.UNKNOWN || !rollBack();
    }
    draft.setEnd(clock.getAsLong());
  }

  /** Class 40 is "transaction rollback", save 40003, "statement completion unknown". */
  static boolean isRollback(SQLException e) {
    String state = e.getSQLState();
    return state != null && state.startsWith("40") && !state.equals("40003");
  }

  private void execute(Programs.Access access, long value, Draft draft) throws SQLException {
    if (access.write()) {
      // Noted first: a write that fails may still have been seen.
      draft.add(Operation.Kind.WRITE, access.key(), value);
      update.setLong(1, value);
      update.setInt(2, access.key());
      if (update.executeUpdate() != 1) {
        throw new SQLException("the row of key " + access.key() + " is missing");
      }
      return;
    }
    select.setInt(1, access.key());
    try (ResultSet row = select.executeQuery()) {
      if (!row.next()) {
        throw new SQLException("the row of key " + access.key() + " is missing");
      }
      long read = row.getLong(1);
      draft.add(Operation.Kind.READ, access.key(), row.wasNull() ? null : read);
    }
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
