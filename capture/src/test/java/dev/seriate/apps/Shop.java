package dev.seriate.apps;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import javax.sql.DataSource;

/**
 * A shop on plain JDBC, with a lost update and a read skew unless it is repaired.
 *
 * @param pause runs where another transaction may come between
 */
public record Shop(DataSource source, boolean repaired, Runnable pause) {
  public static final String TABLES =
      "CREATE TABLE stock (sku text, depot int, units int, name text, PRIMARY KEY (sku, depot)); INSERT INTO stock VALUES ('tea', 1, 100000, 'Tea'), ('tea', 2, 0, 'Tea')";

  public void sell(String sku) throws SQLException {
    try (Connection connection = source.getConnection()) {
      connection.setAutoCommit(false);
      int units = units(connection, sku, 1, repaired ? " FOR UPDATE" : "");
      pause.run();
      try (PreparedStatement update =
          connection.prepareStatement("UPDATE stock SET units = ? WHERE sku = ? AND depot = 1")) {
        update.setInt(1, units - 1);
        update.setString(2, sku);
        update.executeUpdate();
      }
      connection.commit();
    }
  }

  public void ship(String sku) throws SQLException {
    try (Connection connection = source.getConnection();
        PreparedStatement update =
            connection.prepareStatement(
                "UPDATE stock SET units = units + 2 * depot - 3 WHERE sku = ?")) {
      update.setString(1, sku);
      update.executeUpdate();
    }
  }

  public int total(String sku) throws SQLException {
    try (Connection connection = source.getConnection()) {
      connection.setTransactionIsolation(
          repaired
              ? Connection.TRANSACTION_REPEATABLE_READ
              : Connection.TRANSACTION_READ_COMMITTED);
      connection.setAutoCommit(false);
      int first = units(connection, sku, 1, "");
      pause.run();
      int total = first + units(connection, sku, 2, "");
      connection.commit();
      return total;
    }
  }

  private static int units(Connection connection, String sku, int depot, String lock)
      throws SQLException {
    try (PreparedStatement select =
        connection.prepareStatement("SELECT units FROM stock WHERE sku = ? AND depot = ?" + lock)) {
      select.setString(1, sku);
      select.setInt(2, depot);
      try (ResultSet row = select.executeQuery()) {
        row.next();
        return row.getInt(1);
      }
    }
  }
}
