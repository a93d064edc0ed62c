package dev.seriate.cli;

import dev.seriate.harness.Workload;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.jdbc.internal.Database;
import dev.seriate.jdbc.internal.DatabaseRun;
import dev.seriate.jdbc.internal.RunSettings;
import dev.seriate.jdbc.internal.SqlIsolation;
import dev.seriate.report.internal.LadderReport;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Seriate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Records a history from a database. */
@Command(
    name = "record",
    description =
        "Runs N random transactions on a database, in a table of its own, and writes the history.",
    footer = {
      "  seriate record --isolation read-committed --check",
      "  SERIATE_PASSWORD=... seriate record --url jdbc:postgresql://localhost/test \\",
      "    --user me --isolation repeatable-read --output run.jsonl --expect snapshot"
    })
final class RecordCommand implements Subcommand {
  @Mixin private WorkloadOptions options = new WorkloadOptions();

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
      names = "--isolation",
      paramLabel = "I",
      converter = Converters.ToSqlIsolation.class,
      description = "read-committed, repeatable-read or serializable (default).")
  private SqlIsolation isolation = SqlIsolation.SERIALIZABLE;

  @Option(
      names = "--workload",
      paramLabel = "W",
      converter = ToLoad.class,
      description =
          "registers (default), append (to lists), bank (transfers and audits) or scan (queries, inserts, updates and deletes).")
  private Workload kind = Workload.REGISTERS;

  @Option(
      names = "--index",
      description = "With --workload scan, give the table an index on its values.")
  private boolean index;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  private @Nullable Path output;

  @Option(
      names = "--check",
      description = "Decide the history at once. Without --output it is kept in a temporary file.")
  private boolean check;

  @Option(
      names = "--level",
      paramLabel = "L",
      converter = Converters.ToLevel.class,
      description = "The level for --check: serializable (default), session or strict.")
  private @Nullable Level level;

  @Option(
      names = "--expect",
      paramLabel = "I",
      converter = Converters.ToIsolation.class,
      description = "Check as --check does, but for this isolation, such as snapshot.")
  private @Nullable Model expect;

  @Override
  public ExitStatus run(Console console) {
    long transactions = options.transactions();
    Level checked = levelToCheck();
    boolean checking = check || expect != null;
    // The drivers log each error to standard error, at times with the URL.
    System.setProperty("mariadb.logging.disable", "true");
    LogManager.getLogManager().reset();
    // The history goes to the descriptor itself. Not undone: a driver may print until the JVM ends.
    System.setOut(System.err);
    Database database =
        new Database(url == null ? "jdbc:h2:mem:seriate" : url, user, password(), drivers);
    DatabaseRun recorder = recorder(database, transactions);
    Path file =
        checking && (output == null || output.toString().equals("-")) ? temporaryFile() : output;
    CountDownLatch written = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> finishBeforeExit(recorder, written)));
    DatabaseRun.Summary summary;
    try {
      summary = record(recorder, transactions, file, console);
      if (summary != null) {
        report(summary, file, console);
      } else if (checking) {
        throw new UsageException(file + ": its reader left, so there is no history to check");
      }
    } finally {
      String leftover = recorder.leftover();
      if (leftover != null) {
        console.say(leftover);
      }
      written.countDown();
    }
    ExitStatus status =
        (summary == null || summary.problem() == null) && recorder.leftover() == null
            ? ExitStatus.ACCEPTED
            : ExitStatus.BAD_INPUT;
    return checking ? status.worse(check(String.valueOf(file), checked, console)) : status;
  }

  private DatabaseRun recorder(Database database, long transactions) {
    try {
      return new DatabaseRun(
          database,
          RunSettings.of(
              isolation,
              kind,
              options.workload(),
              index,
              driver -> driver.withTransactions(transactions).withSeed(options.seed)));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--" + e.getMessage());
    }
  }

  private void report(DatabaseRun.Summary summary, @Nullable Path file, Console console) {
    console.say(
        summary.committed()
            + " committed, "
            + summary.aborted()
            + " aborted, "
            + summary.unknown()
            + " unknown at "
            + isolation
            + (file == null ? "" : "; the history is in " + file));
    if (summary.problem() != null) {
      console.say(summary.problem());
    }
  }

  /** Returns null if the output ended the run. */
  private DatabaseRun.@Nullable Summary record(
      DatabaseRun recorder, long transactions, @Nullable Path file, Console console) {
    List<DatabaseRun.Summary> result = new ArrayList<>();
    Output.write(
        file,
        console,
        out -> {
          try (RecordedLines lines = new RecordedLines(out, console, transactions)) {
            result.add(recorder.run(lines));
          }
        });
    return result.isEmpty() ? null : result.get(0);
  }

  private Level levelToCheck() {
    if (expect == null || expect.level() == null) {
      return level == null ? Level.SERIALIZABLE : level;
    } else if (level != null && level != expect.level()) {
      throw new UsageException(
          "--expect "
              + expect.name()
              + " fixes the level "
              + expect.level().longName()
              + ", but --level asks for "
              + level.longName()
              + "; leave that out, or pass --expect "
              + expect.isolation());
    }
    return expect.level();
  }

  private ExitStatus check(String file, Level checked, Console console) {
    CheckCommand checker = new CheckCommand();
    checker.input.level = checked;
    checker.input.named = expect;
    checker.paths.add(file);
    ExitStatus status = checker.run(console);
    if (status == ExitStatus.REJECTED) {
      History history = new HistoryReader().read(Path.of(file));
      Classification ladder;
      try (Progress progress = new Progress(console)) {
        ladder =
            new Seriate()
                .withLevel(checked)
                .withMinimalCores(false)
                .withProgress(progress)
                .classify(history);
      }
      console.print("");
      console.print(
          "The strongest isolation of this run: "
              + new LadderReport(file, history.committed(), ladder, List.of()).strongest(checked)
              + ", at the "
              + Question.levelName(checked)
              + " level.");
    }
    return status;
  }

  /** On Ctrl-C, holds the JVM until the open transactions are written and the table is dropped. */
  private static void finishBeforeExit(DatabaseRun recorder, CountDownLatch written) {
    recorder.stop();
    try {
      if (!written.await(4500, TimeUnit.MILLISECONDS)) {
        System.err.println(
            "seriate: the history could not be written in time; a table named seriate_... may be left");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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

  private static Path temporaryFile() {
    return Path.of(
        System.getProperty("java.io.tmpdir"),
        "seriate-" + UUID.randomUUID().toString().substring(0, 13) + ".jsonl");
  }

  static final class ToLoad implements ITypeConverter<Workload> {
    @Override
    public Workload convert(String name) {
      return Converters.choose(name, Converters.byName(List.of(Workload.values())));
    }
  }
}
