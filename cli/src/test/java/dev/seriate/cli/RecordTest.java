package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Transaction;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Records from H2, and from the scratch servers that SERIATE_POSTGRESQL and SERIATE_MARIADB name.
 */
class RecordTest {
  @TempDir Path folder;

  static String url(String database) {
    String url =
        database.equals("H2")
            ? "jdbc:h2:mem:test;DB_CLOSE_DELAY=-1"
            : System.getenv("SERIATE_" + database);
    Tools.require(url != null, "SERIATE_" + database + " names no server");
    return url;
  }

  private Path history() {
    return folder.resolve("run.jsonl");
  }

  private Cli record(String url, String isolation, int transactions) {
    return Cli.run(
        "record",
        "--url",
        url,
        "--isolation",
        isolation,
        "--transactions",
        transactions,
        "--output",
        history(),
        "--check");
  }

  private static List<String> query(String url, String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  @ParameterizedTest
  @CsvSource({
    "H2,read-committed,1",
    "POSTGRESQL,serializable,0",
    "POSTGRESQL,read-committed,1",
    "MARIADB,serializable,0",
    "MARIADB,read-committed,1"
  })
  void eachIsolationLevelGetsItsVerdictAndLeavesNoTable(
      String database, String isolation, int status) throws SQLException {
    Cli run = record(url(database), isolation, 3000);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    History history = new HistoryReader().read(history());
    assertThat(history.transactions())
        .hasSize(3000)
        .allMatch(t -> t.session().isPresent() && t.start().isPresent() && t.end().isPresent());
    assertThat(history.committed()).isGreaterThan(300);
    assertThat(
            query(
                url(database),
                "SELECT table_name FROM information_schema.tables WHERE lower(table_name) LIKE 'seriate%'"))
        .isEmpty();
  }

  /** The promise must hold on every run. An anomaly takes luck, so a run may be repeated for it. */
  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL,read-committed,monotonic-atomic-view,read-atomic",
    "POSTGRESQL,repeatable-read,snapshot,serializable",
    "POSTGRESQL,serializable,serializable,",
    "MARIADB,read-committed,monotonic-atomic-view,read-atomic",
    "MARIADB,repeatable-read,prefix,snapshot",
    "MARIADB,serializable,serializable,"
  })
  void eachSettingHasItsIsolationAndIsCaughtOneStepAbove(
      String database, String setting, String has, String above) {
    for (int seed = 1; seed <= 20; seed++) {
      Cli run =
          Cli.run(
              "record",
              "--url",
              url(database),
              "--isolation",
              setting,
              "--transactions",
              1000,
              "--keys",
              8,
              "--seed",
              seed,
              "--output",
              history(),
              "--level",
              "session",
              "--expect",
              above == null ? has : above);
      assertThat(Cli.run("check", "--isolation", has, "--level", "session", history()).status())
          .isZero();
      if (above == null) {
        assertThat(run.status()).as(run.out() + run.err()).isZero();
        return;
      } else if (run.status() != 0) {
        assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
        assertThat(run.out())
            .endsWith("The strongest isolation of this run: " + has + ", at the session level.\n");
        return;
      }
    }
    throw new AssertionError("no run violated " + above);
  }

  @Test
  void theExpectedIsolationIsTheOneChecked() {
    Cli run =
        Cli.run(
            "record",
            "--isolation",
            "read-committed",
            "--transactions",
            200,
            "--output",
            history(),
            "--expect",
            "strong-session-read-committed");
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.out())
        .contains("read-committed holds", "session level")
        .doesNotContain("strongest");
  }

  @Test
  void aWrongExpectationIsRefusedBeforeAnythingIsRecorded() {
    Cli unknown = Cli.run("record", "--output", history(), "--expect", "snap");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("monotonic-atomic-view");
    Cli contrary =
        Cli.run(
            "record",
            "--output",
            history(),
            "--expect",
            "strict-serializable",
            "--level",
            "session");
    assertThat(contrary.status()).isEqualTo(2);
    assertThat(contrary.err()).contains("fixes the level");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void postgresqlAtRepeatableReadHasACycleOfAntiDependencies() {
    assertThat(record(url("POSTGRESQL"), "repeatable-read", 3000).status()).isEqualTo(1);
    assertThat(Cli.run("check", "--json", history()).out()).contains("\"rw\"]");
  }

  @ParameterizedTest
  @CsvSource({"POSTGRESQL,false", "MARIADB,false", "MARIADB,true"})
  void killedConnectionsCauseNoFalseAlarm(String database, boolean failover) throws Exception {
    String url = url(database);
    String recorded = failover ? url.replace("mariadb://", "mariadb:sequential://") : url;
    CompletableFuture<Cli> run =
        CompletableFuture.supplyAsync(() -> record(recorded, "serializable", 4000));
    boolean postgres = database.equals("POSTGRESQL");
    // Only sessions at work on the recorder's table, or committing, are killed.
    String busy =
        postgres
            ? "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND xact_start IS NOT NULL AND query ~ '^(UPDATE seriate_|SELECT v FROM seriate_)'"
            : "SELECT id FROM information_schema.processlist WHERE db = database() AND info LIKE 'UPDATE seriate\\_%'";
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      while (!run.isDone()) {
        for (String id : query(url, busy).stream().limit(2).toList()) {
          try {
            statement.execute(postgres ? "SELECT pg_terminate_backend(" + id + ")" : "KILL " + id);
          } catch (SQLException e) {
            assertThat(e.getMessage()).contains("Unknown thread id");
          }
        }
        Thread.sleep(25);
      }
    }
    assertThat(run.get().status()).as(run.get().out() + run.get().err()).isZero();
    assertThat(
            new HistoryReader()
                .read(history()).transactions().stream()
                    .map(Transaction::session)
                    .distinct()
                    .count())
        .isGreaterThan(8);
  }

  @ParameterizedTest
  @CsvSource({"H2,H2", "POSTGRESQL,PostgreSQL", "MARIADB,MariaDB"})
  void theFirstLineDescribesTheServer(String database, String product) throws IOException {
    assertThat(record(url(database), "repeatable-read", 5).err())
        .doesNotContainPattern("warning: (?!.*so the run tested)");
    assertThat(Files.readAllLines(history()).get(0))
        .contains(product, "\"database\"", "\"version\"")
        .containsPattern("\"isolation\": ?\"repeatable-read\"");
  }

  @Test
  void onlyTheHeaderMayDescribeTheDatabaseUnwarned() throws IOException {
    Files.writeString(history(), "{\"database\":{},\"initial\":[]}\n{\"id\":1,\"ops\":[]}\n");
    assertThat(Cli.run("check", history()).err()).doesNotContain("database");
    Files.writeString(history(), "{\"id\":1,\"ops\":[],\"database\":{}}\n");
    assertThat(Cli.run("check", history()).err()).contains("warning", "database");
  }

  @Test
  void aTableWithoutTransactionsDrawsAWarning() {
    String url = url("MARIADB") + "&sessionVariables=default_storage_engine=MyISAM";
    assertThat(record(url, "serializable", 5).err())
        .contains("warning: the table is not transactional");
  }

  @Test
  void aMysqlUrlGetsTheSchemeThatWorks() {
    Cli run = record("jdbc:mysql://127.0.0.1/x", "serializable", 5);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("write jdbc:mariadb: in place of jdbc:mysql:");
  }

  @Test
  void aDriverThatPrintsCannotCorruptTheHistory() throws Exception {
    Path err = folder.resolve("err");
    Process process =
        Tools.seriate(
                "-Xmx256m",
                "record",
                "--url",
                "jdbc:h2:mem:loud;TRACE_LEVEL_SYSTEM_OUT=2",
                "--transactions",
                5)
            .redirectErrorStream(false)
            .redirectOutput(history().toFile())
            .redirectError(err.toFile())
            .start();
    assertThat(process.waitFor()).as(Files.readString(err)).isZero();
    assertThat(Files.readString(err)).contains("CREATE TABLE");
    assertThat(new HistoryReader().read(history()).transactions()).hasSize(5);
  }

  @Test
  void aDatabaseThatCannotBeUsedGivesOneLineWithNoPassword() throws IOException {
    int closed;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closed = socket.getLocalPort();
    }
    for (String url :
        List.of(
            "jdbc:postgresql://127.0.0.1:" + closed + "/x?password=hunter2",
            "jdbc:mariadb://127.0.0.1:" + closed + "/x?password=hunter2",
            "jdbc:mariadb:127.0.0.1?password=hunter2",
            "jdbc:nothing://me:hunter2@x",
            "jdbc:h2:x;PASSWORD=hunter2")) {
      Cli run = record(url, "serializable", 10);
      assertThat(run.status()).as(url).isEqualTo(2);
      assertThat(run.err()).hasLineCount(1).doesNotContain("hunter2");
      assertThat(folder).isEmptyDirectory();
    }
  }
}
