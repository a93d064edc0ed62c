package dev.seriate.benchmarks;

import static dev.seriate.workloads.internal.SerialRun.Option.BY_SESSION;
import static dev.seriate.workloads.internal.SerialRun.Option.LISTS;
import static dev.seriate.workloads.internal.SerialRun.Option.ROUGHLY_ORDERED;
import static dev.seriate.workloads.internal.SerialRun.Option.SESSIONS;
import static dev.seriate.workloads.internal.SerialRun.Option.TIMES;

import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The suites that show how cost grows from 10,000 transactions to a million. */
record GrowthSuites(Bench bench, int largest) {
  record Family(String name, String level, String heap, IntFunction<List<Draft>> generator) {}

  static List<Family> families() {
    return List.of(
        registers("unique values", 0, n -> n / 10, Set.of(SESSIONS, BY_SESSION)),
        registers("repeated values", 100, n -> n / 10, Set.of(SESSIONS, BY_SESSION)),
        registers("repeated values, times", 100, n -> n / 10, Set.of(SESSIONS, BY_SESSION, TIMES)),
        registers("repeated values, 10k keys", 100, n -> 10_000, Set.of(SESSIONS, BY_SESSION)),
        registers("no sessions, rough order", 0, n -> n / 10, Set.of(ROUGHLY_ORDERED)),
        new Family(
            "Jepsen lists, strict",
            "strict",
            "4g",
            n ->
                SerialRun.generate(
                    n, new Shape(50, 20, 4, 0.5, 0), 0, Set.of(SESSIONS, LISTS), 1)));
  }

  private static Family registers(
      String name, int values, IntUnaryOperator keys, Set<SerialRun.Option> options) {
    return new Family(
        name,
        "session",
        "8g",
        n ->
            SerialRun.generate(
                n, new Shape(50, keys.applyAsInt(n), 20, 0.5, 0), values, options, 1));
  }

  private int[] sizes(int least) {
    return IntStream.iterate(least, size -> size <= largest, size -> 10 * size).toArray();
  }

  static String label(int size) {
    return size >= 1_000_000 ? size / 1_000_000 + "M" : size / 1000 + "k";
  }

  static Table table() {
    return new Table(
        "History", "Size", "check s", "MB", "Default level s", "verify s", "check / verify");
  }

  /** Adds a row: checking at a level, at the default level, and verifying the saved result. */
  static Measurement measure(
      Bench bench, Table table, String name, String size, Path history, String level, String heap)
      throws IOException, InterruptedException {
    List<Measurement> checks =
        bench.measure(
            bench.check(true, history, "--level", level).withHeap(heap),
            bench.check(true, history).withHeap(heap));
    Measurement check = checks.get(0);
    if (check.gaveUp()) {
      table.add(name, size, check.time(), check.memory(), checks.get(1).time());
      return check;
    }
    Path result =
        Files.writeString(
            bench.scratch("result.json"), JsonTrees.write(CorpusSuites.result(check)));
    Measurement verify =
        bench
            .measure(
                bench.seriate("accepted", "verify", "--result", result, history).withHeap(heap))
            .get(0);
    table.add(
        name,
        size,
        check.time(),
        check.memory(),
        checks.get(1).time(),
        verify.time(),
        check.ratioTo(verify));
    return check;
  }

  void check() throws IOException, InterruptedException {
    Table table = table();
    Plot plot = new Plot("check, by number of transactions", true);
    for (Family family : families()) {
      for (int size : sizes(10_000)) {
        Path history =
            Generate.write(
                family.generator.apply(size),
                bench.scratch(family.level.equals("strict") ? "history.edn" : "history.jsonl"));
        plot.add(
            family.name,
            label(size),
            measure(bench, table, family.name, label(size), history, family.level, family.heap));
      }
    }
    bench.save("growth", table);
    bench.save("growth", plot);
  }

  void protocols() throws IOException, InterruptedException {
    Table table = new Table("Protocol", "Commits", "verify s", "MB", "Growth");
    Path trace = bench.scratch("trace.jsonl");
    for (ProtocolName protocol : ProtocolName.values()) {
      Measurement previous = null;
      for (int size : sizes(100_000)) {
        bench.run(
            bench.seriate(
                "commits",
                "simulate",
                "--protocol",
                protocol,
                "--transactions",
                size,
                "--keys",
                1000,
                "--output",
                trace));
        Measurement verify =
            bench
                .measure(
                    bench
                        .seriate("accepted", "verify", "--protocol", protocol, trace)
                        .withHeap("8g"))
                .get(0);
        table.add(
            protocol,
            label(size),
            verify.time(),
            verify.memory(),
            previous == null ? "" : verify.ratioTo(previous));
        previous = verify;
      }
    }
    bench.save("protocols", table);
  }
}
