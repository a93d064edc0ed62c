package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Files as people attach them to bug reports. */
class InputCasesTest {
  private static final Path CASES = Cli.file("cli/src/test/resources/cases/input");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvFileSource(resources = "/cases/input/expected.tsv", delimiter = '\t', numLinesToSkip = 1)
  void eachHasItsStatusAndWords(String name, String level, int status, String says)
      throws IOException {
    Path file = CASES.resolve(name);
    Cli run = Cli.run("check", "--level", level, file);
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat((run.out() + run.err()).replace(file.toString(), ""))
        .contains(says.equals("-") ? "" : says);
    if (status == 2) {
      return;
    }
    Path result =
        Files.writeString(
            folder.resolve("result.json"),
            Cli.run("check", "--json", "--level", level, file).out());
    for (String format : List.of("jsonl", "text")) {
      Path copy =
          Files.writeString(folder.resolve("copy"), Cli.run("export", "--to", format, file).out());
      assertThat(Cli.run("check", "--level", level, copy).status()).as(format).isEqualTo(status);
      assertThat(Cli.run("verify", "--result", result, copy).status()).as(format).isZero();
    }
    assertThat(Cli.run("verify", "--result", result, file).status()).isZero();
  }

  @Test
  void theWarningsAndErrorsSayWhatIsWrong() {
    assertThat(
            Cli.run("check", "--level", "strict", CASES.resolve("times-run-backwards.edn")).err())
        .contains(":index", ":time")
        .doesNotContainPattern("overlap(?!ped, so the run)");
    assertThat(Cli.run("check", CASES.resolve("schedule.txt")).err())
        .contains("t1: r(x from t0) w(x)");
  }
}
