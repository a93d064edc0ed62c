package dev.seriate.cli;

import dev.seriate.history.internal.model.Origins;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.Findings;
import dev.seriate.report.internal.Screen;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write results for an issue and for CI, and the results so far. */
final class ReportFiles {
  @Option(
      names = "--markdown",
      paramLabel = "FILE",
      description = "Also write the result as Markdown, to paste into an issue.")
  @Nullable Path markdown;

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write the result as JUnit XML, for CI.")
  @Nullable Path junit;

  private final Map<String, Findings.Finding> findings = new ConcurrentHashMap<>();

  boolean isWanted() {
    return markdown != null || junit != null;
  }

  /** Refuses to write a report over an input, or over another output. */
  void requireDistinct(List<String> inputs, @Nullable Path... others) {
    List<@Nullable Path> earlier = new ArrayList<>(Arrays.asList(others));
    for (Path file : Arrays.asList(markdown, junit)) {
      inputs.forEach(input -> Output.requireDistinct(file, input));
      if (file != null
          && earlier.stream().anyMatch(other -> other != null && Output.isOneFile(file, other))) {
        throw new UsageException(file + ": two outputs are one file; name two");
      }
      earlier.add(file);
    }
  }

  void add(String name, @Nullable Recording history, ExitStatus status, Supplier<String> text) {
    if (isWanted()) {
      findings.put(
          name,
          finding(name, history == null ? "" : Origins.database(history), status, text.get()));
    }
  }

  void append(String name, String more) {
    findings.computeIfPresent(
        name,
        (same, old) -> new Findings.Finding(name, old.database(), old.kind(), old.text() + more));
  }

  private static Findings.Finding finding(
      String name, String database, ExitStatus status, String text) {
    Findings.Kind kind =
        switch (status) {
          case ACCEPTED -> Findings.Kind.PASSED;
          case REJECTED -> Findings.Kind.FAILED;
          case UNKNOWN -> Findings.Kind.UNKNOWN;
          default -> Findings.Kind.ERROR;
        };
    return new Findings.Finding(name, database, kind, text);
  }

  /** Writes the results that have these names, in that order. */
  void write(List<String> names, Console console) {
    List<Findings.Finding> all =
        names.stream().distinct().map(findings::get).filter(Objects::nonNull).toList();
    write(() -> Findings.markdown(all, console.invocation()), all, console);
  }

  void write(Supplier<String> text, List<Findings.Finding> all, Console console) {
    if (markdown != null) {
      Output.write(markdown, console, out -> out.write(text.get()));
    }
    if (junit != null) {
      Output.write(junit, console, out -> out.write(Findings.junit(all, console.invocation())));
    }
  }

  /** Runs a command whose whole output is its one result. */
  ExitStatus around(
      List<String> inputs,
      @Nullable Path html,
      Console console,
      Function<Console, ExitStatus> command) {
    if (!isWanted() && html == null) {
      return command.apply(console);
    }
    requireDistinct(inputs, html);
    inputs.forEach(input -> Output.requireDistinct(html, input));
    StringWriter text = new StringWriter();
    ExitStatus status =
        command.apply(
            new Console(
                console.in(),
                new PrintWriter(text),
                console.err(),
                console.terminal(),
                Screen.NONE,
                console.arguments()));
    console.out().print(text);
    Findings.Finding finding = finding(String.join(" ", inputs), "", status, text.toString());
    write(
        () -> Findings.markdown(List.of(finding), console.invocation()), List.of(finding), console);
    if (html != null) {
      Output.write(html, console, out -> out.write(Findings.html(finding, console.invocation())));
    }
    return status;
  }
}
