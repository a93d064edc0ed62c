package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Level;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.testing.Corpus;
import dev.seriate.testing.Oracle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Recorded histories with known verdicts. */
class CorpusTest {
  private static void assertVerdict(History history, Level level, boolean serializable) {
    Result result = new Seriate().withLevel(level).check(history);
    assertThat(result)
        .as(level.longName())
        .isInstanceOf(serializable ? Result.Serializable.class : Result.Violation.class);
    if (result instanceof Result.Violation violation) {
      assertThat(violation.isMinimal()).isTrue();
      assertThat(Oracle.coreFault(history, violation.core(), level)).isEmpty();
    }
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> everyRecordedHistoryGetsItsVerdictAndAMinimalCore() {
    return Corpus.rows().stream()
        .filter(row -> !row.name().startsWith("hard/"))
        .map(
            row ->
                dynamicTest(
                    row.name(),
                    () -> {
                      History history = new HistoryReader().read(row.path());
                      assertThat(history.committed()).isEqualTo(row.committed());
                      for (Level level : Level.values()) {
                        row.expected(level)
                            .ifPresent(serializable -> assertVerdict(history, level, serializable));
                      }
                    }));
  }

  @Test
  void theSnapshotIsolationHistoryIsSerializableWithoutItsSessions() {
    assertVerdict(
        new HistoryReader()
            .read(Corpus.root().resolve("veristrong/snapshot-isolation-10k.bincode")),
        Level.SERIALIZABLE,
        true);
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> widthAndZ3DecideEveryDbcopHistory() {
    return Corpus.rows().stream()
        .filter(row -> row.name().startsWith("dbcop/"))
        .map(
            row ->
                dynamicTest(
                    row.name(),
                    () -> {
                      int withSessions = row.expected(Level.SESSION).orElseThrow() ? 0 : 1;
                      assertThat(
                              Cli.run(
                                      "check",
                                      "--engine",
                                      "width",
                                      "--level",
                                      "session",
                                      row.path())
                                  .status())
                          .isEqualTo(withSessions);
                      assertThat(
                              Cli.run("check", "--engine", "z3", "--level", "session", row.path())
                                  .status())
                          .isEqualTo(withSessions);
                      assertThat(Cli.run("check", "--engine", "z3", row.path()).status())
                          .isEqualTo(row.expected(Level.SERIALIZABLE).orElseThrow() ? 0 : 1);
                    }));
  }

  @TestFactory
  Stream<DynamicTest> theSmallerHardHistoriesAreDecided() {
    return Corpus.rows().stream()
        .filter(row -> row.name().matches("hard/3sat-(20|100).*"))
        .map(
            row ->
                dynamicTest(
                    row.name(),
                    () ->
                        assertThat(Cli.run("check", "--no-minimize", row.path()).status())
                            .isEqualTo(row.expected(Level.SERIALIZABLE).orElseThrow() ? 0 : 1)));
  }

  @Test
  void aHardHistoryGetsAMinimalCore() {
    Cli run = Cli.run("check", "--json", Corpus.root().resolve("hard/3sat-20-2.jsonl"));
    assertThat(run.json()).containsEntry("minimal", true).containsEntry("confirmedBy", "proof");
    assertThat(run.out()).contains("too large to argue case by case");
  }

  @TestFactory
  Stream<DynamicTest> everyReportedKindOfCaseGetsItsVerdicts() throws IOException {
    Path cases = Cli.file("cli/src/test/resources/cases");
    return Files.readAllLines(cases.resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(
            cells ->
                dynamicTest(
                    cells[0],
                    () -> {
                      for (int i = 0; i < 3; i++) {
                        assertVerdict(
                            new HistoryReader().read(cases.resolve(cells[0])),
                            Level.values()[i],
                            cells[i + 1].equals("yes"));
                      }
                    }));
  }
}
