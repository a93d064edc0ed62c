package dev.seriate.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javax.sql.DataSource;

/** A schema of its own on the server that SERIATE_POSTGRESQL names, behind a pool. */
final class Scratch implements AutoCloseable {
  final HikariDataSource pool = new HikariDataSource();
  private final String name = "s" + UUID.randomUUID().toString().replace("-", "");

  /** What a thread of the application does. */
  interface Task {
    void run(int thread) throws Exception;
  }

  Scratch(String tables) throws SQLException {
    String url = System.getenv("SERIATE_POSTGRESQL");
    assertThat(url != null || System.getenv("SERIATE_CI") == null)
        .as("CI must name a server")
        .isTrue();
    assumeTrue(url != null, "SERIATE_POSTGRESQL names no server");
    pool.setJdbcUrl(url + "&currentSchema=" + name);
    pool.setMaximumPoolSize(5);
    pool.setConnectionInitSql("SET deadlock_timeout = '20ms'");
    run("CREATE SCHEMA " + name + "; " + tables);
  }

  void run(String sql) throws SQLException {
    run(pool, sql);
  }

  static void run(DataSource source, String sql) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns a pause that lets two threads meet, unless a lock keeps one away. */
  static Runnable meeting() {
    CountDownLatch both = new CountDownLatch(2);
    return () -> {
      both.countDown();
      try {
        both.await(1500, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    };
  }

  static void together(int threads, Task task) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Object> done :
          pool.invokeAll(
              IntStream.range(0, threads)
                  .<Callable<Object>>mapToObj(
                      thread ->
                          () -> {
                            task.run(thread);
                            return thread;
                          })
                  .toList())) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  @Override
  public void close() throws SQLException {
    run("DROP SCHEMA " + name + " CASCADE");
    pool.close();
  }
}
