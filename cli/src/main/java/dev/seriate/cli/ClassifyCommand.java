package dev.seriate.cli;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.LadderPage;
import dev.seriate.report.internal.LadderReport;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Seriate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the strongest isolation of histories. */
@Command(
    name = "classify",
    description =
        "Finds the strongest isolation that each history has, at each level or at --level alone.",
    footer = {
      "  seriate classify examples/lost-update.txt",
      "  seriate classify --html report.html store/latest",
      "  seriate classify --json runs/"
    })
final class ClassifyCommand implements Subcommand {
  @Mixin private InputOptions input = new InputOptions();
  @Mixin private TimeoutOption timeout = new TimeoutOption();
  @Mixin private ReportFiles reports = new ReportFiles();

  @Option(names = "--json", description = "Print one JSON object for each history.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the result as one offline page.")
  private @Nullable Path html;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A history, a folder of histories, or - for standard input.")
  private List<String> paths = new ArrayList<>();

  @Override
  public ExitStatus run(Console console) {
    Seriate checker = new Seriate().withTimeout(timeout.limit());
    checker = input.givenLevel().map(checker::withLevel).orElse(checker);
    List<String> files = new ArrayList<>();
    paths.forEach(path -> files.addAll(Folders.histories(path, input.format != null, console)));
    files.forEach(file -> Output.requireDistinct(html, file));
    reports.requireDistinct(files, html);
    boolean batch = files.size() > 1 || !files.equals(paths);
    // A line has no room for a core, so none is shrunk for it.
    checker = checker.withMinimalCores(json || !batch);
    Map<String, String> lines = new LinkedHashMap<>();
    ExitStatus status = ExitStatus.ACCEPTED;
    for (String file : files) {
      status = status.worse(classify(file, checker, batch, lines, console));
      console.out().flush();
    }
    reports.write(files, console);
    if (batch && html != null) {
      Output.write(html, console, out -> out.write(LadderPage.ofMany(lines, console.invocation())));
    }
    return status;
  }

  private ExitStatus classify(
      String file, Seriate checker, boolean batch, Map<String, String> lines, Console console) {
    LadderReport report;
    try (Progress progress = new Progress(console)) {
      Recording history = input.read(file, console);
      Classification ladder = checker.withProgress(progress).classify(history);
      List<String> shown = InputOptions.warnings(history, file, input.level(history), null);
      Level top = Collections.max(ladder.levels());
      List<String> warnings = InputOptions.warnings(history, file, top, null);
      warnings.stream().filter(warning -> !shown.contains(warning)).forEach(console::warn);
      report = new LadderReport(file, history.committed(), ladder, warnings);
      reports.add(
          file,
          history,
          ladder.reason().isPresent() ? ExitStatus.UNKNOWN : ExitStatus.ACCEPTED,
          report::text);
    } catch (RuntimeException | Error e) {
      Failure failure = Failure.of(e);
      lines.put(file, failure.message());
      reports.add(file, null, failure.status(), failure::message);
      return fail(file, failure, console);
    }
    lines.put(file, report.summary());
    if (json) {
      console.out().append(report.json()).append('\n');
    } else if (batch) {
      console.print(file + ": " + report.summary());
    } else {
      console.show(report.text());
    }
    if (!batch && html != null) {
      Output.write(html, console, out -> out.write(LadderPage.of(report, console.invocation())));
    }
    return report.ladder().reason().isPresent() ? ExitStatus.UNKNOWN : ExitStatus.ACCEPTED;
  }

  private ExitStatus fail(String file, Failure failure, Console console) {
    boolean unknown = failure.status() == ExitStatus.UNKNOWN;
    if (json) {
      Map<String, String> object = new LinkedHashMap<>();
      object.put("file", file);
      object.put("verdict", unknown ? "unknown" : "error");
      object.put("message", failure.message());
      console.printJson(object);
    }
    console.say((failure.status() == ExitStatus.BAD_INPUT ? "" : file + ": ") + failure.message());
    return failure.status();
  }
}
