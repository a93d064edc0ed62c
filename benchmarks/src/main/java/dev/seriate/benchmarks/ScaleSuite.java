package dev.seriate.benchmarks;

import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The largest histories in small heaps, beside an earlier release if one is given. */
record ScaleSuite(Bench bench, int largest, @Nullable Path earlier) {
  void run() throws IOException, InterruptedException {
    Table table = PeerSuites.table("Heap", "Earlier");
    registers(table, "unique values", largest, largest / 10, 0);
    registers(table, "repeated values", largest, largest / 10, 100);
    registers(table, "repeated values, 10k keys", largest / 10, 10_000, 100);
    registers(table, "repeated values, 10k keys", largest, 10_000, 100);
    for (boolean valid : List.of(true, false)) {
      for (int size : List.of(largest, 10 * largest)) {
        Set<SerialRun.Option> options =
            new HashSet<>(Set.of(SerialRun.Option.SESSIONS, SerialRun.Option.LISTS));
        if (!valid) {
          options.add(SerialRun.Option.LATE_SKEW);
        }
        Path history =
            Generate.write(
                out -> SerialRun.stream(size, new Shape(50, 20, 4, 0.5, 0), 0, options, 1, out),
                bench.scratch("history.edn"));
        PeerSuites.compare(
            bench,
            table,
            "Jepsen lists" + (valid ? ", " : " with an anomaly, ") + GrowthSuites.label(size),
            "8g",
            bench.check(valid, history, "--level", "strict").withHeap("8g"),
            null);
      }
    }
    bench.save("scale", table);
  }

  private void registers(Table table, String name, int size, int keys, int values)
      throws IOException, InterruptedException {
    Path history =
        Generate.write(
            SerialRun.generate(
                size,
                new Shape(50, keys, 20, 0.5, 0),
                values,
                Set.of(SerialRun.Option.SESSIONS, SerialRun.Option.BY_SESSION),
                1),
            bench.scratch("history.jsonl"));
    PeerSuites.compare(
        bench,
        table,
        name + ", " + GrowthSuites.label(size),
        "1.5g",
        bench.check(true, history, "--level", "session").withHeap("1500m"),
        earlier == null
            ? null
            : new Bench(earlier, bench.output(), bench.runs())
                .check(true, history, "--level", "session")
                .withHeap("8g"));
  }
}
