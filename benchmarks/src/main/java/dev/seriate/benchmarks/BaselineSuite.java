package dev.seriate.benchmarks;

import dev.seriate.workloads.internal.Cnf;
import dev.seriate.workloads.internal.SatReduction;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sat4j.BasicLauncher;

/**
 * Sat4j's default solver on random 3-SAT formulas, beside Seriate on their reductions to histories.
 */
record BaselineSuite(Bench bench, List<Integer> variableCounts) {

  private static final int FORMULAS_OF_EACH_SIZE = 2;

  void run() throws IOException, InterruptedException {
    Table table =
        new Table("Variables", "Seed", "Satisfiable", "Seriate s", "Sat4j s", "Seriate / Sat4j");
    List<Measurement> own = new ArrayList<>();
    List<Measurement> peer = new ArrayList<>();
    for (int variables : variableCounts) {
      for (int i = 1; i <= FORMULAS_OF_EACH_SIZE; i++) {
        long seed = 100L * variables + i;
        Cnf formula = Cnf.random(variables, seed);
        Job sat4j = sat4j(Files.writeString(bench.scratch("formula.cnf"), formula.dimacs()));
        Measurement answer = bench.run(sat4j);
        if (answer.gaveUp()) {
          throw new IllegalStateException("Sat4j did not decide the formula of seed " + seed);
        }
        boolean satisfiable = answer.output().contains("s SATISFIABLE");
        Path history =
            Generate.write(SatReduction.of(formula, seed), bench.scratch("history.jsonl"));
        // Any other verdict than Sat4j's stops the suite.
        List<Measurement> times =
            bench.measure(bench.check(satisfiable, history, "--no-minimize"), sat4j);
        own.add(times.get(0));
        peer.add(times.get(1));
        addRow(table, variables, seed, satisfiable ? "yes" : "no", times.get(0), times.get(1));
      }
    }
    addRow(table, "total", "", "", Measurement.total(own), Measurement.total(peer));
    bench.save("baseline", table);
  }

  private static void addRow(
      Table table,
      Object variables,
      Object seed,
      String answer,
      Measurement own,
      Measurement peer) {
    table.add(variables, seed, answer, own.time(), peer.time(), own.ratioTo(peer));
  }

  /** Sat4j's own command line, on this JVM with its default settings. */
  private static Job sat4j(Path formula) throws IOException {
    try {
      Path java = Path.of(System.getProperty("java.home"), "bin", "java");
      Path jar =
          Path.of(BasicLauncher.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return new Job(
          List.of(
              java.toString(),
              "-cp",
              jar.toString(),
              BasicLauncher.class.getName(),
              formula.toString()),
          "",
          600,
          "SATISFIABLE");
    } catch (URISyntaxException e) {
      throw new IOException("cannot locate Sat4j's jar", e);
    }
  }
}
