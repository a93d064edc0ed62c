package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurveyTest {
  @TempDir Path folder;

  /** Returns the rows that every run agrees on. Whether a rare anomaly is seen is chance. */
  private static List<String> steadyRows(String text) {
    return text.lines()
        .filter(
            line ->
                line.matches(
                    "\\| (Setting|Strongest isolation|dirty write|lost update|write skew) .*"))
        .map(line -> line.replaceAll(" +", " "))
        .limit(5)
        .toList();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"POSTGRESQL, PostgreSQL", "MARIADB, MariaDB", "H2, H2", "SQLITE, SQLite"})
  void eachSurveyAgreesWithTheManual(String database, String product) throws IOException {
    String url =
        database.equals("SQLITE")
            ? "jdbc:sqlite:" + folder.resolve("db") + "?journal_mode=WAL&synchronous=OFF"
            : RecordTest.url(database);
    Cli run = Cli.run("survey", "--url", url, "--html", folder.resolve("survey.html"));
    assertThat(run.status()).as(run.err()).isZero();
    String manual = Files.readString(Cli.file("docs/survey.md"));
    assertThat(steadyRows(run.out()))
        .as(run.out())
        .hasSize(5)
        .isEqualTo(steadyRows(manual.substring(manual.indexOf("### " + product))));
    String page = Files.readString(folder.resolve("survey.html"));
    assertThat(page).contains(product);
    assertThat(Pattern.compile("href=\"#(example[^\"]*)").matcher(page).results())
        .allMatch(link -> page.contains("id=\"" + link.group(1) + "\""));
  }
}
