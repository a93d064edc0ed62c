package dev.seriate.cli;

import dev.seriate.jdbc.internal.Database;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.logging.LogManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that reach a database. */
final class DatabaseOptions {
  @Option(
      names = "--url",
      paramLabel = "JDBC_URL",
      description = "The database (default: embedded H2).")
  private @Nullable String url;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "The user, unless the URL names one.")
  private @Nullable String user;

  @Option(
      names = "--ask-password",
      description =
          "Prompt for the password. Otherwise it comes from the URL or from SERIATE_PASSWORD.")
  private boolean askPassword;

  @Option(names = "--driver", paramLabel = "JAR", description = "The jar of another JDBC driver.")
  private List<Path> drivers = new ArrayList<>();

  @Option(
      names = "--init-sql",
      paramLabel = "SQL",
      description = "A statement to run on each new connection. It may be repeated.")
  private List<String> initSql = new ArrayList<>();

  Database open() {
    // The drivers log each error to standard error, at times with the URL.
    System.setProperty("mariadb.logging.disable", "true");
    LogManager.getLogManager().reset();
    // Results go to the descriptor itself. Not undone: a driver may print until the JVM ends.
    System.setOut(System.err);
    return new Database(url == null ? "jdbc:h2:mem:seriate" : url, user, password(), drivers)
        .running(initSql);
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask.
  private @Nullable String password() {
    if (!askPassword) {
      return url == null ? null : System.getenv("SERIATE_PASSWORD");
    }
    java.io.Console terminal = System.console();
    char[] typed = terminal == null ? null : terminal.readPassword("Password: ");
    if (typed == null) {
      throw new UsageException(
          "--ask-password needs a terminal on standard input and output; use --output for the history, or set SERIATE_PASSWORD");
    }
    return new String(typed);
  }

  /** Does some work. Ctrl-C asks it to stop, and holds the JVM until it has dropped its table. */
  static <T> T untilStopped(Runnable stop, Supplier<T> work) {
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    if (ended.getCount() > 0) {
                      stop.run();
                    }
                    if (!ended.await(4500, TimeUnit.MILLISECONDS)) {
                      System.err.println(
                          "seriate: the history could not be written in time; a table named seriate_... may be left");
                    }
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    try {
      return work.get();
    } finally {
      ended.countDown();
    }
  }
}
