package dev.seriate.cli;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.formula.Statistics;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.JsonView;
import dev.seriate.report.internal.TextView;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures a history. */
@Command(
    name = "stats",
    description = "Shows a history's size, its width and how much pruning leaves open.",
    footer = {"  seriate stats --level session run.jsonl"})
final class StatsCommand implements Subcommand {
  @Mixin private InputOptions input = new InputOptions();
  @Mixin private TimeoutOption timeout = new TimeoutOption();

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Parameters(paramLabel = "PATH", description = "The history, or - for standard input.")
  private String path = "";

  /** The operations as they were recorded, in which a scan is one. */
  private record Counts(int operations, int scans, int returned, int missed, int deletes) {
    static Counts of(Recording history) {
      int scanned = 0;
      int missed = 0;
      int deletes = 0;
      int swaps = 0;
      for (int op = 0; op < history.opCount(); op++) {
        scanned += history.isScanned(op) ? 1 : 0;
        swaps += history.isSwap(op) ? 1 : 0;
        missed += history.isMissed(op) ? 1 : 0;
        deletes +=
            !history.isRead(op) && history.operation(op).kind() == Operation.Kind.DELETE ? 1 : 0;
      }
      int scans = history.scans().all().size();
      return new Counts(
          history.opCount() - swaps - scanned + scans, scans, scanned - missed, missed, deletes);
    }

    boolean anyScanOrDelete() {
      return scans + deletes > 0;
    }
  }

  @Override
  public ExitStatus run(Console console) {
    Level level;
    Recording history;
    Statistics stats;
    try (Progress progress = new Progress(console)) {
      history = input.read(path, console);
      level = input.level(history);
      stats = Statistics.of(NormalForm.of(history), level, Budget.of(timeout.limit(), progress));
    }
    long aborted =
        IntStream.range(0, history.size()).filter(t -> history.status(t) == Status.ABORTED).count();
    long unknown = history.size() - history.committed() - aborted;
    Counts counts = Counts.of(history);
    if (json) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>(JsonView.start(path, level));
      object.put("transactions", history.committed());
      object.put("aborted", aborted);
      object.put("unknown", unknown);
      object.put("sessions", history.sessions().size());
      object.put("keys", history.keys().size());
      object.put("operations", counts.operations);
      if (counts.anyScanOrDelete()) {
        object.put("scans", counts.scans);
        object.put("rowsReturned", counts.returned);
        object.put("rowsMissed", counts.missed);
        object.put("deletes", counts.deletes);
      }
      object.put("ambiguousReads", stats.ambiguousReads());
      put(object, "width", stats.width());
      put(object, "readsFromWidth", stats.readsFromWidth());
      object.put("disjunctions", stats.disjunctions());
      object.put("openDisjunctions", stats.openDisjunctions());
      console.printJson(object);
      return ExitStatus.ACCEPTED;
    }
    console.print(path + " " + TextView.scope(level, history));
    row(console, "aborted, unknown", aborted + ", " + unknown);
    row(console, "sessions", history.sessions().size());
    row(console, "keys", history.keys().size());
    row(console, "operations", counts.operations);
    if (counts.anyScanOrDelete()) {
      row(console, "scans, deletes", counts.scans + ", " + counts.deletes);
      row(console, "rows returned, missed", counts.returned + ", " + counts.missed);
    }
    row(console, "reads with several sources", stats.ambiguousReads());
    row(console, "width at this level", describe(stats.width()));
    row(console, "width of reads-from alone", describe(stats.readsFromWidth()));
    row(console, "V-rule disjunctions", stats.disjunctions());
    row(
        console,
        "  open after pruning",
        stats.refuted()
            ? "none: a violation is found first"
            : Objects.requireNonNullElse(
                stats.openDisjunctions(), "not counted within the time limit"));
    return ExitStatus.ACCEPTED;
  }

  /** A width that is not known exactly is null, beside its bounds. */
  private static void put(
      Map<String, @Nullable Object> object, String name, Statistics.Width width) {
    object.put(name, width.isExact() ? width.atMost() : null);
    if (!width.isExact()) {
      object.put(name + "AtLeast", width.atLeast());
      object.put(name + "AtMost", width.atMost());
    }
  }

  private static String describe(Statistics.Width width) {
    return width.isExact()
        ? String.valueOf(width.atMost())
        : "at least " + width.atLeast() + ", at most " + width.atMost() + " (bounds)";
  }

  private static void row(Console console, String name, Object value) {
    console.print(String.format(Locale.ROOT, "  %-28s%s", name, value));
  }
}
