package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Result;
import java.util.List;

/** A result for a terminal: the verdict in one line, then what matters. */
public final class TextView {
  private static final int MOST_IDS = 12;

  private TextView() {}

  /** Names the level and the size. */
  public static String scope(Level level, Recording history) {
    return "(level "
        + level.longName()
        + ", "
        + history.committed()
        + (history.committed() == 1 ? " transaction)" : " transactions)");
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
    if (report.result() instanceof Result.Serializable ordered) {
      List<String> order = ordered.order();
      text.append(order.isEmpty() ? "The order is empty" : "Order: ");
      for (int i = 0; i < Math.min(order.size(), MOST_IDS); i++) {
        text.append(i == 0 ? "" : " < ").append(report.spell(order.get(i)));
      }
      text.append(
          order.size() > MOST_IDS ? " < ... (--json has all " + order.size() + ")\n" : "\n");
      if (ordered.failsLevel().isPresent()) {
        text.append("Note: ").append(report.note().orElseThrow()).append('\n');
      }
    } else if (report.result() instanceof Counterexample violation) {
      text.append(violation.explanation());
    } else if (report.result() instanceof Result.Unknown unknown) {
      text.append("No verdict: ").append(unknown.reason()).append(".\n");
      text.append(unknown.advice().isEmpty() ? "" : "What would help:\n");
      unknown.advice().forEach(advice -> text.append("  ").append(advice).append('\n'));
      unknown
          .failsLevel()
          .ifPresent(failed -> text.append('\n').append(report.known(failed)).append('\n'));
      unknown.failure().ifPresent(failure -> text.append(failure.explanation()));
    }
    return text.toString();
  }
}
