package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.testing.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Histories from bug reports and from other checkers, with the answers that they must get. */
class ReportsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvFileSource(
      resources = "/cases/reports/expected.tsv",
      delimiter = '\t',
      numLinesToSkip = 1,
      quoteCharacter = '`')
  void eachReportHasItsStatusAndWords(String name, String flags, int status, String says) {
    Path file = Cli.file("cli/src/test/resources/cases/reports").resolve(name);
    List<Object> arguments = new ArrayList<>(List.of("check", file));
    arguments.addAll(flags.equals("-") ? List.of() : List.of(flags.split(" ")));
    Cli run = Cli.run(arguments.toArray());
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat((run.out() + run.err()).replace(file.toString(), ""))
        .contains(says.equals("-") ? "" : says);
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> eachObjectIsLinearizableAsExpected() throws IOException {
    Path root = Corpus.root().resolve("linearizable");
    return Files.readAllLines(root.resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(
            row ->
                DynamicTest.dynamicTest(
                    row[0], () -> check(root.resolve(row[0]), row[1].equals("yes"))));
  }

  private void check(Path file, boolean linearizable) throws IOException {
    Cli run = Cli.run("check", "--json", file);
    assertThat(run.status()).as(run.err()).isEqualTo(linearizable ? 0 : 1);
    assertThat(
            Cli.run(
                    "verify",
                    "--result",
                    Files.writeString(folder.resolve("result.json"), run.out()),
                    file)
                .status())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "stores/rocksdb-scans-and-deletes.jsonl.gz, strict, 20",
    "linearizable/10k-stale.edn.gz, strict, 3",
    "stores/latest-commit-2000.jsonl.gz, serializable, 3"
  })
  void theCoreIsShort(String name, String level, int most) {
    String out = Cli.run("check", "--level", level, Corpus.root().resolve(name)).out();
    Matcher size = Pattern.compile("minimal core of (\\d+)").matcher(out);
    assertThat(size.find()).as(out).isTrue();
    assertThat(Integer.parseInt(size.group(1))).isLessThanOrEqualTo(most);
  }

  @Test
  void aRunWhoseWritesAllFailedDrawsAWarning() {
    Cli run = Cli.run("check", Corpus.root().resolve("stores/postgresql-writes-fail.jsonl.gz"));
    assertThat(run.status()).isZero();
    assertThat(run.err()).containsPattern("so the run tested (nothing|little)");
  }
}
