package dev.seriate.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Level;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
  @TempDir Path folder;

  @Test
  void aWrongVerdictStopsTheRunAndALimitIsShownAsABound() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/time")), "GNU time is not installed");
    Bench bench = new Bench(Path.of("echo"), folder, 1);
    assertThat(bench.run(bench.seriate("yes", "yes")).gaveUp()).isFalse();
    assertThatThrownBy(() -> bench.run(bench.seriate("yes", "no")))
        .hasMessageContaining("expected yes, found no");
    Measurement slow = bench.run(new Job(List.of("sleep", "60"), "", 1, "yes"));
    assertThat(slow.time()).isEqualTo(">1");
    assertThat(slow.ratioTo(new Measurement(0.25, 1, false, ""))).isEqualTo(">4");
  }

  @Test
  void tablesAndPlotsKeepTextAsText() {
    Table table = new Table("a", "b");
    table.add("x, \"y\"");
    assertThat(table.csv()).isEqualTo("a,b\n\"x, \"\"y\"\"\",\n");
    Plot plot = new Plot("a < b", true);
    plot.add("s", 1, new Measurement(2, 1, true, ""));
    assertThat(plot.svg()).contains("a &lt; b", "10 s");
  }

  @Test
  void aGeneratedJepsenHistoryIsStrictlySerializable() throws IOException {
    List<Draft> drafts =
        SerialRun.generate(
            5000,
            new Shape(10, 5, 4, 0.5, 0),
            0,
            Set.of(SerialRun.Option.SESSIONS, SerialRun.Option.LISTS),
            1);
    History history =
        new HistoryReader().read(Generate.write(drafts, folder.resolve("history.edn")));
    assertThat(history.committed()).isBetween(4900, 4999);
    assertThat(new Seriate().withLevel(Level.STRICT).check(history))
        .isInstanceOf(Result.Serializable.class);
  }

  /** Returns a bench whose launcher gives one verdict to every history. */
  private Bench answering(String verdict) throws IOException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/time")), "GNU time is not installed");
    Path launcher =
        Files.writeString(
            folder.resolve("launcher"), "#!/bin/sh\necho '{\"verdict\":\"" + verdict + "\"}'\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    return new Bench(launcher, folder, 1);
  }

  @Test
  void aViolationWithoutASlipStopsTheApplications() throws IOException {
    Bench bench = answering("not-serializable");
    assertThatThrownBy(() -> new ApplicationSuite(bench, 300).run())
        .hasMessageContainingAll("bank-300-timed.jsonl", "expected \"verdict\":\"serializable");
  }

  @Test
  void aVerdictOtherThanTheFormulasStopsTheBaseline() throws IOException {
    // Four clauses of one literal each, which here hold both signs of it.
    Bench bench = answering("serializable");
    assertThatThrownBy(() -> new BaselineSuite(bench, List.of(1)).run())
        .hasMessageContaining("expected \"verdict\":\"not-serializable");
  }
}
