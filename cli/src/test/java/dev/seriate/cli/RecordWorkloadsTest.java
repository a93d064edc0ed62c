package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records lists and bank accounts, from the databases that {@link RecordTest} uses. */
class RecordWorkloadsTest {
  @TempDir Path folder;

  private Path history() {
    return folder.resolve("run.jsonl");
  }

  private History record(String database, String workload, String setting, int seed) {
    Cli run =
        Cli.run(
            "record",
            "--url",
            RecordTest.url(database),
            "--workload",
            workload,
            "--isolation",
            setting,
            "--transactions",
            1000,
            "--seed",
            seed,
            "--output",
            history());
    assertThat(run.status()).as(run.err()).isZero();
    return new HistoryReader().read(history());
  }

  private int check(String isolation) {
    Cli run =
        Cli.run(
            "check", "--isolation", isolation, "--level", "session", "--no-minimize", history());
    assertThat(run.status()).as(run.out() + run.err()).isBetween(0, 1);
    assertThat(run.err()).doesNotContainPattern("warning: (?!.*so the run tested)");
    return run.status();
  }

  /** The promise must hold on every run. An anomaly takes luck, so a run may be repeated for it. */
  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL,append,repeatable-read,snapshot,serializable",
    "POSTGRESQL,bank,read-committed,read-committed,snapshot",
    "MARIADB,bank,repeatable-read,read-committed,snapshot",
    "H2,append,read-committed,read-committed,snapshot"
  })
  void aWeakSettingKeepsItsPromiseAndShowsItsAnomaly(
      String database, String workload, String setting, String keeps, String breaks) {
    for (int seed = 1; seed <= 20; seed++) {
      record(database, workload, setting, seed);
      assertThat(check(keeps)).isZero();
      if (Cli.run("check", "--isolation", breaks, "--no-minimize", history()).status() == 1) {
        return;
      }
    }
    throw new AssertionError("no run violated " + breaks);
  }

  @ParameterizedTest
  @CsvSource({"POSTGRESQL,append", "POSTGRESQL,bank", "MARIADB,append", "MARIADB,bank"})
  void serializableHolds(String database, String workload) {
    assertThat(record(database, workload, "serializable", 1).committed()).isGreaterThan(100);
    assertThat(check("serializable")).isZero();
  }

  @Test
  void listsStayShortAndTheTableGrows() {
    Cli run =
        Cli.run(
            "record",
            "--workload",
            "append",
            "--sessions",
            1,
            "--keys",
            990,
            "--skew",
            3,
            "--transactions",
            300,
            "--output",
            history(),
            "--check");
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.err()).contains("300 committed");
    List<Operation> operations =
        operations(new HistoryReader().read(history()), Operation.Kind.READ);
    assertThat(operations).anyMatch(op -> op.key().equals(Value.of(1001)));
    assertThat(
            operations.stream()
                .mapToInt(op -> op.value() instanceof Value.Items list ? list.elements().size() : 0)
                .max())
        .hasValue(16);
  }

  @Test
  void balancesAreDeclaredAndRepeat() {
    History bank = record("H2", "bank", "read-committed", 1);
    assertThat(bank.initialValues()).hasSize(16).containsEntry(Value.of(15), Value.of(1000));
    List<Operation> writes = operations(bank, Operation.Kind.WRITE);
    assertThat(writes.stream().distinct().count()).isLessThan(writes.size());
  }

  private static List<Operation> operations(History history, Operation.Kind kind) {
    return history.transactions().stream()
        .flatMap(t -> t.operations().stream())
        .filter(op -> op.kind() == kind)
        .toList();
  }

  @Test
  void aWorkloadThatCannotRunIsRefused() {
    Cli unknown = Cli.run("record", "--workload", "queue", "--output", history());
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("registers, append, bank, scan");
    Cli lonely = Cli.run("record", "--workload", "bank", "--keys", 1, "--output", history());
    assertThat(lonely.status()).isEqualTo(2);
    assertThat(lonely.err()).contains("--keys: expected 2 or more");
    assertThat(folder).isEmptyDirectory();
  }
}
