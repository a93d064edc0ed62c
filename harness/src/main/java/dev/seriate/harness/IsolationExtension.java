package dev.seriate.harness;

import dev.seriate.history.History;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.Reports;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/** What {@link CheckIsolation} does. */
final class IsolationExtension implements ParameterResolver, AfterTestExecutionCallback {
  private static final ExtensionContext.Namespace OWN =
      ExtensionContext.Namespace.create(IsolationExtension.class);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Recorder.class
        && context.getTestMethod().isPresent();
  }

  @Override
  public Recorder resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getStore(OWN)
        .getOrComputeIfAbsent(context.getUniqueId(), id -> new Recorder(), Recorder.class);
  }

  @Override
  public void afterTestExecution(ExtensionContext context) throws IOException {
    Recorder recorder = context.getStore(OWN).get(context.getUniqueId(), Recorder.class);
    if (recorder == null) {
      if (AnnotationSupport.isAnnotated(context.getTestMethod(), CheckIsolation.class)) {
        throw new AssertionError(
            "expected a Recorder among the parameters of a test with @CheckIsolation");
      }
      return;
    }
    // JUnit adds what is thrown here to the test's own failure, but would let it replace an unmet
    // assumption.
    if (context.getExecutionException().filter(TestAbortedException.class::isInstance).isEmpty()) {
      check(recorder, asked(context), context);
    }
  }

  private static CheckIsolation asked(ExtensionContext context) {
    return AnnotationSupport.findAnnotation(context.getElement(), CheckIsolation.class)
        .orElseGet(() -> asked(context.getParent().orElseThrow()));
  }

  private static void check(Recorder recorder, CheckIsolation asked, ExtensionContext context)
      throws IOException {
    History history = recorder.history();
    Recording recording = Recording.of(history);
    if (recording.size() == 0) {
      throw new AssertionError("the run tested nothing: no transaction was recorded");
    }
    Path file = place(context, ".jsonl");
    Path page = place(context, ".html");
    Files.createDirectories(file.getParent());
    try (Writer out = Files.newBufferedWriter(file)) {
      NativeWriter.write(history, out);
    }
    Verdict verdict =
        new Seriate()
            .withLevel(asked.level())
            .withAllAnomalies(recorder.hasAdopted())
            .check(history, asked.value());
    Files.writeString(page, Reports.html(file.toString(), history, verdict));
    String failure =
        verdict.holds()
            ? IdleRun.whyNothing(recording)
            : Reports.text(file.getFileName().toString(), history, verdict);
    if (failure != null) {
      throw new AssertionError(
          failure.stripTrailing()
              + "\n"
              + recorder.remarks(verdict)
              + "The history: "
              + file
              + "\nThe page: "
              + page.toUri());
    }
    context.publishReportEntry(Map.of("history", file.toString(), "page", page.toString()));
    if (recorder.hasAdopted()) {
      context.publishReportEntry("remarks", recorder.remarks(verdict));
    }
  }

  /** Each repetition, and each set of arguments, has files of its own. */
  private static Path place(ExtensionContext context, String extension) {
    String build =
        Files.isDirectory(Path.of("build")) && !Files.exists(Path.of("pom.xml"))
            ? "build"
            : "target";
    String repeat =
        Pattern.compile("invocation:#(\\d+)]")
            .matcher(context.getUniqueId())
            .results()
            .map(match -> "-" + match.group(1))
            .collect(Collectors.joining());
    return Path.of(context.getConfigurationParameter("seriate.folder").orElse(build + "/seriate"))
        .resolve(context.getRequiredTestClass().getName())
        .resolve(context.getRequiredTestMethod().getName() + repeat + extension)
        .toAbsolutePath();
  }
}
