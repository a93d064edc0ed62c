package dev.seriate.history.internal.model;

import dev.seriate.history.Status;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says why a run tested nothing, or little. Such a history has every isolation, whatever the store
 * does.
 */
public final class IdleRun {
  private static final int MOST_REASONS = 3;
  private static final int LONGEST_REASON = 200;

  private IdleRun() {}

  /**
   * Returns what a run lacks, with the commonest reasons for its aborts; or null if it tested
   * something.
   */
  public static @Nullable String whyNothing(Recording history) {
    String lack =
        history.committed() == 0
            ? "no transaction is known to have committed, so no read is checked"
            : !anyWrite(history)
                ? "no write committed, so the run tested nothing"
                : history.hasTimes() && !anyOverlap(history)
                    ? "no two transactions overlapped, so the run tested no concurrency"
                    : null;
    return lack == null ? null : lack + reasons(history);
  }

  /** Returns that, or else that most transactions aborted; or null. */
  public static @Nullable String warning(Recording history) {
    String nothing = whyNothing(history);
    long aborted =
        IntStream.range(0, history.size()).filter(t -> history.status(t) == Status.ABORTED).count();
    return nothing != null
            || 2 * aborted <= history.size()
            || history.subject() != Subject.TRANSACTIONS
        ? nothing
        : "most transactions aborted ("
            + aborted
            + " of "
            + history.size()
            + "), so the run tested little"
            + reasons(history);
  }

  private static boolean anyWrite(Recording history) {
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t);
          history.status(t) == Status.COMMITTED && op < history.firstOp(t + 1);
          op++) {
        if (!history.isRead(op)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean anyOverlap(Recording history) {
    // Neighbours in the file nearly always tell, which spares the sorting.
    for (int t = 1; t < history.size(); t++) {
      if (history.start(t) <= history.end(t - 1) && history.start(t - 1) <= history.end(t)) {
        return true;
      }
    }
    long[] starts = IntStream.range(0, history.size()).mapToLong(history::start).sorted().toArray();
    long[] ends = IntStream.range(0, history.size()).mapToLong(history::end).sorted().toArray();
    return IntStream.range(1, starts.length).anyMatch(i -> starts[i] <= ends[i - 1]);
  }

  private static String reasons(Recording history) {
    Map<String, Long> counts = new TreeMap<>();
    for (int t = 0; t < history.size(); t++) {
      Object error =
          history.status(t) == Status.ABORTED ? history.transaction(t).fields().get("error") : null;
      if (error != null) {
        counts.merge(
            kind(error instanceof String text ? text : JsonTrees.write(error)), 1L, Long::sum);
      }
    }
    return counts.isEmpty() ? "" : "; the commonest reasons for aborts: " + commonest(counts);
  }

  /** Returns an error without the numbers and the further lines that make each one differ. */
  public static String kind(String error) {
    String line = error.lines().findFirst().orElse("");
    int lead = line.indexOf(": ") + 1;
    String kind = line.substring(0, lead) + line.substring(lead).replaceAll("\\b\\d+\\b", "N");
    return Controls.escape(
        kind.length() > LONGEST_REASON ? kind.substring(0, LONGEST_REASON) + "…" : kind);
  }

  /** Lists the most frequent of some kinds of error, with their counts. */
  public static String commonest(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MOST_REASONS)
        .map(kind -> kind.getValue() + " × " + kind.getKey())
        .collect(Collectors.joining("; "));
  }
}
