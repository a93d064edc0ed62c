package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The recorder's own table: at most one row for each key. */
final class Table implements AutoCloseable {
  /** What notes and scripts call it. */
  static final String SHOWN_NAME = "seriate_t";

  final String name;

  private final Database database;
  private @Nullable String initial;
  private String type = "";

  /** The keys below this have their rows. */
  private volatile int filled;

  /** Stays open, since an in-memory database lasts only as long as a connection does. */
  private final Connection owner;

  static String newName() {
    return "seriate_" + UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  }

  Table(Database database, String name, Column column) {
    this.name = name;
    this.database = database;
    try {
      owner = database.connect();
    } catch (SQLException e) {
      throw database.failure("cannot connect to the database", e);
    }
    try {
      create(column.type);
    } catch (SQLException e) {
      try {
        create(column.fallback);
      } catch (SQLException again) {
        Client.discard(owner);
        throw database.failure("cannot create the table " + name, e);
      }
    }
  }

  private void create(String valueType) throws SQLException {
    try (Statement statement = owner.createStatement()) {
      statement.executeUpdate(creation(name, valueType));
      type = valueType;
    }
  }

  static String creation(String table, String valueType) {
    return "CREATE TABLE " + table + " (k INTEGER PRIMARY KEY, v " + valueType + ")";
  }

  String valueType() {
    return type;
  }

  /** Replaces all rows. */
  void reset(Map<Integer, @Nullable Long> rows) throws SQLException {
    try (Statement statement = owner.createStatement()) {
      statement.executeUpdate("DELETE FROM " + name);
      for (String insert : inserts(name, rows)) {
        statement.executeUpdate(insert);
      }
    }
  }

  static List<String> inserts(String table, Map<Integer, @Nullable Long> rows) {
    return rows.entrySet().stream()
        .map(
            row ->
                "INSERT INTO "
                    + table
                    + " (k, v) VALUES ("
                    + row.getKey()
                    + ", "
                    + Objects.toString(row.getValue(), "NULL")
                    + ")")
        .toList();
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
    Long value = initial == null ? null : Long.valueOf(initial);
    return value == null
        ? List.of()
        : LongStream.range(0, filled).mapToObj(key -> List.of(key, value)).toList();
  }

  void fill(int rows, @Nullable String number, BooleanSupplier stopped) {
    initial = number;
    try {
      insert(owner, rows, stopped);
    } catch (SQLException e) {
      Client.discard(owner);
      throw database.failure("cannot fill the table " + name, e);
    }
  }

  /** Adds the rows that the load has come to need, before a transaction that uses them begins. */
  void grow(int rows, BooleanSupplier stopped) {
    try (Connection connection = database.connect()) {
      insert(connection, rows, stopped);
    } catch (SQLException e) {
      throw database.failure("cannot add rows to the table " + name, e);
    }
  }

  private void insert(Connection connection, int rows, BooleanSupplier stopped)
      throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO " + name + " (k, v) VALUES (?, " + initial + ")")) {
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
