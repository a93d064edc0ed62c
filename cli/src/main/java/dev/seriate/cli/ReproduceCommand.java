package dev.seriate.cli;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Origins;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.jdbc.internal.Database;
import dev.seriate.jdbc.internal.Reproducer;
import dev.seriate.jdbc.internal.Script;
import dev.seriate.jdbc.internal.SqlIsolation;
import dev.seriate.solver.AnomalyKind;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Turns a recorded violation into SQL. */
@Command(
    name = "reproduce",
    description =
        "Finds a short schedule of SQL statements that shows a history's violation on a database.",
    footer = {
      "  seriate reproduce --url jdbc:postgresql://localhost/test run.jsonl",
      "  seriate reproduce --isolation read-committed examples/lost-update.txt"
    })
final class ReproduceCommand implements Subcommand {
  private static final int EARLY_TRANSACTIONS = 250;

  @Mixin private DatabaseOptions database = new DatabaseOptions();

  @Option(
      names = "--isolation",
      paramLabel = "I",
      converter = Converters.ToSqlIsolation.class,
      description = "The database's setting (default: the one that the history was recorded at).")
  private @Nullable SqlIsolation isolation;

  @Option(
      names = "--expect",
      paramLabel = "I",
      converter = Converters.ToIsolation.class,
      description = "The isolation whose violation to show (default: serializable).")
  private @Nullable Model expect;

  @Option(
      names = "--anomaly",
      paramLabel = "NAME",
      description = "The kind to show, as check --all names it, such as \"lost update\".")
  private @Nullable String anomaly;

  @Option(
      names = "--to",
      paramLabel = "FORM",
      description = "sql (default), or isolationtester for PostgreSQL's.")
  private String form = "sql";

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  private @Nullable Path output;

  @Mixin private TimeoutOption timeout = new TimeoutOption();

  @Parameters(paramLabel = "PATH", description = "A history, or - for standard input.")
  private String path = "";

  @Override
  public ExitStatus run(Console console) {
    if (!List.of("sql", "isolationtester").contains(form)) {
      throw new UsageException("--to: expected sql or isolationtester, found " + form);
    }
    Output.requireDistinct(output, path);
    Recording history = new InputOptions().read(path, console);
    Isolation expected = expect == null ? Isolation.SERIALIZABLE : expect.isolation();
    Seriate checker = new Seriate().withLevel(Level.SERIALIZABLE).withTimeout(timeout.limit());
    Verdict verdict = checker.check(history, expected);
    if (verdict.holds()) {
      throw new UsageException(
          path + ": expected a history with a violation, but " + expected + " holds");
    } else if (verdict.violation().isEmpty()) {
      console.say(path + ": " + verdict.reason().orElseThrow());
      return ExitStatus.UNKNOWN;
    }
    // Listing every kind is slow, so that comes last, and first among the early reads alone.
    List<Supplier<Verdict>> looks =
        List.of(
            () -> verdict,
            () -> checker.withAllAnomalies(true).check(early(history), expected),
            () -> checker.withAllAnomalies(true).check(history, expected));
    SqlIsolation setting = setting(history);
    Database reached = database.open();
    Reproducer reproducer;
    Script script;
    try (Progress progress = new Progress(console)) {
      reproducer = new Reproducer(reached, setting, expected, timeout.limit(), progress);
      script =
          DatabaseOptions.untilStopped(
                  Thread.currentThread()::interrupt, () -> find(reproducer, history, looks))
              .orElse(null);
    }
    if (script == null) {
      console.say(
          reproducer.tried() == 0
              ? "no core fits the table: expected at most 5 transactions, and integers where there are scans"
              : "none of " + reproducer.tried() + " schedules showed the anomaly at " + setting);
      return ExitStatus.UNKNOWN;
    } else if (!form.equals("sql") && !script.isForPostgreSql()) {
      throw new UsageException("--to isolationtester: expected a PostgreSQL server; pass --to sql");
    }
    Output.write(
        output,
        console,
        out -> out.write(form.equals("sql") ? script.sql() : script.isolationTester()));
    console.say(script.summary());
    return ExitStatus.ACCEPTED;
  }

  private static Recording early(Recording history) {
    int end = history.firstOp(Math.min(history.size(), EARLY_TRANSACTIONS));
    return history.select(
        IntStream.range(0, history.size()).toArray(), op -> op < end || !history.isRead(op));
  }

  private Optional<Script> find(
      Reproducer reproducer, History history, List<Supplier<Verdict>> looks) {
    Set<String> names = new TreeSet<>();
    try {
      for (Supplier<Verdict> look : looks) {
        Verdict verdict = look.get();
        List<Counterexample> all =
            Stream.concat(
                    verdict.violation().stream(),
                    verdict.anomalies().stream().map(AnomalyKind::example))
                .toList();
        all.forEach(one -> names.add(one.anomaly()));
        Optional<Script> script =
            reproducer.find(history, all.stream().filter(one -> isChosen(one.anomaly())).toList());
        if (script.isPresent()) {
          return script;
        }
      }
    } catch (InterruptedException e) {
      return Optional.empty();
    }
    if (names.stream().noneMatch(this::isChosen)) {
      throw new UsageException(
          path + ": no " + anomaly + " was found; it has " + String.join(", ", names));
    }
    return Optional.empty();
  }

  private boolean isChosen(String name) {
    return anomaly == null || name.equalsIgnoreCase(anomaly);
  }

  private SqlIsolation setting(Recording history) {
    return isolation != null
        ? isolation
        : Arrays.stream(SqlIsolation.values())
            .filter(setting -> Origins.database(history).endsWith(" at " + setting))
            .findFirst()
            .orElseThrow(
                () ->
                    new UsageException(
                        path
                            + ": it does not say at which setting it was recorded; pass --isolation"));
  }
}
