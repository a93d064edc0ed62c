package dev.seriate.benchmarks;

import static dev.seriate.workloads.internal.OptimisticRun.Option.SLIP;
import static dev.seriate.workloads.internal.OptimisticRun.Option.TIMED;

import dev.seriate.workloads.internal.Application;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.OptimisticRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is decided within a limit of the histories that applications make, where values repeat. */
record ApplicationSuite(Bench bench, int largest) {
  private static final int LIMIT_SECONDS = 10;
  private static final int SESSIONS = 10;
  private static final List<Integer> SIZES = List.of(300, 5000);
  private static final List<Set<OptimisticRun.Option>> KINDS =
      List.of(Set.of(TIMED), Set.of(TIMED, SLIP), Set.of(), Set.of(SLIP));

  void run() throws IOException, InterruptedException {
    Table table = new Table("History", "Level", "Verdict", "s", "Anomaly", "Core");
    Table summary =
        new Table(
            "Application", "Checks", "Serializable", "Violations", "Unknown", "Slowest decided s");
    for (Application application : Application.values()) {
      List<Measurement> runs = new ArrayList<>();
      for (int size : SIZES.stream().filter(size -> size <= largest).toList()) {
        for (Set<OptimisticRun.Option> kind : KINDS) {
          runs.addAll(atEachLevel(table, application, size, kind));
        }
      }
      List<String> verdicts = runs.stream().map(ApplicationSuite::verdict).toList();
      OptionalDouble slowest =
          runs.stream().filter(run -> !run.gaveUp()).mapToDouble(Measurement::seconds).max();
      summary.add(
          application,
          runs.size(),
          Collections.frequency(verdicts, "serializable"),
          Collections.frequency(verdicts, "not-serializable"),
          Collections.frequency(verdicts, "unknown"),
          slowest.isPresent() ? Table.number(slowest.getAsDouble()) : "");
    }
    bench.save("applications", table);
    bench.save("applications-summary", summary);
  }

  private List<Measurement> atEachLevel(
      Table table, Application application, int size, Set<OptimisticRun.Option> kind)
      throws IOException, InterruptedException {
    String name = name(application, size, kind);
    Path history =
        Generate.write(generate(application, size, kind), bench.scratch(name + ".jsonl"));
    List<Measurement> runs = new ArrayList<>();
    for (String level :
        List.of("serializable", "session", "strict").subList(0, kind.contains(TIMED) ? 3 : 2)) {
      // A slip need not be a violation. Without one, a violation stops the suite.
      String expected = "\"verdict\":\"" + (kind.contains(SLIP) ? "" : "serializable\"");
      // The limit is Seriate's own, so that a core that is still shrinking is reported.
      Job job =
          bench.seriate(
              expected, "check", "--json", "--timeout", LIMIT_SECONDS, "--level", level, history);
      Measurement run = bench.run(job.withLimit(3 * LIMIT_SECONDS));
      Map<String, @Nullable Object> result = CorpusSuites.result(run);
      table.add(
          name,
          level,
          verdict(run),
          run.gaveUp() ? ">" + LIMIT_SECONDS : run.time(),
          Objects.toString(result.get("anomaly"), ""),
          result.get("core") instanceof List<?> core ? core.size() : "");
      runs.add(run);
    }
    return runs;
  }

  static String name(Application application, int size, Set<OptimisticRun.Option> kind) {
    return application
        + "-"
        + size
        + (kind.contains(TIMED) ? "-timed" : "-by-session")
        + (kind.contains(SLIP) ? "-slip" : "");
  }

  static List<Draft> generate(Application application, int size, Set<OptimisticRun.Option> kind) {
    return OptimisticRun.generate(
        application, size, SESSIONS, OptimisticRun.usualKeys(size), kind, 1);
  }

  private static String verdict(Measurement run) {
    return Objects.toString(CorpusSuites.result(run).get("verdict"), "unknown");
  }
}
