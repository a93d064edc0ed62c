package dev.seriate.cli;

import dev.seriate.jdbc.internal.Database;
import dev.seriate.jdbc.internal.Survey;
import dev.seriate.report.internal.SurveyReport;
import dev.seriate.workloads.internal.Shape;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Surveys a database. */
@Command(
    name = "survey",
    description =
        "Runs each workload at each of a database's settings, and tabulates the isolation kept and the anomalies seen.",
    footer = {
      "  seriate survey",
      "  seriate survey --url jdbc:postgresql://localhost/test --html survey.html"
    })
final class SurveyCommand implements Subcommand {
  @Mixin private DatabaseOptions database = new DatabaseOptions();
  @Mixin private WorkloadOptions options = new WorkloadOptions();
  @Mixin private ReportFiles reports = new ReportFiles();

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write one offline page, with an example of each anomaly.")
  private @Nullable Path html;

  @Override
  public ExitStatus run(Console console) {
    Shape shape = options.workload();
    long transactions = options.transactions(800);
    if (shape.keys() < 2) {
      throw new UsageException("--keys: expected 2 or more, found " + shape.keys());
    }
    reports.requireDistinct(List.of(), html);
    Database reached = database.open();
    SurveyReport survey;
    try (Progress progress = new Progress(console)) {
      Consumer<String> stage = console.terminal() ? progress : console::say;
      survey =
          DatabaseOptions.untilStopped(
              Thread.currentThread()::interrupt,
              () -> Survey.of(reached, shape, transactions, options.seed, stage));
    }
    // A table must not be wrapped.
    if (json) {
      console.printJson(survey.json());
    } else {
      console.out().print(survey.text());
    }
    if (html != null) {
      Output.write(html, console, out -> out.write(survey.html(console.invocation())));
    }
    reports.write(() -> survey.markdown(console.invocation()), survey.findings(), console);
    return survey.isDecided() ? ExitStatus.ACCEPTED : ExitStatus.UNKNOWN;
  }
}
