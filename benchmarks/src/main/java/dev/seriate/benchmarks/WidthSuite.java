package dev.seriate.benchmarks;

import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The bounded-width search against the other engines, as width and length grow. */
record WidthSuite(Bench bench) {
  private static final int LIMIT = 5;
  private static final List<String> ENGINES = List.of("width", "lazy", "sat", "z3");

  void run() throws IOException, InterruptedException {
    Table table =
        new Table(
            "Serializable",
            "Pruned",
            "n",
            "k",
            "width s",
            "lazy s",
            "sat s",
            "z3 s",
            "States",
            "n^k");
    for (boolean serializable : new boolean[] {true, false}) {
      for (boolean prune : new boolean[] {true, false}) {
        for (int length : new int[] {128, 2048}) {
          Plot plot =
              new Plot(
                  length
                      + " transactions, "
                      + (serializable ? "serializable" : "violating")
                      + (prune ? ", pruned" : ", not pruned")
                      + ", by number of sessions",
                  true);
          for (int width = 2; width <= 32; width *= 2) {
            measure(table, plot, serializable, prune, length, width);
          }
          bench.save(
              "width-" + length + (serializable ? "-yes" : "-no") + (prune ? "-pruned" : ""), plot);
        }
      }
    }
    bench.save("width", table);
  }

  private void measure(
      Table table, Plot plot, boolean serializable, boolean prune, int length, int width)
      throws IOException, InterruptedException {
    Set<SerialRun.Option> options =
        EnumSet.of(SerialRun.Option.SESSIONS, SerialRun.Option.BY_SESSION);
    if (!serializable) {
      options.add(SerialRun.Option.VIOLATION);
    }
    Path history =
        Generate.write(
            SerialRun.generate(length, new Shape(width, 16 * width, 4, 0.5, 0), 0, options, 1),
            bench.scratch("history.jsonl"));
    List<Object> row =
        new ArrayList<>(List.of(serializable ? "yes" : "no", prune ? "yes" : "no", length, width));
    Object states = "";
    for (String engine : ENGINES) {
      String[] flags =
          ("--level session --no-minimize --engine " + engine + (prune ? "" : " --no-prune"))
              .split(" ", -1);
      Measurement run = bench.run(bench.check(serializable, history, flags).withLimit(LIMIT));
      row.add(run.gaveUp() && run.output().contains("would need") ? "too large" : run.time());
      plot.add(engine, width, run);
      if (engine.equals("width")
          && CorpusSuites.result(run).get("work") instanceof Map<?, ?> work) {
        states = Objects.requireNonNullElse(work.get("states"), "0");
      }
    }
    row.addAll(List.of(states, "1e" + Math.round(width * Math.log10(length))));
    table.add(row.toArray());
  }
}
