package dev.seriate.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Seriate;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random SQL of every kind that is followed. */
class RandomSqlTest {
  private static final String TABLES =
      """
      CREATE TABLE a (id int PRIMARY KEY, n int CHECK (n < 12), tag text, doc jsonb);
      CREATE TABLE b (a int REFERENCES a ON DELETE CASCADE, i serial, m numeric(5, 1), PRIMARY KEY (a, i));
      CREATE TABLE log (id serial PRIMARY KEY, n int);
      CREATE FUNCTION logged() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN RAISE NOTICE 'logged'; INSERT INTO log (n) VALUES (NEW.n); RETURN NULL; END $$;
      CREATE TRIGGER logged AFTER UPDATE OF tag ON a FOR EACH ROW EXECUTE FUNCTION logged();
      INSERT INTO a SELECT i, i % 4, 't' || i % 2, '[1]' FROM generate_series(0, 7) i;
      INSERT INTO b (a, m) SELECT i % 8, i FROM generate_series(0, 11) i""";

  private static final List<String> SQL =
      List.of(
          "SELECT * FROM a WHERE id = ?",
          "SELECT n FROM a WHERE id = ? FOR UPDATE",
          "SELECT id, lower(tag) FROM a WHERE n > ? ORDER BY id",
          "SELECT id FROM a WHERE n < ? ORDER BY id FOR UPDATE",
          "SELECT id, n FROM a WHERE id >= ? ORDER BY n, id LIMIT 2",
          "SELECT count(*), sum(n) FROM a WHERE n <> ?",
          "SELECT tag, max(n) FROM a WHERE id < ? GROUP BY tag ORDER BY tag",
          "SELECT x.n, y.m FROM a x JOIN b y ON y.a = x.id WHERE x.id = ? ORDER BY y.i",
          "SELECT sum(m) FROM a, b WHERE b.a = a.id AND n <= ?",
          "SELECT DISTINCT n FROM log WHERE n = ?",
          "SELECT id FROM a WHERE n IN (SELECT n FROM log WHERE n > ?) ORDER BY id",
          "UPDATE a SET n = (n + 1) % 6 WHERE id = ?",
          "UPDATE a SET n = ? * 2 WHERE tag = 't1' AND n < 3",
          "UPDATE a SET tag = 't' || n % 2 WHERE n = ?",
          "UPDATE b SET m = m + 0.5 WHERE a = ?",
          "INSERT INTO b (a, m) VALUES (?, 1)",
          "DELETE FROM b WHERE m > ? + 5",
          "DELETE FROM a WHERE id = ? AND id > 5",
          "INSERT INTO a (id, n) VALUES (? % 6, 0) ON CONFLICT (id) DO UPDATE SET n = (a.n + 2) % 6");

  /** Runs transactions, and returns all that the application could see of them. */
  private static List<String> run(DataSource source, int isolation, long seed, int transactions)
      throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> seen = new ArrayList<>();
    for (int t = 0; t < transactions; t++) {
      try (Connection connection = source.getConnection()) {
        connection.setTransactionIsolation(isolation);
        boolean alone = random.nextInt(5) == 0;
        connection.setAutoCommit(alone);
        try {
          for (int i = alone ? 1 : 1 + random.nextInt(4); i > 0; i--) {
            Savepoint savepoint =
                !alone && random.nextInt(6) == 0 ? connection.setSavepoint() : null;
            statement(connection, random, seen);
            if (savepoint != null) {
              connection.rollback(savepoint);
            }
          }
          if (!alone) {
            connection.commit();
          }
        } catch (SQLException e) {
          seen.add(e.getSQLState());
          if (!alone) {
            connection.rollback();
          }
        }
      }
    }
    return seen;
  }

  private static void statement(Connection connection, SplittableRandom random, List<String> seen)
      throws SQLException {
    String sql = SQL.get(random.nextInt(SQL.size()));
    int way = random.nextInt(4);
    int value = random.nextInt(8);
    boolean query = sql.startsWith("SELECT");
    try (Statement statement =
        way == 0
            ? connection.createStatement()
            : connection.prepareStatement(
                sql, query ? Statement.NO_GENERATED_KEYS : Statement.RETURN_GENERATED_KEYS)) {
      statement.setFetchSize(way == 1 ? 1 : 0);
      if (!(statement instanceof PreparedStatement prepared)) {
        statement.execute(sql.replace("?", "" + value));
      } else if (way == 2 && !query) {
        for (int each : List.of(value, (value + 3) % 8)) {
          prepared.setInt(1, each);
          prepared.addBatch();
        }
        seen.add(Arrays.toString(prepared.executeBatch()));
      } else {
        prepared.setInt(1, value);
        prepared.execute();
      }
      seen.add(sql + statement.getUpdateCount());
      for (SQLWarning warning = statement.getWarnings();
          warning != null;
          warning = warning.getNextWarning()) {
        seen.add(warning.getMessage());
      }
      try (ResultSet rows = query ? statement.getResultSet() : statement.getGeneratedKeys()) {
        ResultSetMetaData about = rows.getMetaData();
        while (rows.next()) {
          for (int i = 1; i <= about.getColumnCount(); i++) {
            seen.add(
                about.getColumnLabel(i)
                    + " "
                    + about.getColumnTypeName(i)
                    + " "
                    + rows.getString(i)
                    + " "
                    + rows.getWarnings());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "8, SERIALIZABLE, 1",
    "8, SERIALIZABLE, 2",
    "4, SNAPSHOT, 3",
    "4, SNAPSHOT, 4",
    "2, READ_COMMITTED, 5"
  })
  void eachSettingKeepsItsIsolation(int setting, Isolation isolation, long seed) throws Exception {
    try (Scratch scratch = new Scratch(TABLES)) {
      try (Capture capture = Capture.of(scratch.pool)) {
        Scratch.together(
            4,
            thread -> {
              run(capture.dataSource(), setting, Long.getLong("seed", 0) + 10 * seed + thread, 60);
            });
        assertThat(capture.assertIsolation(isolation))
            .contains("it has a subquery")
            .doesNotContain("past the capture", "parsed");
        assertThat(capture.history().committed()).isGreaterThan(60);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void fromOneThreadTheApplicationCannotTell(long seed) throws SQLException {
    try (Scratch plain = new Scratch(TABLES);
        Scratch followed = new Scratch(TABLES);
        Capture capture = Capture.of(followed.pool)) {
      assertThat(run(capture.dataSource(), Connection.TRANSACTION_READ_COMMITTED, seed, 200))
          .isEqualTo(run(plain.pool, Connection.TRANSACTION_READ_COMMITTED, seed, 200))
          .contains("logged");
      assertThat(
              new Seriate()
                  .withLevel(Level.STRICT)
                  .check(capture.history(), Isolation.SERIALIZABLE)
                  .holds())
          .isTrue();
      assertThat(capture.coverage()).doesNotContain("past the capture");
    }
  }
}
