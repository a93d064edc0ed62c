package dev.seriate.cli;

import dev.seriate.harness.Workload;
import dev.seriate.history.Level;
import dev.seriate.jdbc.internal.Database;
import dev.seriate.jdbc.internal.DatabaseRun;
import dev.seriate.jdbc.internal.RunSettings;
import dev.seriate.jdbc.internal.SqlIsolation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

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
  /** The name of the result that says why a run does not count. */
  private static final String SPOILT = "the run";

  @Mixin private WorkloadOptions options = new WorkloadOptions();

  @Mixin private DatabaseOptions database = new DatabaseOptions();
  @Mixin private ReportFiles reports = new ReportFiles();

  @Option(
      names = "--duration",
      paramLabel = "D",
      converter = ToDuration.class,
      description =
          "Stop after this long, such as 90s or 10m; or at --transactions, if that is given too.")
  private @Nullable Duration duration;

  @Option(
      names = "--outage",
      paramLabel = "D",
      converter = ToDuration.class,
      description = "How long a session tries to connect again (default: 2m).")
  private Duration outage = RunSettings.USUAL_OUTAGE;

  @Option(names = "--json", description = "Check, and print the result as JSON.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Check, and also write the result as one offline page.")
  private @Nullable Path html;

  @Option(
      names = "--isolation",
      paramLabel = "I",
      converter = Converters.ToSqlIsolation.class,
      description =
          "read-uncommitted, read-committed, repeatable-read, snapshot (SQL Server and H2) or serializable (default).")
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
    long transactions =
        duration == null ? options.transactions() : options.transactions(Long.MAX_VALUE);
    Level checked = levelToCheck();
    boolean checking = check || expect != null || json || html != null || reports.isWanted();
    reports.requireDistinct(List.of(), output, html);
    if (html != null && output != null && Output.isOneFile(html, output)) {
      throw new UsageException("--html and --output are one file; name two");
    }
    DatabaseRun recorder = recorder(database.open(), transactions);
    Path file =
        checking && (output == null || output.toString().equals("-")) ? temporaryFile() : output;
    DatabaseRun.Summary summary =
        DatabaseOptions.untilStopped(
                recorder::stop, () -> recordAndReport(recorder, transactions, file, console))
            .orElse(null);
    if (summary == null && checking) {
      throw new UsageException(file + ": its reader left, so there is no history to check");
    }
    if (summary != null && summary.problem() != null) {
      reports.add(SPOILT, null, ExitStatus.BAD_INPUT, summary::problem);
    }
    ExitStatus status =
        (summary == null || summary.problem() == null) && recorder.leftover() == null
            ? ExitStatus.ACCEPTED
            : ExitStatus.BAD_INPUT;
    return checking ? status.worse(check(String.valueOf(file), checked, console)) : status;
  }

  private Optional<DatabaseRun.Summary> recordAndReport(
      DatabaseRun recorder, long transactions, @Nullable Path file, Console console) {
    try {
      Optional<DatabaseRun.Summary> summary =
          Optional.ofNullable(record(recorder, transactions, file, console));
      summary.ifPresent(ended -> report(ended, file, console));
      return summary;
    } finally {
      String leftover = recorder.leftover();
      if (leftover != null) {
        console.say(leftover);
      }
    }
  }

  private DatabaseRun recorder(Database reached, long transactions) {
    try {
      return new DatabaseRun(
          reached,
          RunSettings.of(
                  isolation,
                  kind,
                  options.workload(),
                  index,
                  driver ->
                      (duration == null ? driver : driver.withDuration(duration))
                          .withTransactions(transactions)
                          .withSeed(options.seed))
              .waiting(outage));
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
    if (!summary.errors().isEmpty()) {
      console.say("the commonest errors: " + summary.errors());
    }
    if (summary.lostConnections() > 0) {
      console.warn(
          "connections were lost "
              + summary.lostConnections()
              + (summary.lostConnections() == 1 ? " time" : " times"));
    }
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
    checker.json = json;
    checker.html = html;
    checker.reports = reports;
    checker.writesReports = false;
    ExitStatus status = checker.run(console);
    if (status == ExitStatus.REJECTED || status == ExitStatus.ACCEPTED) {
      String more =
          RunRemarks.of(
              file, checked, status == ExitStatus.REJECTED, checker.input.isolation(), console);
      if (json) {
        more.lines().filter(line -> !line.isEmpty()).forEach(console::say);
      } else {
        console.show(more);
      }
      reports.append(file, more);
    }
    reports.write(List.of(SPOILT, file), console);
    return status;
  }

  private static Path temporaryFile() {
    return Path.of(
        System.getProperty("java.io.tmpdir"),
        "seriate-" + UUID.randomUUID().toString().substring(0, 13) + ".jsonl");
  }

  static final class ToDuration implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Matcher parts = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)(ms|s|m|h)?").matcher(text);
      if (!parts.matches()) {
        throw new TypeConversionException(
            "expected a duration such as 500ms, 90s, 10m or 8h, found " + text);
      }
      long unit =
          switch (Objects.requireNonNullElse(parts.group(2), "s")) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "m" -> 60_000;
            default -> 3_600_000;
          };
      return Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * unit));
    }
  }

  static final class ToLoad implements ITypeConverter<Workload> {
    @Override
    public Workload convert(String name) {
      return Converters.choose(name, Converters.byName(List.of(Workload.values())));
    }
  }
}
