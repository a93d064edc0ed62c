package dev.seriate.workloads.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;

/** The recorder's own table: at most one row for each key. */
final class Table implements AutoCloseable {
  final String name;

  private final Database database;
  private final Load load;

  /** The keys below this have their rows. */
  private volatile int filled;

  /** Stays open, since an in-memory database lasts only as long as a connection does. */
  private final Connection owner;

  static String newName() {
    return "seriate_" + UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  }

  Table(Database database, String name, Load load) {
    this.load = load;
    this.name = name;
    this.database = database;
    try {
      owner = database.connect();
    } catch (SQLException e) {
      throw database.failure("cannot connect to the database", e);
    }
    try {
      create(load.column().type);
    } catch (SQLException e) {
      try {
        create(load.column().fallback);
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

  void indexValues() {
    try (Statement statement = owner.createStatement()) {
      statement.executeUpdate("CREATE INDEX " + name + "_v ON " + name + " (v)");
    } catch (SQLException e) {
      Client.discard(owner);
      throw database.failure("cannot index the table " + name, e);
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

  /** Returns a pair of key and value for each row that does not start as null. */
  List<List<Long>> initial() {
    Long value = load.initial();
    return value == null
        ? List.of()
        : LongStream.range(0, filled).mapToObj(key -> List.of(key, value)).toList();
  }

  void fill(BooleanSupplier stopped) {
    try {
      insert(owner, stopped);
    } catch (SQLException e) {
      Client.discard(owner);
      throw database.failure("cannot fill the table " + name, e);
    }
  }

  /** Adds the rows that the load has come to need, before a transaction that uses them begins. */
  void grow(BooleanSupplier stopped) {
    if (filled >= load.rows()) {
      return;
    }
    synchronized (this) {
      if (filled < load.rows()) {
        try (Connection connection = database.connect()) {
          insert(connection, stopped);
        } catch (SQLException e) {
          throw database.failure("cannot add rows to the table " + name, e);
        }
      }
    }
  }

  private void insert(Connection connection, BooleanSupplier stopped) throws SQLException {
    int rows = load.rows();
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO " + name + " (k, v) VALUES (?, " + load.initial() + ")")) {
      connection.setAutoCommit(false);
      for (int key = filled; key < rows; key++) {
        insert.setInt(1, key);
        insert.addBatch();
        if (key % 1000 == 999 || key == rows - 1) {
          insert.executeBatch();
          connection.commit();
          filled = key + 1;
          if (stopped.getAsBoolean()) {
            break;
          }
        }
      }
      connection.setAutoCommit(true);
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
