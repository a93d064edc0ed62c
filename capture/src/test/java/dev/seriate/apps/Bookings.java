package dev.seriate.apps;

import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Bookings on Spring's JdbcTemplate, with a phantom unless it is repaired. */
public final class Bookings {
  public static final String TABLES =
      "CREATE TABLE room (id int PRIMARY KEY); INSERT INTO room SELECT generate_series(1, 20); CREATE TABLE booking (id serial PRIMARY KEY, room int, day int, guest text)";

  private final JdbcTemplate jdbc;
  private final TransactionTemplate transactions;
  private final boolean repaired;
  private final Runnable pause;

  public Bookings(DataSource source, boolean repaired, Runnable pause) {
    jdbc = new JdbcTemplate(source);
    transactions = new TransactionTemplate(new DataSourceTransactionManager(source));
    this.repaired = repaired;
    this.pause = pause;
  }

  public void book(int room, int day, String guest) {
    transactions.executeWithoutResult(
        status -> {
          if (repaired) {
            jdbc.queryForList("SELECT id FROM room WHERE id = ? FOR UPDATE", room);
          }
          int taken =
              jdbc.queryForObject(
                  "SELECT count(*) FROM booking WHERE room = ? AND day = ?",
                  Integer.class,
                  room,
                  day);
          pause.run();
          if (taken == 0) {
            jdbc.update(
                "INSERT INTO booking (room, day, guest) VALUES (?, ?, ?)", room, day, guest);
          }
        });
  }
}
