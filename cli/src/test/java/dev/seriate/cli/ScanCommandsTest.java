package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryWriter;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.ScanHistories;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolver;

class ScanCommandsTest {
  private static final String MISS =
      """
      {"id": "t1", "ts": 1, "ct": 1, "ops": [["w", "x", 5]]}
      {"id": "t2", "ts": 2, "ct": 2, "ops": [["scan", {"values": [5, null]}, []]]}
      {"id": "t3", "ts": 3, "ct": 3, "ops": [["w", "x", 1], ["delete", "y"]]}
      """;

  @TempDir Path folder;

  private static String text(History history) throws IOException {
    StringWriter text = new StringWriter();
    new HistoryWriter().write(history, text);
    return text.toString();
  }

  private static List<String> ids(History history) {
    return history.transactions().stream()
        .filter(t -> t.status() != Status.ABORTED)
        .map(t -> t.id().toString())
        .sorted()
        .toList();
  }

  @Test
  void givenOrdersAreJudgedAsByEnumeration() throws IOException {
    for (int seed = 0; seed < 350; seed++) {
      History history = ScanHistories.any(seed, 5);
      Isolation isolation = Isolation.values()[seed % 7];
      Path order = Files.write(folder.resolve("order.txt"), ids(history));
      Cli run =
          Cli.withInput(text(history), "verify", "--isolation", isolation, "--order", order, "-");
      assertThat(run.status())
          .as("seed %d: %s", seed, run)
          .isEqualTo(
              IsolationOracle.holdsIn(history, isolation, Level.SERIALIZABLE, ids(history))
                  ? 0
                  : 1);
    }
  }

  @Test
  void classificationsAndOrdersByAFieldAgreeWithEnumeration() {
    for (int seed = 0; seed < 200; seed++) {
      History history = ScanHistories.any(seed, 5);
      Seriate checker = new Seriate().withLevel(Level.values()[seed % 3]);
      Isolation strongest = null;
      for (Isolation isolation : Isolation.values()) {
        boolean holds = IsolationOracle.holds(history, isolation, Level.values()[seed % 3]);
        Verdict verdict = checker.withOrderBy("end").check(history, isolation);
        assertThat(verdict.holds()).as("seed %d at %s", seed, isolation).isEqualTo(holds);
        assertThat(verdict.toJson()).contains("\"orderBy\"");
        strongest = holds ? isolation : strongest;
      }
      assertThat(checker.classify(history).strongest(Level.values()[seed % 3]))
          .as("seed %d", seed)
          .isEqualTo(Optional.ofNullable(strongest));
    }
  }

  @Test
  void theEnginesAgree() throws IOException {
    for (int seed = 0; seed < 70; seed++) {
      Cli run =
          Cli.withInput(
              text(ScanHistories.any(seed, 5)),
              "crosscheck",
              "--isolation",
              Isolation.values()[Math.min(6, seed % 10)],
              "-");
      assertThat(run.status()).as("seed %d: %s", seed, run).isZero();
    }
  }

  @Test
  void theFormulaIsSatisfiableExactlyIfTheIsolationHolds() throws Exception {
    for (int seed = 0; seed < 200; seed++) {
      History history = ScanHistories.any(seed, 5);
      Isolation isolation = Isolation.values()[4 + seed % 3];
      String formula =
          Cli.withInput(text(history), "export", "--to", "dimacs", "--isolation", isolation, "-")
              .out();
      assertThat(isSatisfiable(formula))
          .as("seed %d", seed)
          .isEqualTo(IsolationOracle.holds(history, isolation, Level.SERIALIZABLE));
    }
  }

  private static boolean isSatisfiable(String dimacs) throws Exception {
    ISolver solver = SolverFactory.newDefault();
    try {
      for (String line : dimacs.lines().filter(line -> line.matches("[-0-9].*")).toList()) {
        solver.addClause(
            new VecInt(
                Arrays.stream(line.split(" "))
                    .mapToInt(Integer::parseInt)
                    .filter(literal -> literal != 0)
                    .toArray()));
      }
    } catch (ContradictionException e) {
      return false;
    }
    return solver.isSatisfiable();
  }

  @ParameterizedTest
  @ValueSource(strings = {"serializable", "snapshot"})
  void formulasCallAMissAMiss(String isolation) {
    assertThat(Cli.withInput(MISS, "export", "--to", "smtlib", "--isolation", isolation, "-").out())
        .contains("\"t2\" scans and does not find x in the version from \"t3\"")
        .doesNotContain("reads x");
  }

  @Test
  void statsCountWhatWasRecorded() {
    assertThat(
            Cli.withInput(
                    MISS
                        + "{\"id\": 4, \"ops\": [[\"scan\", {}, [[\"x\", 1]]], [\"scan\", {\"keys\": [1, 9]}, []]]}",
                    "stats",
                    "--json",
                    "-")
                .json())
        .containsAllEntriesOf(
            Map.of(
                "keys",
                2L,
                "operations",
                6L,
                "scans",
                3L,
                "rowsReturned",
                1L,
                "rowsMissed",
                1L,
                "deletes",
                1L,
                "ambiguousReads",
                1L));
  }

  @Test
  void aRejectedOrderNamesTheScan() throws IOException {
    Path order = Files.writeString(folder.resolve("order.txt"), "t1\nt2\nt3\n");
    String miss = "t2 scanned and did not find x";
    assertThat(Cli.withInput(MISS, "verify", "--order", order, "-").out()).contains(miss);
    assertThat(Cli.withInput(MISS, "verify", "--protocol", "mvto", "-").out())
        .contains("version selection: " + miss);
    assertThat(Cli.withInput(MISS, "check", "--json", "--order-by", "ts", "-").out())
        .contains(miss, "\"read\":[\"scan\",{\"values\":[5,null]},[]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2pl", "ssn", "aria", "snapchain"})
  void aProtocolWithoutPredicatesRefusesAMiss(String protocol) {
    Cli run = Cli.withInput(MISS, "verify", "--protocol", protocol, "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("standard input:2", "a trace of " + protocol + " cannot say");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2pl", "mvto", "ssn", "aria", "snapchain"})
  void aProtocolAcceptsASerialRunOfWhatItCanExpress(String protocol) {
    int accepted = 0;
    for (int seed = 0; seed < 150; seed++) {
      Recording history =
          new Question(
                  Isolation.SERIALIZABLE,
                  Level.SERIALIZABLE,
                  Duration.ZERO,
                  protocol.equals("mvto"))
              .posedTo(Recording.of(ScanHistories.any(seed, 5)));
      if (new Seriate().check(history) instanceof Result.Serializable serial) {
        History trace = Protocols.trace(protocol, history, serial.order());
        assertThat(Protocols.verify(Protocols.named(protocol), trace, Level.SERIALIZABLE))
            .as("seed %d", seed)
            .isInstanceOf(Verification.Accepted.class);
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(30);
  }
}
