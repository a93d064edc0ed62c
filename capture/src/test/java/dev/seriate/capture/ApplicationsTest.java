package dev.seriate.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.seriate.apps.Bookings;
import dev.seriate.apps.Rota;
import dev.seriate.apps.Shop;
import dev.seriate.history.Isolation;
import dev.seriate.solver.Seriate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApplicationsTest {
  /**
   * Returns a place such as Shop.sell(Shop.java:20), for the line of an application that has a
   * text.
   */
  private static String place(String method, String text) throws IOException {
    String file = method.substring(0, method.indexOf('.')) + ".java";
    List<String> lines = Files.readAllLines(Path.of("src/test/java/dev/seriate/apps", file));
    return method
        + "("
        + file
        + ":"
        + (1
            + IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).contains(text))
                .findFirst()
                .orElseThrow())
        + ")";
  }

  private static void expect(Capture capture, boolean repaired, String... says) {
    if (repaired) {
      assertThat(capture.assertIsolation(Isolation.SERIALIZABLE)).startsWith("Coverage: ");
    } else {
      assertThatThrownBy(() -> capture.assertIsolation(Isolation.SERIALIZABLE))
          .hasMessageContainingAll(says)
          .hasMessageContainingAll("The usual cures", "Coverage: ");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLostUpdateOnPlainJdbc(boolean repaired) throws Exception {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      Shop shop = new Shop(capture.dataSource(), repaired, Scratch.meeting());
      Scratch.together(2, thread -> shop.sell("tea"));
      expect(
          capture,
          repaired,
          "lost update",
          "stock[tea,1].units",
          "SET units = 99999 WHERE sku = 'tea'",
          place("Shop.units", "executeQuery"),
          place("Shop.sell", "executeUpdate"),
          "Shop.sell: at least 1");
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true"})
  void aReadSkewOnPlainJdbc(boolean repaired, boolean allowed) throws Exception {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      Shop other = new Shop(capture.dataSource(), repaired, () -> {});
      new Shop(capture.dataSource(), repaired, () -> assertDoesNotThrow(() -> other.ship("tea")))
          .total("tea");
      if (allowed) {
        assertThat(
                new Seriate()
                    .check(capture.allowStaleReads("Shop.total").history(), Isolation.SERIALIZABLE)
                    .holds())
            .isTrue();
      } else {
        expect(
            capture,
            repaired,
            "read skew",
            "Shop.ship + Shop.total",
            place("Shop.units", "executeQuery"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteSkewOnHibernate(boolean repaired) throws Exception {
    try (Scratch scratch = new Scratch(Rota.TABLES);
        Capture capture = Capture.of(scratch.pool);
        Rota rota = new Rota(capture.dataSource(), repaired, Scratch.meeting())) {
      Scratch.together(2, thread -> rota.swap(1 + thread));
      expect(
          capture,
          repaired,
          "write skew",
          "doctor[1].oncall",
          place("Rota.swap", "getResultList"),
          place("Rota.swap", "inTransaction"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPhantomOnSpring(boolean repaired) throws Exception {
    try (Scratch scratch = new Scratch(Bookings.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      Bookings bookings = new Bookings(capture.dataSource(), repaired, Scratch.meeting());
      Scratch.together(2, thread -> bookings.book(7, 3, "guest " + thread));
      expect(
          capture,
          repaired,
          "predicate write skew",
          "room = 7 AND day = 3",
          place("Bookings.book", "jdbc.queryForObject"),
          place("Bookings.book", "jdbc.update"));
    }
  }
}
