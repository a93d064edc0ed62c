package dev.seriate.workloads.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/** The recorder's own table of registers, which start as SQL's null. */
final class Table implements AutoCloseable {
  final String name;

  private final Database database;

  /** Stays open, since an in-memory database lasts only as long as a connection does. */
  private final Connection owner;

  static String newName() {
    return "seriate_" + UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  }

  Table(Database database, String name) {
    this.name = name;
    this.database = database;
    try {
      owner = database.connect();
    } catch (SQLException e) {
      throw database.failure("cannot connect to the database", e);
    }
    try {
      create("BIGINT");
    } catch (SQLException e) {
      try {
        // Oracle has no BIGINT.
        create("NUMERIC(19)");
      } catch (SQLException again) {
        Client.discard(owner);
        throw database.failure("cannot create the table " + name, e);
      }
    }
  }

  private void create(String valueType) throws SQLException {
    try (Statement statement = owner.createStatement()) {
      statement.executeUpdate(
          "CREATE TABLE " + name + " (k INTEGER PRIMARY KEY, v " + valueType + ")");
    }
  }

  /** Returns whether a rollback undoes a write, by trying one on a key that no run uses. */
  boolean isTransactional() {
    try (Statement statement = owner.createStatement()) {
      owner.setAutoCommit(false);
      statement.executeUpdate("INSERT INTO " + name + " (k) VALUES (-1)");
      owner.rollback();
      owner.setAutoCommit(true);
      return statement.executeUpdate("DELETE FROM " + name + " WHERE k = -1") == 0;
    } catch (SQLException e) {
      Client.discard(owner);
      throw database.failure("cannot write to the table " + name, e);
    }
  }

  void fill(int keys, BooleanSupplier stopped) {
    try (PreparedStatement insert =
        owner.prepareStatement("INSERT INTO " + name + " (k) VALUES (?)")) {
      owner.setAutoCommit(false);
      for (int key = 0; key < keys; key++) {
        insert.setInt(1, key);
        insert.addBatch();
        if (key % 1000 == 999 || key == keys - 1) {
          insert.executeBatch();
          owner.commit();
          if (stopped.getAsBoolean()) {
            break;
          }
        }
      }
      owner.setAutoCommit(true);
    } catch (SQLException e) {
      Client.discard(owner);
      throw database.failure("cannot fill the table " + name, e);
    }
  }

  /** Drops the table over a new connection, as the first may have been lost meanwhile. */
  @Override
  public void close() {
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(Client.TIMEOUT_SECONDS);
      statement.executeUpdate("DROP TABLE " + name);
    } catch (SQLException e) {
      throw database.failure("cannot drop the table " + name, e);
    } finally {
      Client.discard(owner);
    }
  }
}
