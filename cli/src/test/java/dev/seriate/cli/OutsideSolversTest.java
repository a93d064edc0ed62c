package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutsideSolversTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "minisat,dimacs,SATISFIABLE,UNSATISFIABLE,SERIALIZABLE",
    "z3,smtlib,sat,unsat,SERIALIZABLE",
    "minisat,dimacs,SATISFIABLE,UNSATISFIABLE,SNAPSHOT",
    "z3,smtlib,sat,unsat,SNAPSHOT",
    "minisat,dimacs,SATISFIABLE,UNSATISFIABLE,PREFIX",
    "z3,smtlib,sat,unsat,PREFIX"
  })
  @Tag("slow")
  void anExportedFormulaIsSatisfiableExactlyWhenTheIsolationHolds(
      String solver, String target, String yes, String no, Isolation isolation) throws IOException {
    String program = Tools.find(solver);
    History odd =
        History.builder()
            .transaction("a\n(assert false)\n1 0")
            .start(0)
            .write("|\r-1 0", 1)
            .transaction(";")
            .write("|\r-1 0", 1)
            .transaction(3)
            .read("|\r-1 0", 1)
            .build();
    Set<String> answers = new HashSet<>();
    for (long seed = 0; seed < (isolation == Isolation.SERIALIZABLE ? 150 : 60); seed++) {
      History history =
          seed == 0
              ? odd
              : seed % 2 == 0
                  ? RandomHistories.any(seed)
                  : RandomHistories.tangled(seed, isolation == Isolation.SERIALIZABLE ? 8 : 5);
      Level level = Level.values()[(int) (seed % 3)];
      StringWriter json = new StringWriter();
      NativeWriter.write(history, json);
      Path formula = folder.resolve("formula");
      assertThat(
              Cli.withInput(
                      json.toString(),
                      "export",
                      "--isolation",
                      isolation,
                      "--level",
                      level.longName(),
                      "--to",
                      target,
                      "--output",
                      formula,
                      "-")
                  .status())
          .isZero();
      List<String> lines =
          Tools.output(
                  new ProcessBuilder(program, formula.toString()).redirectErrorStream(true).start())
              .lines()
              .toList();
      assertThat(lines)
          .as("seed %d", seed)
          .noneMatch(line -> line.matches(".*(error|wrong number of clauses).*"))
          .last()
          .isEqualTo(
              (isolation == Isolation.SERIALIZABLE
                      ? Oracle.serializable(history, level)
                      : IsolationOracle.holds(history, isolation, level))
                  ? yes
                  : no);
      answers.add(lines.get(lines.size() - 1));
    }
    assertThat(answers).hasSize(2);
  }
}
