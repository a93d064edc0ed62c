package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.DotView;
import dev.seriate.report.internal.HtmlView;
import dev.seriate.report.internal.JsonView;
import dev.seriate.report.internal.Report;
import dev.seriate.report.internal.TextView;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Decides histories. */
@Command(
    name = "check",
    description =
        "Decides whether each history is serializable, or has another isolation, and shows why.",
    footer = {
      "  seriate check examples/write-skew.txt",
      "  seriate check --level strict --html report.html store/latest",
      "  seriate check --isolation snapshot --level session run.jsonl",
      "  seriate check --json runs/*.jsonl > results.jsonl"
    })
final class CheckCommand implements Subcommand {
  @Mixin IsolationOptions input = new IsolationOptions();
  @Mixin TimeoutOption timeout = new TimeoutOption();
  @Mixin ReportFiles reports = new ReportFiles();

  @Option(
      names = "--engine",
      paramLabel = "E",
      converter = Converters.ToEngine.class,
      description = "auto (default), lazy, width, sat or z3.")
  private Engine engine = Engine.AUTO;

  @Option(names = "--no-prune", description = "Use no V-rule pruning and no hints.")
  private boolean noPrune;

  @Option(
      names = "--order-by",
      paramLabel = "FIELD",
      description =
          "First try the order of a numeric field, such as a commit timestamp, and say whether it is valid.")
  private @Nullable String orderBy;

  @Option(names = "--no-minimize", description = "Do not shrink a violation to a minimal core.")
  boolean noMinimize;

  @Option(
      names = "--all",
      description = "Also list each kind of anomaly found, with a count and an example.")
  private boolean all;

  @Option(names = "--json", description = "Print one JSON object for each path.")
  boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the result as one offline page.")
  @Nullable Path html;

  @Option(
      names = "--dot",
      paramLabel = "FILE",
      description = "Also write the result as a Graphviz graph.")
  private @Nullable Path dot;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A file, a folder, or - for standard input.")
  List<String> paths = new ArrayList<>();

  /** False where another command has more to add to them. */
  boolean writesReports = true;

  @Override
  public ExitStatus run(Console console) {
    input.givenLevel();
    Duration limit = timeout.limit();
    if (!input.isolation().includes(Isolation.PREFIX)
        && engine != Engine.AUTO
        && engine != Engine.LAZY) {
      throw new UsageException(
          "the "
              + engine
              + " engine decides prefix, snapshot and serializable; for "
              + input.isolation()
              + ", pass --engine auto or lazy");
    }
    if ((html != null || dot != null) && paths.size() > 1) {
      throw new UsageException("--html and --dot take one PATH, found " + paths.size());
    }
    Output.requireDistinct(html, paths.get(0));
    Output.requireDistinct(dot, paths.get(0));
    if (html != null && dot != null && Output.isOneFile(html, dot)) {
      throw new UsageException("--html " + html + " and --dot " + dot + " are one file; name two");
    }
    if (reports.isWanted()) {
      reports.requireDistinct(paths, html, dot);
    }
    if (paths.size() == 1) {
      return checkAll(limit, null, console);
    }
    try (Batch batch =
        Batch.of(
            paths,
            (path, own, onViolation) -> check(path, limit, onViolation, null, own),
            console)) {
      return checkAll(limit, batch, console);
    }
  }

  private ExitStatus checkAll(Duration limit, @Nullable Batch batch, Console console) {
    ExitStatus status = ExitStatus.ACCEPTED;
    int done = 0;
    for (String path : paths) {
      Interruption interruption = new Interruption();
      try {
        ExitStatus ahead = batch == null ? null : batch.next();
        status =
            status.worse(
                ahead != null
                    ? ahead
                    : check(path, limit, interruption::arm, interruption, console));
        console.out().flush();
      } finally {
        if (interruption.disarm()) {
          halt(status, paths.size() - done - 1, console);
        }
      }
      done++;
    }
    if (reports.isWanted() && writesReports) {
      reports.write(paths, console);
    }
    return status;
  }

  private static void halt(ExitStatus status, int left, Console console) {
    console.say(
        "interrupted"
            + (left == 0
                ? ""
                : "; "
                    + left
                    + " more "
                    + (left == 1 ? "path was" : "paths were")
                    + " not checked"));
    Runtime.getRuntime().halt(Launcher.exitCode(status.worse(ExitStatus.REJECTED).code));
  }

  private ExitStatus check(
      String path,
      Duration limit,
      Runnable onViolation,
      @Nullable Interruption interruption,
      Console console) {
    Report report;
    String idle;
    Level level = input.level();
    try (Progress progress = new Progress(console)) {
      Recording history = input.read(path, null, orderBy, console);
      level = input.level(history);
      Seriate checker =
          new Seriate()
              .withLevel(level)
              .withEngine(engine)
              .withPruning(!noPrune)
              .withMinimalCores(!noMinimize)
              .withTimeout(limit)
              .withProgress(progress);
      Verdict result =
          input.check(
              (orderBy == null ? checker : checker.withOrderBy(orderBy))
                  .withAllAnomalies(all)
                  .withViolationListener(
                      () -> {
                        onViolation.run();
                        progress.confirm();
                      }),
              history);
      List<String> warnings = new ArrayList<>(InputOptions.warnings(history, path, level, orderBy));
      // A history with no commit has its warning already, and a violation shows that something was
      // tested.
      idle = result.holds() && history.committed() > 0 ? IdleRun.warning(history) : null;
      if (idle != null) {

        warnings.add(path + ": " + idle);
      }
      report =
          new Report(
              path,
              input.question(history),
              history,
              result,
              warnings,
              result.holds()
                  ? AbortedReads.note(history, input.isolation())
                  : input.asksRepeatableRead() ? snapshotNote(result, checker, history) : null);
    } catch (RuntimeException | Error e) {
      return fail(path, level, Failure.of(e), console);
    } finally {
      if (interruption != null) {
        interruption.endWork();
      }
    }
    if (idle != null) {
      console.warn(path + ": " + idle);
    }
    return show(report, console);
  }

  private ExitStatus show(Report report, Console console) {
    if (json) {
      JsonView.print(report, console.out());
    } else {
      console.show(TextView.of(report));
    }
    if (html != null) {
      Output.write(html, console, out -> out.write(HtmlView.of(report, console.invocation())));
    }
    if (dot != null) {
      Output.write(dot, console, out -> out.write(DotView.of(report)));
    }
    ExitStatus status =
        switch (report.result().outcome()) {
          case HOLDS -> ExitStatus.ACCEPTED;
          case VIOLATED -> ExitStatus.REJECTED;
          case UNKNOWN -> ExitStatus.UNKNOWN;
        };
    if (reports.isWanted()) {
      reports.add(
          report.file(),
          report.history(),
          status,
          () ->
              TextView.of(report)
                  + report.warnings().stream()
                      .map(warning -> "Warning: " + warning + "\n")
                      .collect(Collectors.joining()));
    }
    return status;
  }

  /**
   * Many databases mean snapshot isolation by "repeatable read", so its violation may be no bug.
   */
  private static @Nullable String snapshotNote(Verdict result, Seriate checker, Recording history) {
    return result
                .violation()
                .filter(violation -> violation.breaks() == Isolation.SERIALIZABLE)
                .isPresent()
            && checker.withMinimalCores(false).check(history, Isolation.SNAPSHOT).holds()
        ? "The history breaks repeatable-read, "
            + (history.scans().isEmpty() ? "which is checked as serializable, " : "")
            + "but it has snapshot isolation. That is what PostgreSQL means by repeatable read; --isolation snapshot checks it."
        : null;
  }

  private ExitStatus fail(String path, Level level, Failure failure, Console console) {
    boolean unknown = failure.status() == ExitStatus.UNKNOWN;
    reports.add(path, null, failure.status(), failure::message);
    if (json) {
      console.printJson(
          JsonView.withoutHistory(
              path,
              input.isolation(),
              level,
              engine,
              unknown ? "unknown" : "error",
              failure.message()));
    } else if (unknown) {
      console.print(
          path + ": unknown (" + Question.levelName(level) + " level): " + failure.message());
    }
    if (!unknown) {
      console.say(
          (failure.status() == ExitStatus.INTERNAL_ERROR ? path + ": " : "") + failure.message());
    }
    return failure.status();
  }
}
