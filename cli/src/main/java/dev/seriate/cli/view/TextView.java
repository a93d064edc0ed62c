package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.Finding;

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
    if (report.finding() instanceof Finding.Ordered ordered) {
      int[] order = ordered.order();
      text.append(order.length == 0 ? "The order is empty" : "Order: ");
      for (int i = 0; i < Math.min(order.length, MOST_IDS); i++) {
        text.append(i == 0 ? "" : " < ").append(Literals.spell(report.history().id(order[i])));
      }
      text.append(
          order.length > MOST_IDS ? " < ... (--json has all " + order.length + ")\n" : "\n");
      if (ordered.failedLevel() != null) {
        text.append("Note: ").append(report.note().orElseThrow()).append('\n');
      }
    } else if (report.finding() instanceof Finding.Refuted refuted) {
      text.append(refuted.explanation().text());
    } else if (report.finding() instanceof Finding.GaveUp gaveUp) {
      text.append("No verdict: ").append(gaveUp.reason()).append(".\n");
    }
    return text.toString();
  }
}
