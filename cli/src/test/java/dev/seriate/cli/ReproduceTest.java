package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReproduceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, repeatable-read, registers, write skew",
    "POSTGRESQL, repeatable-read, scan, predicate write skew",
    "POSTGRESQL, read-committed, bank, lost update",
    "POSTGRESQL, read-committed, bank, read skew",
    "MARIADB, repeatable-read, bank, lost update",
    "H2, serializable, append, write skew"
  })
  void aRecordedAnomalyBecomesAShortScriptThatAlwaysWorks(
      String database, String setting, String workload, String anomaly) throws Exception {
    String url = RecordTest.url(database);
    Path history = folder.resolve("run.jsonl");
    assertThat(
            Cli.run(
                    "record",
                    "--url",
                    url,
                    "--isolation",
                    setting,
                    "--workload",
                    workload,
                    "--keys",
                    8,
                    "--transactions",
                    800,
                    "--output",
                    history)
                .status())
        .isZero();
    boolean spec = database.equals("POSTGRESQL");
    Cli run =
        Cli.run(
            "reproduce",
            "--url",
            url,
            "--anomaly",
            anomaly,
            "--to",
            spec ? "isolationtester" : "sql",
            history);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err())
        .containsPattern(anomaly + " on .*: (1?\\d|20) steps, which showed it 20 times in 20");
    if (spec) {
      assertThat(run.out())
          .contains("BEGIN ISOLATION LEVEL " + setting.toUpperCase(Locale.ROOT).replace('-', ' '));
      Process tester =
          new ProcessBuilder(
                  System.getenv("SERIATE_ISOLATIONTESTER"), url.substring("jdbc:".length()))
              .redirectInput(Files.writeString(folder.resolve("spec"), run.out()).toFile())
              .redirectErrorStream(true)
              .start();
      assertThat(Tools.output(tester))
          .contains("starting permutation", "COMMIT")
          .doesNotContain("ERROR");
      assertThat(tester.waitFor()).isZero();
    }
  }

  @Test
  void aTypedHistoryNeedsItsSettingAndLeavesNoTable() throws SQLException {
    String url = "jdbc:h2:mem:typed;DB_CLOSE_DELAY=-1";
    Path history = Cli.file("examples/lost-update.txt");
    assertThat(Cli.run("reproduce", "--url", url, history).err()).contains("pass --isolation");
    assertThat(Cli.run("reproduce", "--url", url, "--isolation", "read-committed", history).out())
        .contains("-- Set-up", "-- Terminal T2", "-- returns v = 0", "lost update");
    try (Connection connection = DriverManager.getConnection(url)) {
      assertThat(connection.getMetaData().getTables(null, null, "SERIATE%", null).next()).isFalse();
    }
  }

  @Test
  void aSettingThatPreventsItIsStatus3AndNoViolationIs2() {
    Cli run =
        Cli.run(
            "reproduce",
            "--isolation",
            "serializable",
            "--timeout",
            2,
            Cli.file("examples/lost-update.txt"));
    assertThat(run.status()).as(run.err()).isEqualTo(3);
    assertThat(run.out()).isEmpty();
    assertThat(
            Cli.run(
                    "reproduce",
                    "--isolation",
                    "serializable",
                    Cli.file("examples/serializable.txt"))
                .status())
        .isEqualTo(2);
  }
}
