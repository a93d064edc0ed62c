package dev.seriate.capture;

import dev.seriate.apps.Bookings;
import dev.seriate.apps.Rota;
import dev.seriate.apps.Shop;
import dev.seriate.history.Isolation;
import java.util.Locale;
import javax.sql.DataSource;

/**
 * The program behind {@code benchmarks/capture}. Each repaired application runs without and with
 * capture, twice; the second runs count.
 */
final class CaptureBenchmark {
  private static final int EACH = 5000;

  private interface Application {
    void run(DataSource source) throws Exception;
  }

  private CaptureBenchmark() {}

  public static void main(String[] args) throws Exception {
    measure(
        "Plain JDBC",
        Shop.TABLES,
        source -> {
          Shop shop = new Shop(source, true, () -> {});
          Scratch.together(
              2,
              thread -> {
                for (int i = 0; i < EACH; i++) {
                  if (i % 2 == 0) {
                    shop.sell("tea");
                  } else {
                    shop.total("tea");
                  }
                }
              });
        });
    measure(
        "Hibernate",
        Rota.TABLES,
        source -> {
          try (Rota rota = new Rota(source, true, () -> {})) {
            Scratch.together(
                2,
                thread -> {
                  for (int i = 0; i < EACH; i++) {
                    rota.swap(1 + thread);
                  }
                });
          }
        });
    measure(
        "Spring",
        Bookings.TABLES,
        source -> {
          Bookings bookings = new Bookings(source, true, () -> {});
          Scratch.together(
              2,
              thread -> {
                for (int i = 0; i < EACH; i++) {
                  bookings.book(1 + i % 20, i / 20 % 50, "guest");
                }
              });
        });
  }

  private static void measure(String name, String tables, Application application)
      throws Exception {
    double[] seconds = new double[3];
    for (int round = 0; round < 2; round++) {
      try (Scratch scratch = new Scratch(tables)) {
        seconds[0] = time(application, scratch.pool);
      }
      try (Scratch scratch = new Scratch(tables);
          Capture capture = Capture.of(scratch.pool)) {
        seconds[1] = time(application, capture.dataSource());
        seconds[2] =
            round == 0
                ? 0
                : time(source -> capture.assertIsolation(Isolation.SERIALIZABLE), scratch.pool);
      }
    }
    System.out.printf(
        Locale.ROOT, "| %s | %.2f | %.2f | %.2f |%n", name, seconds[0], seconds[1], seconds[2]);
  }

  private static double time(Application application, DataSource source) throws Exception {
    long start = System.nanoTime();
    application.run(source);
    return (System.nanoTime() - start) / 1e9;
  }
}
