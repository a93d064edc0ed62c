package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IsolationOptionTest {
  static final String SKEW = "t1: r(x=null) w(y=1)\nt2: r(y=null) w(x=1)\n";
  static final String LOST = "t1: r(x=null) w(x=1)\nt2: r(x=null) w(x=2)\n";
  private static final String TIMED =
      "{\"id\":1,\"session\":1,\"start\":1,\"end\":2,\"ops\":[[\"w\",\"x\",1]]}";

  private static Cli run(String history, String line) {
    return Cli.withInput(history, (Object[]) (line + " -").split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--isolation prefix --level session|prefix|strong-session-serializable",
        "--isolation serializable --level strict|serializable|strict-serializable",
        "--isolation Snapshot_Isolation|snapshot|serializable",
        "--isolation strong-snapshot-isolation --level strict|snapshot|strict-serializable",
        "--isolation strong-session-read-committed|read-committed|strong-session-serializable",
        "--isolation causal-cerone|causal|serializable",
        "--isolation repeatable-read|serializable|serializable",
        "-c snapshot-isolation --level session|snapshot|strong-session-serializable",
        "-c read-committed,strong-snapshot-isolation|snapshot|strict-serializable",
        "-c serializable,strong-serializable|serializable|strict-serializable",
        "-c causal|causal|strong-session-serializable",
        "--isolation causal|causal|serializable",
        "-c causal-cerone|causal|serializable",
        "-c causal,PL-SS|serializable|strict-serializable",
        "-c PL-2|read-committed|serializable",
        "-c strong-session-PL-2|read-committed|strong-session-serializable",
        "-c :strong-pl-2|read-committed|strict-serializable",
        "-c PL-SI|snapshot|serializable",
        "-c PL-2.99,PL-3,conflict-serializable,view-serializable,1SR|serializable|serializable",
        "--isolation PL-3 --level session|serializable|strong-session-serializable",
        "--isolation Linearizable|serializable|strict-serializable",
        "--isolation committed-read|monotonic-atomic-view|serializable",
        "--isolation atomic-read --level session|read-atomic|strong-session-serializable",
        "-c session --isolation prefix|prefix|strong-session-serializable"
      })
  void aNameGivesAnIsolationAndPerhapsALevel(String options, String isolation, String level) {
    assertThat(run(TIMED, "check --json " + options).json())
        .containsEntry("isolation", isolation)
        .containsEntry("level", level)
        .containsEntry("valid", true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "check --isolation strong-snapshot-isolation --level session|fixes the level strict-serializable",
        "export --to text --isolation strict-serializable --level plain|fixes the level",
        "check -c strong-read-committed --level plain|different levels",
        "check -c serializable --isolation prefix|different isolations",
        "check -c serializable,strong-read-committed|one at a time",
        "check --isolation update-atomic|above it is snapshot, and the nearest below it is read-atomic",
        "check -c ROLA|above it is snapshot, and the nearest below it is read-atomic",
        "check -c PL-2+|above it is snapshot, and the nearest below it is read-committed",
        "check -c PL-3U|above it is serializable, and the nearest below it is read-committed",
        "check -c sequential|above it is strict-serializable, and the nearest below it is causal with",
        "check -c PRAM|none is below",
        "crosscheck -c read-uncommitted|above it is read-committed, and none is below",
        "check --isolation nonsense|read-committed, monotonic-atomic-view, read-atomic",
        "check --isolation causal --engine sat|pass --engine auto or lazy",
        "export --isolation causal --to dimacs|not for causal"
      })
  void whatCannotBeCheckedIsAUsageError(String line, String words) {
    Cli run = run(TIMED, line);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  @Test
  void theQuickPathTakesAnIsolation() {
    assertThat(
            PlainCheck.parse(new String[] {"check", "--isolation", "prefix", "a"})
                .input
                .isolation())
        .isEqualTo(Isolation.PREFIX);
    assertThat(PlainCheck.parse(new String[] {"check", "--isolation", "pram", "a"})).isNull();
  }

  @Test
  void everyViewNamesTheIsolation(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("page.html");
    Path graph = folder.resolve("graph.dot");
    for (String history : List.of(SKEW, LOST)) {
      Cli run =
          Cli.withInput(
              history, "check", "--isolation", "snapshot", "--html", page, "--dot", graph, "-");
      assertThat(run.status()).isEqualTo(history.equals(SKEW) ? 0 : 1);
      assertThat(List.of(run.out(), Files.readString(page), Files.readString(graph)))
          .allMatch(
              text ->
                  text.contains(
                      history.equals(SKEW)
                          ? "snapshot isolation holds"
                          : "snapshot isolation is violated"))
          .noneMatch(text -> text.contains("serial order"));
    }
    assertThat(run(LOST, "check --json --isolation snapshot").json())
        .containsEntry("verdict", "violated")
        .containsEntry("valid", false);
    assertThat(run("{", "check --json --isolation snapshot").json())
        .containsEntry("verdict", "error")
        .containsEntry("isolation", "snapshot")
        .containsEntry("valid", null);
  }

  @Test
  void repeatableReadSaysWhenOnlySnapshotIsolationHolds() {
    String line = "check --isolation repeatable-read";
    assertThat(run(SKEW, line).status()).isEqualTo(1);
    assertThat(run(SKEW, line).out()).contains("it has snapshot isolation");
    assertThat(run(SKEW, line + " --json").json()).containsKey("note");
    assertThat(run(SKEW, "check").out()).doesNotContain("it has snapshot isolation");
    assertThat(run(SKEW + "t3: r(z=null) w(z=1)\nt4: r(z=null) w(z=2)", line).out())
        .doesNotContain("it has snapshot isolation");
  }

  @ParameterizedTest
  @CsvSource({"snapshot,violated,4", "prefix,holds,4", "causal,holds,5"})
  void crosscheckHearsEveryEngine(String isolation, String says, int voices) {
    Cli run = run(LOST, "crosscheck --isolation " + isolation);
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.out().lines().filter(line -> line.startsWith("  ") && line.contains(says)))
        .hasSize(voices);
  }

  @Test
  void aViolationOfPrefixIsNoVoteOnAWeakerIsolation() {
    Cli run =
        run(
            "a: w(x=1)\nb: w(y=1)\nc: r(x=1) r(y=null)\nd: r(y=1) r(x=null)",
            "crosscheck --isolation causal");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains("the runs agree", "leaves open", "Only the lazy engine takes causal");
  }

  @Test
  void aFormulaNamesOnlyTheUsersTransactions() {
    for (String target : List.of("dimacs", "smtlib")) {
      assertThat(
              run(LOST + "t3: w(x=1)\nt4: r(x=1)", "export --isolation snapshot --to " + target)
                  .out())
          .contains("has snapshot isolation", "snapshot of \"t4\" reads x from \"t3\"")
          .doesNotContain("lock", "#", "\"0\"");
    }
  }
}
