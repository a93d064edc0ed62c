package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.harness.Workload;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.testing.Corpus;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs that could mislead, in either direction. */
class TrueRecordingTest {
  @TempDir Path folder;

  private Cli record(String url, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("record", "--url", url, "--output", folder.resolve("run.jsonl")),
                Stream.of(more))
            .toArray());
  }

  @Test
  void behindPgBouncerSerializableHoldsAndNoSettingIsLeftBehind() throws SQLException {
    String url = RecordTest.url("PGBOUNCER");
    Cli run = record(url, "--transactions", 600, "--check");
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    // Each open transaction holds one of the pool's four connections.
    List<Connection> held = new ArrayList<>();
    try {
      while (held.size() < 4) {
        held.add(DriverManager.getConnection(url));
        held.get(held.size() - 1).setAutoCommit(false);
        ResultSet row =
            held.get(held.size() - 1)
                .createStatement()
                .executeQuery(
                    "SELECT current_setting('default_transaction_isolation'), (SELECT count(*) FROM pg_prepared_statements)");
        row.next();
        assertThat(List.of(row.getString(1), row.getString(2)))
            .containsExactly("read committed", "0");
      }
    } finally {
      for (Connection connection : held) {
        connection.close();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Workload.class)
  void derbyRunsEveryWorkload(Workload workload) {
    System.setProperty("derby.stream.error.file", folder.resolve("derby.log").toString());
    Cli run =
        record(
            "jdbc:derby:memory:test;create=true",
            "--workload",
            workload,
            "--sessions",
            1,
            "--transactions",
            60,
            "--check");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains("60 committed");
  }

  /** Changes the run's table once it is there. */
  private Cli recordWhile(String change) throws Exception {
    String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
    CompletableFuture<Cli> run =
        CompletableFuture.supplyAsync(
            () -> record(url, "--duration", "2s", "--sessions", 1, "--check"));
    try (Connection connection = DriverManager.getConnection(url);
        java.sql.Statement statement = connection.createStatement()) {
      while (!run.isDone()) {
        try {
          ResultSet table =
              statement.executeQuery(
                  "SELECT table_name FROM information_schema.tables WHERE table_name LIKE 'SERIATE%'");
          String name = table.next() ? table.getString(1) : "nothing";
          if (statement.executeQuery("SELECT 1 FROM " + name + " WHERE v > 0").next()) {
            statement.execute("ALTER TABLE " + name + " " + change);
            break;
          }
        } catch (SQLException e) {
          Thread.sleep(5);
        }
      }
    }
    return run.get();
  }

  @Test
  void aConstraintAddedMidRunSpoilsIt() throws Exception {
    Cli run = recordWhile("ADD CONSTRAINT no_writes CHECK (v < 0) NOCHECK");
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains("not for a conflict or an outage", "23513", "NO_WRITES");
    assertThat(folder.resolve("run.jsonl")).content().contains("\"error\":\"23513: ");
  }

  @Test
  void aStatementThatCannotRunEndsTheRun() throws Exception {
    Cli run = recordWhile("ALTER COLUMN v RENAME TO w");
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains("the server cannot run a statement");
  }

  @Test
  void aLostCommitIsToldBesideTheVerdict() {
    String file = Corpus.root().resolve("stores/mariadb-killed.jsonl.gz").toString();
    Console console =
        new Console(
            InputStream.nullInputStream(),
            new PrintWriter(new StringWriter()),
            new PrintWriter(new StringWriter()),
            false);
    assertThat(RunRemarks.of(file, Level.SERIALIZABLE, true, Isolation.SERIALIZABLE, console))
        .contains("A commit was lost");
  }

  @Test
  void aSettingThatLosesNoCommitIsNotSaidTo() {
    Cli run =
        record(
            RecordTest.url("POSTGRESQL"),
            "--isolation",
            "read-uncommitted",
            "--transactions",
            400,
            "--check");
    assertThat(run.out()).contains("At the strict level").doesNotContain("A commit was lost");
  }

  @Test
  void reportsNameTheDatabaseAndHideThePassword() throws Exception {
    Cli run =
        record(
            "jdbc:h2:mem:named;PASSWORD=sesame",
            "--isolation",
            "snapshot",
            "--expect",
            "snapshot",
            "--transactions",
            100,
            "--init-sql",
            "SET LOCK_TIMEOUT 500",
            "--json",
            "--html",
            folder.resolve("a.html"),
            "--markdown",
            folder.resolve("a.md"),
            "--junit",
            folder.resolve("a.xml"));
    assertThat(run.json()).containsEntry("valid", true);
    for (String report : List.of("a.html", "a.md", "a.xml")) {
      assertThat(folder.resolve(report))
          .content()
          .containsPattern("H2 2[.]3.* at snapshot")
          .doesNotContain("sesame");
    }
    assertThat(folder.resolve("run.jsonl"))
        .content()
        .contains("{\"sql\":\"UPDATE seriate_t SET v = ");
    assertThat(record("jdbc:h2:mem:x", "--init-sql", "nonsense").err())
        .contains("the SQL for a new connection failed");
  }
}
