package dev.seriate.report.internal;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.AnomalyKind;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.LabelGroup;
import dev.seriate.solver.Verdict;
import java.util.List;

/** A result for a terminal: the verdict in one line, then what matters. */
public final class TextView {
  private static final int MOST_IDS = 12;

  private TextView() {}

  /** Names the size and the level. */
  public static String scope(Level level, Recording history) {
    return "(" + sizeAndLevel(level, history) + ")";
  }

  /** Names the isolation too, unless it is the default, and a clock skew that is in play. */
  public static String scope(Question question, Recording history) {
    return "("
        + (question.isSerializability() ? "" : "isolation " + question.name() + ", ")
        + sizeAndLevel(question.level(), history)
        + (question.skew().isZero() && history.clockSkew().isZero()
            ? ""
            : ", clock skew " + Clock.spell(question.skew()))
        + ")";
  }

  private static String sizeAndLevel(Level level, Recording history) {
    return history.committed()
        + (history.committed() == 1 ? " transaction, " : " transactions, ")
        + Question.levelName(level)
        + " level";
  }

  public static String of(Report report) {
    StringBuilder text =
        new StringBuilder(
            Literals.printable(report.file())
                + ": "
                + report.verdict()
                + " "
                + scope(report.level(), report.history())
                + "\n");
    report.result().orderBy().ifPresent(order -> text.append(order.message()).append('\n'));
    Verdict result = report.result();
    if (result.holds()) {
      List<String> order = result.order();
      text.append(
          order.isEmpty()
              ? "The order is empty"
              : report.isSerial() ? "Order: " : "Commit order: ");
      for (int i = 0; i < Math.min(order.size(), MOST_IDS); i++) {
        text.append(i == 0 ? "" : " < ").append(report.spell(order.get(i)));
      }
      text.append(
          order.size() > MOST_IDS ? " < ... (--json has all " + order.size() + ")\n" : "\n");
    } else if (result.violation().isPresent()) {
      text.append(result.violation().get().explanation());
    } else {
      text.append("No verdict: ").append(result.reason().orElseThrow()).append(".\n");
      text.append(result.advice().isEmpty() ? "" : "What would help:\n");
      result.advice().forEach(advice -> text.append("  ").append(advice).append('\n'));
      result
          .failsLevel()
          .ifPresent(failed -> text.append('\n').append(report.known(failed)).append('\n'));
      result.failure().ifPresent(failure -> text.append(failure.explanation()));
    }
    report.note().ifPresent(note -> text.append("Note: ").append(note).append('\n'));
    result.violation().ifPresent(violation -> addKinds(text, result.anomalies(), violation));
    addLabels(text, result.byLabels());
    return text.toString();
  }

  private static void addLabels(StringBuilder text, List<LabelGroup> groups) {
    if (groups.isEmpty()) {
      return;
    }
    String above = text.toString();
    StringBuilder examples = new StringBuilder();
    text.append("\nBy the labels that take part, the most frequent first:\n");
    for (LabelGroup group : groups) {
      String example = group.example().explanation();
      boolean shown = above.contains(example);
      text.append("  ").append(Report.counted(group)).append(shown ? ", shown above\n" : "\n");
      examples.append(shown ? "" : "\n" + example);
    }
    text.append(examples);
  }

  private static void addKinds(StringBuilder text, List<AnomalyKind> kinds, Counterexample shown) {
    if (kinds.isEmpty()) {
      return;
    }
    text.append("\nKinds found, the most severe first. ").append(Report.LOWER_BOUNDS).append('\n');
    String main = shown.explanation();
    StringBuilder examples = new StringBuilder();
    for (AnomalyKind kind : kinds) {
      String example = kind.example().explanation();
      text.append("  ")
          .append(Report.counted(kind))
          .append(example.equals(main) ? ", shown above\n" : "\n");
      examples.append(example.equals(main) ? "" : "\n" + example);
    }
    text.append(examples);
  }
}
