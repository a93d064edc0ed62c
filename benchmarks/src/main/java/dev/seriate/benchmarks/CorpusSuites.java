package dev.seriate.benchmarks;

import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The suites that run on the recorded and the hard histories of the corpus. */
final class CorpusSuites {

  private final Bench bench;
  private final Path corpus;
  private final List<Row> rows;

  private record Row(String name, boolean serializable, boolean withSessions) {
    String shortName() {
      return name.replace("-10k", "").replace(".bincode", "");
    }
  }

  CorpusSuites(Bench bench, Path corpus) throws IOException {
    this.bench = bench;
    this.corpus = corpus;
    rows =
        Files.readAllLines(corpus.resolve("expected.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .map(cells -> new Row(cells[0], !cells[2].equals("no"), cells[3].equals("yes")))
            .toList();
  }

  /** The serializable 10k histories against a peer, then the 100k ones against verifying. */
  void againstPeer(@Nullable Peer peer, String accepts) throws IOException, InterruptedException {
    Table table =
        new Table(
            "History", "Seriate s", "MB", "Default level s", "Peer s", "Peer MB", "Peer / Seriate");
    Plot plot = new Plot("10,000 transactions at the session level", false);
    List<Double> ratios = new ArrayList<>();
    for (Row row : recorded()) {
      Path path = corpus.resolve(row.name);
      List<Job> jobs =
          new ArrayList<>(
              List.of(bench.check(true, path, "--level", "session"), bench.check(true, path)));
      if (peer != null) {
        jobs.add(job(peer, accepts, row));
      }
      List<Measurement> times = bench.measure(jobs.toArray(Job[]::new));
      Measurement own = times.get(0);
      String name = row.shortName();
      plot.add("Seriate", name, own);
      if (peer == null) {
        table.add(name, own.time(), own.memory(), times.get(1).time());
      } else {
        table.add(
            name,
            own.time(),
            own.memory(),
            times.get(1).time(),
            times.get(2).time(),
            times.get(2).memory(),
            times.get(2).ratioTo(own));
        plot.add("Peer", name, times.get(2));
        ratios.add(times.get(2).seconds() / own.seconds());
      }
    }
    ratios.stream()
        .mapToDouble(Math::log)
        .average()
        .ifPresent(
            mean -> table.add("geometric mean", "", "", "", "", "", Table.number(Math.exp(mean))));
    bench.save("corpus", table);
    bench.save("corpus", plot);
    large();
  }

  private List<Row> recorded() {
    return rows.stream().filter(row -> row.withSessions && row.name.contains("-10k")).toList();
  }

  private Job job(Peer peer, String accepts, Row row) {
    String type =
        row.name.endsWith(".bincode")
            ? "dbcop"
            : row.name.startsWith("cobra/") ? "cobra-uv" : "cobra";
    return peer.job(accepts, Map.of("type", type, "path", corpus.resolve(row.name)));
  }

  /** The same histories, and the one that is not serializable, at snapshot isolation. */
  void snapshot(@Nullable Peer peer, String accepts, int limit)
      throws IOException, InterruptedException {
    Table table = PeerSuites.table("Serializable", "Peer");
    for (Row row : rows.stream().filter(row -> row.name.contains("-10k")).toList()) {
      PeerSuites.compare(
          bench,
          table,
          row.shortName(),
          row.withSessions ? "yes" : "no",
          bench.holds(Isolation.SNAPSHOT, corpus.resolve(row.name)),
          peer == null ? null : job(peer, accepts, row).withLimit(limit));
    }
    bench.save("snapshot", table);
  }

  private void large() throws IOException, InterruptedException {
    Table table = GrowthSuites.table();
    for (Row row : rows.stream().filter(row -> row.name.endsWith("-100k")).toList()) {
      GrowthSuites.measure(
          bench, table, row.name, "100k", corpus.resolve(row.name), "session", "1g");
    }
    bench.save("corpus-100k", table);
  }

  /** What shrinking and explaining add to deciding. */
  void explain() throws IOException, InterruptedException {
    Table table = new Table("History", "Not minimized s", "Minimized s", "Core", "Anomaly");
    for (Row row :
        rows.stream().filter(row -> !row.withSessions && !row.name.startsWith("hard/")).toList()) {
      Path path = corpus.resolve(row.name);
      List<Measurement> times =
          bench.measure(
              bench.check(false, path, "--level", "session", "--no-minimize"),
              bench.check(false, path, "--level", "session"));
      Map<String, @Nullable Object> result = result(times.get(1));
      table.add(
          row.name,
          times.get(0).time(),
          times.get(1).time(),
          result.get("core") instanceof List<?> core ? core.size() : "",
          String.valueOf(result.get("anomaly")));
    }
    bench.save("explain", table);
  }

  /** Returns the JSON result in a run's output, which may hold warnings too. */
  static Map<String, @Nullable Object> result(Measurement run) {
    return run.output()
        .lines()
        .filter(line -> line.startsWith("{") && !run.gaveUp())
        .findFirst()
        .map(JsonTrees::parseObject)
        .orElse(Map.of());
  }

  void hard() throws IOException, InterruptedException {
    Table table = new Table("History", "Serializable", "auto s", "z3 s", "z3 / auto");
    Plot plot = new Plot("Hard histories, with --no-minimize", false);
    double[] totals = new double[2];
    for (Row row : rows.stream().filter(row -> row.name.startsWith("hard/")).toList()) {
      Path path = corpus.resolve(row.name);
      List<Measurement> times =
          bench.measure(
              bench.check(row.serializable, path, "--no-minimize"),
              bench.check(row.serializable, path, "--no-minimize", "--engine", "z3"));
      String name = row.name.replace("hard/", "").replace(".jsonl", "");
      table.add(
          name,
          row.serializable ? "yes" : "no",
          times.get(0).time(),
          times.get(1).time(),
          times.get(1).ratioTo(times.get(0)));
      for (int i = 0; i < 2; i++) {
        plot.add(i == 0 ? "auto" : "z3", name, times.get(i));
        totals[i] += times.get(i).seconds();
      }
    }
    table.add(
        "total",
        "",
        Table.number(totals[0]),
        Table.number(totals[1]),
        Table.number(totals[1] / totals[0]));
    bench.save("hard", table);
    bench.save("hard", plot);
  }
}
