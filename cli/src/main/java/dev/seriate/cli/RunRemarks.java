package dev.seriate.cli;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.jdbc.internal.LostCommits;
import dev.seriate.report.internal.LadderReport;
import dev.seriate.solver.Seriate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What else a recording shows, beside the verdict that sets the status. */
final class RunRemarks {
  private static final Duration LONGEST_CHECK = Duration.ofMinutes(1);

  private RunRemarks() {}

  /**
   * Returns whole lines: what the strict level shows and, after a violation, the strongest
   * isolation.
   */
  static String of(String file, Level checked, boolean violated, Isolation asked, Console console) {
    History history = new HistoryReader().read(Path.of(file));
    try (Progress progress = new Progress(console)) {
      Seriate checker = new Seriate().withTimeout(LONGEST_CHECK).withProgress(progress);
      String text =
          LostCommits.find(history, checker)
              .map(
                  lost ->
                      "\nA commit was lost, or stayed hidden from a transaction that began after it. At the strict level:\n"
                          + lost.explanation())
              .orElse("");
      if (violated) {
        text +=
            checked == Level.STRICT
                ? ""
                : "\nAt the strict level, the strongest isolation is "
                    + strongest(file, history, checker, Level.STRICT)
                    + ".";
        return text
            + "\nThe strongest isolation of this run: "
            + strongest(file, history, checker, checked)
            + ", at the "
            + Question.levelName(checked)
            + " level.\n";
      }
      return checked == Level.STRICT
          ? text
          : text
              + switch (checker
                  .withMinimalCores(false)
                  .withLevel(Level.STRICT)
                  .check(history, asked)
                  .outcome()) {
                case HOLDS -> "It holds at the strict level too.\n";
                case VIOLATED ->
                    "It does not hold at the strict level; seriate check --level strict shows why.\n";
                case UNKNOWN -> "The strict level was not decided in time.\n";
              };
    }
  }

  private static String strongest(String file, History history, Seriate checker, Level level) {
    return new LadderReport(
            file,
            history.committed(),
            checker.withLevel(level).withMinimalCores(false).classify(history),
            List.of())
        .strongest(level);
  }
}
