package dev.seriate.report;

import dev.seriate.history.History;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.HtmlView;
import dev.seriate.report.internal.Invocation;
import dev.seriate.report.internal.Report;
import dev.seriate.report.internal.TextView;
import dev.seriate.solver.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Renders the result of a check. */
public final class Reports {
  private Reports() {}

  /**
   * Returns a verdict as one HTML page that needs no other file, as {@code seriate check --html}
   * writes it.
   *
   * @param file where the history is kept, or any name for it
   */
  public static String html(String file, History history, Verdict verdict) {
    Report report = report(file, history, verdict);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "check",
                "--isolation",
                report.question().name(),
                "--level",
                verdict.level().longName(),
                file));
    return HtmlView.of(
        report,
        new Invocation(
            Objects.requireNonNullElse(
                Reports.class.getPackage().getImplementationVersion(), "(unpackaged)"),
            arguments));
  }

  /** Returns a verdict as {@code seriate check} prints it. */
  public static String text(String file, History history, Verdict verdict) {
    return TextView.of(report(file, history, verdict));
  }

  private static Report report(String file, History history, Verdict verdict) {
    Recording recording = Recording.of(history);
    Question question =
        verdict.isRepeatableRead()
            ? Question.repeatableRead(recording, verdict.level())
            : Question.of(recording, verdict.isolation(), verdict.level());
    return new Report(file, question, recording, verdict, history.warnings(), null);
  }
}
