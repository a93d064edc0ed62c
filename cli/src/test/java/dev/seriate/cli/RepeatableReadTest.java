package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.ScanHistories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepeatableReadTest {
  private static final String PHANTOMS =
      "t1: scan(values 1..: none) w(x=1)\nt2: scan(values 1..: none) w(y=1)\n";
  private static final String ITEM_SKEW =
      "t0: w(x=0) w(y=0)\nt1: scan(all: x=0, y=0) w(x=1)\nt2: scan(all: x=0, y=0) w(y=1)\n";

  @TempDir Path folder;

  private static Cli run(String history, String line) {
    return Cli.withInput(history, (Object[]) (line + " -").split(" "));
  }

  private Cli verify(String history, String checkedAt, String options) throws IOException {
    Path saved =
        Files.writeString(
            folder.resolve("result.json"),
            run(history, "check --json --isolation " + checkedAt).out());
    List<Object> args = new ArrayList<>(List.of("verify", "--json", "--result", saved));
    args.addAll(List.of((options + " -").strip().split(" ")));
    return Cli.withInput(history, args.toArray());
  }

  @Test
  @Tag("slow")
  void agreesWithEnumerationAndItsResultsProveNoMoreThanIsTrue() {
    int phantoms = 0;
    for (int seed = 0; seed < 400; seed++) {
      Recording history = Recording.of(ScanHistories.any(seed, 5));
      Level level = Level.values()[seed % 3];
      Seriate checker = new Seriate().withLevel(level);
      History rows =
          history.select(IntStream.range(0, history.size()).toArray(), op -> !history.isMissed(op));
      boolean holds = IsolationOracle.holds(rows, Isolation.SERIALIZABLE, level);
      Verdict verdict = checker.checkRepeatableRead(history);
      assertThat(verdict.holds()).as("seed %d", seed).isEqualTo(holds);
      Audit audit = checker.verify(verdict.toJson(), history);
      assertThat(audit.accepted()).as("seed %d: %s", seed, audit).isTrue();
      for (Isolation other : Isolation.values()) {
        boolean truth = IsolationOracle.holds(history, other, level);
        Audit crossed =
            checker.verify(checker.check(history, other).toJson(), history).atRepeatableRead();
        assertThat(truth == holds || !(audit.at(other).accepted() || crossed.accepted()))
            .as("seed %d at %s", seed, other)
            .isTrue();
        phantoms += other == Isolation.SERIALIZABLE && holds && !truth ? 1 : 0;
      }
    }
    assertThat(phantoms).isGreaterThan(10);
  }

  @Test
  void aPhantomPassesAndIsNeverCalledSerializable() throws IOException {
    assertThat(run(PHANTOMS, "check").status()).isEqualTo(1);
    assertThat(run(PHANTOMS, "check --isolation repeatable-read").out())
        .startsWith("-: repeatable-read holds");
    assertThat(run(PHANTOMS, "check --json -c repeatable-read").json())
        .containsEntry("isolation", "repeatable-read")
        .containsEntry("verdict", "holds");
    assertThat(run(PHANTOMS, "crosscheck --isolation repeatable-read").out())
        .contains("agree (isolation repeatable-read", " holds ")
        .doesNotContain(" serializable ");
    assertThat(run(PHANTOMS, "export --to smtlib --isolation repeatable-read").out())
        .contains("has repeatable-read isolation")
        .doesNotContain("(assert (< p");
    Path order = Files.writeString(folder.resolve("order.txt"), "t1\nt2\n");
    assertThat(
            Cli.withInput(
                    PHANTOMS,
                    "verify",
                    "--json",
                    "--isolation",
                    "repeatable-read",
                    "--order",
                    order,
                    "-")
                .json())
        .containsEntry("isolation", "repeatable-read")
        .containsEntry("verdict", "holds");
  }

  @Test
  void rowsThatWereReturnedStillBind() {
    assertThat(run(ITEM_SKEW, "check --isolation repeatable-read").out())
        .startsWith("-: repeatable-read is violated")
        .contains("it has snapshot isolation");
  }

  @Test
  void aResultIsVerifiedUnderItsOwnName() throws IOException {
    assertThat(verify(PHANTOMS, "repeatable-read", "").json())
        .containsEntry("isolation", "repeatable-read")
        .containsEntry("verdict", "holds");
    assertThat(verify(PHANTOMS, "repeatable-read", "--isolation serializable").json())
        .containsEntry("isolation", "serializable")
        .containsEntry("accepted", false);
    assertThat(verify(PHANTOMS, "serializable", "--isolation repeatable-read").out())
        .contains("its core is allowed by repeatable-read");
    assertThat(verify(ITEM_SKEW, "repeatable-read", "--isolation serializable").json())
        .containsEntry("verdict", "not-serializable");
    assertThat(verify(ITEM_SKEW, "serializable", "--isolation repeatable-read").json())
        .containsEntry("verdict", "violated");
  }

  @Test
  void itHidesNoOtherModelThatWasAskedFor() {
    assertThat(run(PHANTOMS, "check -c repeatable-read,serializable").status()).isEqualTo(1);
    assertThat(run(PHANTOMS, "check -c repeatable-read,snapshot").err())
        .contains("does not imply snapshot");
    assertThat(run(PHANTOMS, "check --isolation repeatable-read -c serializable").status())
        .isEqualTo(2);
  }

  @Test
  void withoutScansItIsSerializability() {
    String history = "t1: w(x=1)\nt2: r(x=1) delete(x)\n";
    assertThat(run(history, "check --json --isolation repeatable-read"))
        .isEqualTo(run(history, "check --json"));
  }
}
