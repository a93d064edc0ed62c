package example;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.seriate.capture.Capture;
import dev.seriate.harness.CheckIsolation;
import dev.seriate.harness.Recorder;
import dev.seriate.history.Isolation;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

class ShopTest {
  private final PGSimpleDataSource database = new PGSimpleDataSource();

  @BeforeEach
  void createTables() throws SQLException {
    database.setUrl(System.getenv("SERIATE_POSTGRESQL"));
    database.setCurrentSchema("example_shop");
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("DROP SCHEMA IF EXISTS example_shop CASCADE; CREATE SCHEMA example_shop");
      statement.execute(Shop.TABLES);
    }
  }

  @Test
  @CheckIsolation
  void salesDoNotRace(Recorder recorder) throws SQLException {
    try (Capture capture = Capture.of(database, recorder)) {
      sellFromTwoThreads(new Shop(capture.dataSource(), true, ShopTest::think));
    }
  }

  @Test
  void withoutItsLockASaleLosesAnUpdate() throws SQLException {
    try (Capture capture = Capture.of(database)) {
      sellFromTwoThreads(new Shop(capture.dataSource(), false, ShopTest::think));
      AssertionError race =
          assertThrows(AssertionError.class, () -> capture.assertIsolation(Isolation.SERIALIZABLE));
      assertTrue(race.getMessage().contains("lost update"), race.getMessage());
      System.out.println(race.getMessage());
    }
  }

  private static void think() {
    LockSupport.parkNanos(20_000_000);
  }

  private static void sellFromTwoThreads(Shop shop) {
    Runnable sales =
        () -> {
          for (int i = 0; i < 20; i++) {
            assertDoesNotThrow(() -> shop.sell("tea"));
          }
        };
    CompletableFuture<Void> other = CompletableFuture.runAsync(sales);
    sales.run();
    other.join();
  }
}
