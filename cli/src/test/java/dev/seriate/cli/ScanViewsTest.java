package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Statement;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.ScanHistories;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every view of violations in random histories with scans. */
class ScanViewsTest {
  @TempDir Path folder;

  @Test
  void everyViewTellsOfScansInTheirOwnTerms() throws IOException {
    Set<String> met = new HashSet<>();
    for (long seed = 0; seed < Long.getLong("seeds", 600); seed++) {
      History history = ScanHistories.any(seed, 6);
      Level level = Level.values()[seed % 4 == 0 ? 2 : 0];
      for (Isolation isolation : Isolation.values()) {
        Counterexample violation =
            new Seriate().withLevel(level).check(history, isolation).violation().orElse(null);
        if (violation != null) {
          String label = "seed " + seed + " at " + isolation + ": " + violation.explanation();
          assertCells(violation, label);
          assertClass(violation, label);
          violation.adya().ifPresent(met::add);
          if (seed % Isolation.values().length == isolation.ordinal()) {
            assertViews(history, isolation, level, label);
          }
        }
      }
    }
    assertThat(met).contains("G1a", "G-single", "G2");
  }

  private static void assertCells(Counterexample violation, String label) {
    List<Transaction> core = violation.core().transactions();
    for (CoreTable.Row row : violation.table().rows()) {
      assertThat(row.operations().stream().map(cell -> cell.replaceAll("^& |\\(.*", "")))
          .as(label)
          .containsExactlyElementsOf(
              core.get(row.index()).operations().stream()
                  .map(op -> NotationWriter.word(op.kind()))
                  .toList());
    }
    for (Statement step : violation.steps()) {
      for (Statement.Access at : step.evidence()) {
        assertThat(at.operation())
            .as(label)
            .isBetween(0, core.get(at.transaction()).operations().size() - 1);
      }
    }
    // Only a plain read, or a row, can be of null.
    Recording flat = Recording.of(violation.core());
    if (IntStream.range(0, flat.opCount())
        .noneMatch(
            op ->
                flat.isRead(op)
                    && !flat.isMissed(op)
                    && flat.operation(op).value().equals(Value.NULL))) {
      assertThat(violation.explanation()).as(label).doesNotContainPattern("= ?null");
    }
  }

  private static void assertClass(Counterexample violation, String label) {
    String adya = violation.adya().orElse("");
    if (adya.startsWith("G2")) {
      Recording core = Recording.of(violation.core());
      History items =
          core.select(IntStream.range(0, core.size()).toArray(), op -> !core.isMissed(op));
      Level needs = violation.needsLevel().orElse(Level.SERIALIZABLE);
      assertThat(IsolationOracle.holds(items, Isolation.SERIALIZABLE, needs))
          .as(label)
          .isEqualTo(adya.equals("G2"));
    }
  }

  private void assertViews(History history, Isolation isolation, Level level, String label)
      throws IOException {
    StringWriter text = new StringWriter();
    NativeWriter.write(history, text);
    Path page = folder.resolve("page.html");
    Path graph = folder.resolve("graph.dot");
    Cli run =
        Cli.withInput(
            text.toString(),
            "check",
            "--json",
            "--all",
            "--isolation",
            isolation,
            "--level",
            level.name().toLowerCase(Locale.ROOT),
            "--html",
            page,
            "--dot",
            graph,
            "-");
    assertThat(run.status()).as("%s%s", label, run.err()).isEqualTo(1);
    assertThat(run.json()).as(label).containsKey("anomaly");
    assertThat(Files.readString(page))
        .as(label)
        .contains("id=\"operations\"")
        .doesNotContain("No order of the transactions explains");
    assertThat(Files.readString(graph)).as(label).startsWith("digraph");
  }

  @Test
  void allKindsOfImpossibleScanAreCounted() {
    String history =
        """
        t0: w(1=10) w(2=20)
        t1: scan(keys 1..2: 1=10)
        t2: r(x=7)
        t3: scan(keys 1: 1=10, 2=20)
        t4: scan(keys 1: 1=10, 1=10)
        t5: scan(keys 5..6: none) w(7=1)
        t6: scan(keys 7..8: none) w(5=1)
        t7: scan(keys 10..19: none) scan(keys 10..19: 14=1)
        t8: w(14=1)
        """;
    assertThat(Cli.withInput(history, "check", "--all", "-").out())
        .contains(
            "missing row",
            "read of an unwritten value",
            "non-matching row",
            "duplicate row",
            "predicate write skew",
            "phantom");
  }
}
