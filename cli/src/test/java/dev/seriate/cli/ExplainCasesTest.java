package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Tiny histories of the kinds that bug reports hold: each gets its usual name, and reads well. */
class ExplainCasesTest {
  private static final Path CASES = Cli.file("cli/src/test/resources/cases/explain");

  @TempDir Path folder;

  private static String text(String name, String... options) {
    Cli run =
        Cli.run(
            Stream.concat(Stream.of("check", CASES.resolve(name)), Stream.of(options)).toArray());
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    return run.out();
  }

  private static List<?> kinds(Path file) {
    List<?> found = (List<?>) Cli.run("check", "--all", "--json", file).json().get("anomalies");
    return found.stream().map(kind -> ((Map<?, ?>) kind).get("anomaly")).toList();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/cases/explain/expected.tsv", delimiter = '\t', numLinesToSkip = 1)
  void eachHasItsNameAndClass(String name, String level, String anomaly, String adya) {
    Map<String, Object> result =
        Cli.run("check", "--json", "--level", level, CASES.resolve(name)).json();
    assertThat(result).containsEntry("verdict", "not-serializable");
    assertThat((String) result.get("anomaly")).startsWith(anomaly.equals("-") ? "" : anomaly);
    assertThat(String.valueOf(result.get("adya"))).startsWith(adya.equals("-") ? "" : adya);
  }

  @Test
  void aWriteSkewOfListsTakesTwoSteps() {
    assertThat(text("list-write-skew.edn")).contains("\n  2. ").doesNotContain("\n  3. ");
  }

  @Test
  void ownAppendsAreToldAsOwn() {
    assertThat(text("reads-own-append.edn")).doesNotContain("initial state");
    assertThat(Cli.run("check", "--json", CASES.resolve("reads-own-append.edn")).out())
        .contains("[\"0\",\"1\",\"wr\"]", "[\"1\",\"2\",\"ww\"]", "[\"2\",\"0\",\"rw\"]");
    assertThat(text("own-append-last.txt"))
        .contains("with its own 2")
        .doesNotContain("t1 appended");
  }

  @Test
  void theHeadlineSaysOnlyWhatIsKnown() {
    assertThat(text("lost-append.edn", "--level", "strict").lines().findFirst().orElseThrow())
        .contains("not strict serializable");
  }

  @Test
  void earlierAppendersAreFolded() {
    String text = text("long-list.edn");
    assertThat(text).contains("12 earlier appenders of cart", "[1 … 12 13]");
    assertThat(
            text.lines().filter(line -> line.contains("long-list.edn:") && line.startsWith("  ")))
        .hasSize(2);
  }

  @Test
  void theMoreSevereIsShownInAnyOrderOfTheLines() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(CASES.resolve("two-anomalies.edn")));
    for (int seed = 0; seed < 12; seed++) {
      Collections.shuffle(lines, new Random(seed));
      Path file = Files.write(folder.resolve("shuffled.edn"), lines);
      assertThat(Cli.run("check", "--json", file).json()).containsEntry("anomaly", "read skew");
      assertThat(kinds(file)).isEqualTo(List.of("read skew", "write skew"));
    }
  }

  @Test
  void aNonRepeatableReadNamesTheWriter() {
    assertThat(text("non-repeatable-read.txt")).contains("clerk wrote 49");
  }

  @Test
  void unwrittenValuesHideNoOtherKind() {
    assertThat(kinds(CASES.resolve("excerpt.edn")))
        .isEqualTo(List.of("read of an unwritten value", "read skew"));
  }

  @Test
  void hintsFireOnlyWhereTheyFit() {
    assertThat(text("excerpt.edn")).containsPattern("Hint: .*excerpt");
    assertThat(text("writers-missing.edn")).doesNotContain("--initial");
    assertThat(text("one-read-of-zero.txt")).contains("--initial 0");
    assertThat(text("read-before-writer-began.edn"))
        .containsPattern("Hint: .*left ?over")
        .doesNotContain("timeout");
  }

  @Test
  void rowsShowTheSessionsAndTimesThatTheArgumentUses() {
    assertThat(text("session-against-times.jsonl", "--level", "strict"))
        .containsPattern("\n  1:.*session a.*5.*6")
        .containsPattern("\n  2:.*session a.*1.*2");
  }

  @Test
  void longIdsGetAliases() {
    assertThat(text("long-ids.jsonl"))
        .containsOnlyOnce("0b7e6f0e-8d52-4a0c-9c53-2d7d1d0b5a11")
        .contains("T1 < T2");
  }
}
