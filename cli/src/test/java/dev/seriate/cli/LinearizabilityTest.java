package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Level;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands say of Jepsen's registers, mutexes and sets. */
class LinearizabilityTest {
  private static final String STALE = log("write 1; write 2; read 1");

  /** Returns a log of calls that succeed in turn, each in a process of its own. */
  private static String log(String calls) {
    StringBuilder log = new StringBuilder();
    int process = 0;
    for (String call : calls.split("; ", -1)) {
      log.append(process + " :invoke :" + call + "\n" + process + " :ok :" + call + "\n");
      process++;
    }
    return log.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          write 1; write 2; read 1                   | stale read               | #5 read 1, though #3 had written 2
          write 1; read nil                          | stale read               | may be lost
          write 1; write 2; cas [1 3]                | lost write               | #5 swapped from 1
          cas [:k [nil 1]]; cas [:k [nil 2]]         | lost write               | swapped from null
          acquire; acquire                           | two holders              | #1 and #3 each acquired
          acquire; release; acquire; acquire         | two holders              | acquire
          release                                    | release without a holder | nobody held it
          acquire; release; release                  | release without a holder | release
          add 40; read #{40}; read #{}               | lost element             | the element 40
          add 40; read #{}; read #{40}               | stale read               | so #3 is stale
          add [1 40]; add [2 41]; read [2 #{}]       | lost element             | 41
          """)
  void aViolationIsToldInTheObjectsTerms(String calls, String anomaly, String gist) {
    Cli run = Cli.withInput(log(calls), "check", "-");
    assertThat(run.status()).isEqualTo(1);
    List<String> lines = run.out().lines().toList();
    assertThat(lines.get(0)).contains("not linearizable", "strict level");
    assertThat(lines.get(1)).startsWith("Anomaly: " + anomaly);
    assertThat(lines.get(3)).contains(gist);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "read 7; write 1; cas [1 2]; read 2",
        "acquire; release; acquire",
        "read #{}; add 1; read #{1}",
        "add [1 40]; read [2 #{}]; read [1 #{40}]"
      })
  void onlyRegistersTakeTheInitialValue(String calls) {
    assertThat(Cli.withInput(log(calls), "check", "--initial", "7", "-").out())
        .contains(": linearizable (");
  }

  @Test
  void theDefaultLevelIsStrictUnlessAnotherIsChosen() {
    assertThat(Cli.withInput(STALE, "check", "--json", "-").json())
        .containsEntry("level", Level.STRICT.longName());
    assertThat(Cli.withInput(STALE, "stats", "-").out()).contains("strict level");
    assertThat(Cli.withInput(STALE, "check", "--level", "session", "-").out())
        .contains(": serializable (");
    History history =
        new HistoryReader()
            .read(new ByteArrayInputStream(STALE.getBytes(StandardCharsets.UTF_8)), "in");
    assertThat(new Seriate().check(history)).isInstanceOf(Result.Violation.class);
  }

  @Test
  void aResultIsVerifiedAndShownOnAPage(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("page.html");
    Path result = folder.resolve("result.json");
    Files.writeString(result, Cli.withInput(STALE, "check", "--json", "--html", page, "-").out());
    assertThat(Cli.withInput(STALE, "verify", "--result", result, "-").out())
        .contains("accepted", "strict level");
    assertThat(page)
        .content()
        .contains("not linearizable", "Linearizability promises", "had written 2");
  }

  @Test
  void modelsHaveTheNamesOfElleCli() {
    for (String model : List.of("cas-register", "mutex", "set", "set-full", "knossos-mutex")) {
      assertThat(Cli.withInput(STALE, "check", "--model", model, "-").status()).isEqualTo(1);
    }
    assertThat(Cli.withInput(STALE, "check", "--model", "bank", "-").err()).contains("balances");
  }
}
