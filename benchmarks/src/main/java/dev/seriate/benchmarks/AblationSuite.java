package dev.seriate.benchmarks;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Check;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.search.Portfolio;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Shows which entries of the portfolio some history needs, by turning off each in turn.
 *
 * <p>Each check runs with every entry on, and then again without each entry that took a turn. A
 * check is <em>lost</em> if that leaves it unknown. Everything runs in this JVM. Times and limits
 * are in the checking thread's CPU time, so that a busy machine loses no check.
 */
final class AblationSuite {
  /** A check without an entry gets this many times as long as it took with it. */
  private static final int SLACK = 4;

  /** A check that is quicker than this runs twice, since its first run is mostly the compiler's. */
  private static final double QUICK_SECONDS = 0.3;

  /** Added to both times of a ratio, so that checks of a few milliseconds do not stand out. */
  private static final double NOISE_SECONDS = 0.05;

  private final Options options;
  private final Checker checker;
  private final List<String> tried;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Table runs = new Table("Check", "Off", "Verdict", "CPU s", "Decided by");

  static final class Options {
    @Option(
        names = "--limit",
        description =
            "Ablation: seconds for a check with every entry on; if unknown, it is skipped.")
    double limit = 4;

    @Option(
        names = "--least-limit",
        description = "Ablation: the fewest seconds for a check without an entry.")
    double leastLimit = 1;

    @Option(
        names = "--losses",
        description =
            "Ablation: an entry is no longer tried once so many checks are lost without it.")
    int losses = 2;

    @Option(
        names = "--entries",
        split = ",",
        arity = "0..*",
        description = "Ablation: the entries to turn off in turn. Default: all.")
    @Nullable List<String> entries;

    @Option(
        names = "--off",
        split = ",",
        description = "Ablation: entries that are off throughout. Together they get the first row.")
    List<String> off = List.of();

    @Option(names = "--only", description = "Ablation: a pattern to find in the histories' names.")
    Pattern only = Pattern.compile("");
  }

  enum Verdict {
    HOLDS,
    VIOLATED,
    UNKNOWN
  }

  interface Checker {
    Verdict check(History history, Isolation isolation, Level level, Tuning tuning);
  }

  /** One run of a check: it keeps some entries off, and notes what the others do. */
  private static final class Run extends Tuning {
    final Set<String> off;
    final Set<String> tookTurns = new HashSet<>();
    final Set<String> deciders = new LinkedHashSet<>();
    Verdict verdict = Verdict.UNKNOWN;
    double cpuSeconds;

    Run(Set<String> off) {
      this.off = off;
    }

    @Override
    public boolean allows(String entry) {
      if (off.contains(entry)) {
        return false;
      }
      tookTurns.add(entry);
      return true;
    }

    @Override
    public void decidedBy(String entry) {
      deciders.add(entry);
    }

    String time() {
      return (verdict == Verdict.UNKNOWN ? ">" : "") + Table.number(cpuSeconds);
    }
  }

  /** The totals of one entry. The times are of the checks that ran again without it. */
  private static final class Row {
    int turns;
    int decided;
    int rerun;
    int lost;
    double secondsWith;
    double secondsWithout;
    double greatestNeed;
    List<String> neediest = List.of();

    void add(String check, Run with, Run without) {
      boolean isLost = without.verdict == Verdict.UNKNOWN;
      rerun++;
      lost += isLost ? 1 : 0;
      secondsWith += with.cpuSeconds;
      secondsWithout += without.cpuSeconds;
      // Any loss outweighs any slowdown.
      double need =
          (without.cpuSeconds + NOISE_SECONDS) / (with.cpuSeconds + NOISE_SECONDS)
              - 1
              + (isLost ? 1e6 : 0);
      if (need > greatestNeed) {
        greatestNeed = need;
        neediest = List.of(check, with.time(), without.time());
      }
    }
  }

  AblationSuite(Options options, List<String> entries, Checker checker) {
    this.options = options;
    this.checker = checker;
    tried = Objects.requireNonNullElse(options.entries, entries);
    for (String name : Stream.concat(tried.stream(), options.off.stream()).toList()) {
      if (!entries.contains(name)) {
        throw new IllegalArgumentException("expected one of " + entries + ", found " + name);
      }
    }
    if (!options.off.isEmpty()) {
      rows.put(String.join(" + ", options.off), new Row());
    }
    entries.forEach(entry -> rows.putIfAbsent(entry, new Row()));
  }

  static void run(Bench bench, Path corpus, int largest, Options options) throws IOException {
    AblationSuite suite = new AblationSuite(options, Portfolio.entries(), AblationSuite::check);
    try {
      new AblationCases(bench, corpus, largest).all().forEach(suite::add);
    } finally {
      Files.writeString(bench.output().resolve("ablation-runs.csv"), suite.runs.csv());
    }
    bench.save("ablation", suite.table());
  }

  private static Verdict check(History history, Isolation isolation, Level level, Tuning tuning) {
    Recording recording = Recording.of(history);
    Answer answer =
        Check.of(
            recording,
            Question.of(recording, isolation, level),
            Settings.DEFAULT.withMinimalCores(false).withTuning(tuning));
    return answer.holds()
        ? Verdict.HOLDS
        : answer.isViolated() ? Verdict.VIOLATED : Verdict.UNKNOWN;
  }

  /** Runs all checks of a history. */
  void add(AblationCases.Case subject) {
    if (!options.only.matcher(subject.name()).find()) {
      return;
    }
    History history;
    try {
      history = subject.history().get();
    } catch (InvalidHistoryException e) {
      System.err.println(subject.name() + ": skipped: " + e.getMessage());
      return;
    }
    for (AblationCases.Ask ask : subject.asks()) {
      new Trial(subject.name() + ", " + ask, history, ask).ablate();
    }
  }

  /** The runs of one check. */
  private final class Trial {
    private final String name;
    private final History history;
    private final AblationCases.Ask ask;

    Trial(String name, History history, AblationCases.Ask ask) {
      this.name = name;
      this.history = history;
      this.ask = ask;
    }

    void ablate() {
      Run base = run(Set.of(), options.limit);
      if (base.verdict != Verdict.UNKNOWN && base.cpuSeconds < QUICK_SECONDS) {
        base = run(Set.of(), options.limit);
      }
      log(base);
      System.err.println(name + ": " + base.verdict + " in " + base.time() + " s " + base.deciders);
      if (base.verdict != Verdict.UNKNOWN && !Collections.disjoint(base.tookTurns, options.off)) {
        Row together = row(String.join(" + ", options.off));
        together.turns++;
        together.decided += Collections.disjoint(base.deciders, options.off) ? 0 : 1;
        base = rerun(together, base, List.of());
      }
      if (base.verdict == Verdict.UNKNOWN) {
        return;
      }
      for (String entry : base.tookTurns) {
        Row row = row(entry);
        row.turns++;
        row.decided += base.deciders.contains(entry) ? 1 : 0;
        if (tried.contains(entry) && row.lost < options.losses) {
          rerun(row, base, List.of(entry));
        }
      }
    }

    private Run rerun(Row row, Run with, List<String> alsoOff) {
      Set<String> off = new LinkedHashSet<>(options.off);
      off.addAll(alsoOff);
      Run without = run(off, Math.max(options.leastLimit, SLACK * with.cpuSeconds));
      log(without);
      if (without.verdict != Verdict.UNKNOWN && without.verdict != with.verdict) {
        throw new IllegalStateException(
            name + ": expected " + with.verdict + ", found " + without.verdict + " without " + off);
      }
      row.add(name, with, without);
      return without;
    }

    /** Checks on a thread of its own, which is interrupted at the limit. */
    private Run run(Set<String> off, double limit) {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      Run run = new Run(off);
      FutureTask<Verdict> task =
          new FutureTask<>(
              () -> {
                try {
                  return checker.check(history, ask.isolation(), ask.level(), run);
                } finally {
                  run.cpuSeconds = threads.getCurrentThreadCpuTime() / 1e9;
                }
              });
      Thread thread = new Thread(task);
      thread.start();
      try {
        for (; thread.isAlive(); thread.join(20)) {
          if (threads.getThreadCpuTime(thread.getId()) > limit * 1e9) {
            thread.interrupt();
          }
        }
        run.verdict = task.get();
      } catch (InterruptedException | ExecutionException e) {
        if (off.isEmpty() || e instanceof InterruptedException) {
          throw new IllegalStateException(name + ": " + e, e);
        }
        // Later entries may build on the work of one that is off. The check is then lost.
        System.err.println(name + ": FAILED without " + off + ": " + e.getCause());
      }
      return run;
    }

    private void log(Run run) {
      runs.add(
          name,
          String.join(" + ", run.off),
          run.verdict,
          run.time(),
          String.join(" + ", run.deciders));
    }
  }

  private Row row(String entry) {
    return rows.computeIfAbsent(entry, unlisted -> new Row());
  }

  Table table() {
    Table table =
        new Table(
            "Entry",
            "Took a turn",
            "Decided",
            "Run without",
            "Lost",
            "With s",
            "Without s",
            "Needed most by",
            "With s",
            "Without s");
    rows.forEach(
        (entry, row) -> {
          List<Object> cells =
              new ArrayList<>(List.of(entry, row.turns, row.decided, row.rerun, row.lost));
          cells.add(Table.number(row.secondsWith));
          cells.add(Table.number(row.secondsWithout));
          cells.addAll(row.neediest);
          table.add(cells.toArray());
        });
    return table;
  }
}
