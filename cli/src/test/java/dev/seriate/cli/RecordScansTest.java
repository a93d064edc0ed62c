package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.workloads.internal.Draft;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Records the scan workload, from the databases that {@link RecordTest} uses. */
class RecordScansTest {
  @TempDir Path folder;

  private Path history() {
    return folder.resolve("run.jsonl");
  }

  private History record(String database, String setting, boolean index, Object... more) {
    List<Object> arguments =
        new ArrayList<>(List.of("record", "--workload", "scan", "--isolation", setting));
    arguments.addAll(List.of("--url", RecordTest.url(database), "--output", history()));
    arguments.addAll(List.of(more));
    if (index) {
      arguments.add("--index");
    }
    Cli run = Cli.run(arguments.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return new HistoryReader().read(history());
  }

  private void expect(int status, String isolation, String level) {
    Cli run =
        Cli.run("check", "--isolation", isolation, "--level", level, "--no-minimize", history());
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    assertThat(run.err()).doesNotContainPattern("warning: (?!.*so the run tested)");
  }

  /** Leaves the reads that found nothing by a query, so that any violation is about phantoms. */
  private void keepOnlyEmptyScans(History history) throws IOException {
    List<Draft> kept = new ArrayList<>();
    for (Transaction transaction : history.transactions()) {
      Draft draft = new Draft(transaction.id());
      draft.setStatus(transaction.status());
      draft.operations().addAll(transaction.operations());
      draft
          .operations()
          .removeIf(
              op ->
                  op.kind() == Operation.Kind.READ
                      || (op.value() instanceof Value.Items rows && !rows.elements().isEmpty()));
      kept.add(draft);
    }
    try (Writer out = Files.newBufferedWriter(history())) {
      NativeWriter.write(Draft.history(Map.of(), kept), out);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void repeatableReadOnPostgresqlHasSnapshotsAndPredicateWriteSkew(boolean index)
      throws IOException {
    History run = record("POSTGRESQL", "repeatable-read", index);
    expect(0, "snapshot", "session");
    expect(1, "serializable", "serializable");
    keepOnlyEmptyScans(run);
    expect(1, "serializable", "serializable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "MARIADB", "H2"})
  void readCommittedKeepsItsPromiseButHasNoSnapshots(String database) {
    record(database, "read-committed", false);
    expect(0, "read-committed", "session");
    expect(1, "read-atomic", "serializable");
  }

  @ParameterizedTest
  @CsvSource({"POSTGRESQL,false", "POSTGRESQL,true", "MARIADB,false", "MARIADB,true"})
  void serializableHolds(String database, boolean index) {
    assertThat(record(database, "serializable", index).committed()).isGreaterThan(100);
    expect(0, "serializable", "session");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 50})
  void noValueRepeatsAndNoDeletedKeyReturns(int keys) {
    History run =
        record("H2", "serializable", true, "--sessions", 1, "--keys", keys, "--transactions", 300);
    assertThat(run.committed()).isEqualTo(300);
    expect(0, "serializable", "strict");
    Set<Value> deleted = new HashSet<>();
    List<Value> written = new ArrayList<>();
    for (Transaction transaction : run.transactions()) {
      for (Operation op : transaction.operations()) {
        if (op.kind() == Operation.Kind.DELETE) {
          assertThat(deleted.add(op.key())).isTrue();
        } else if (op.kind() == Operation.Kind.WRITE) {
          assertThat(deleted).doesNotContain(op.key());
          written.add(op.value());
        }
      }
    }
    assertThat(deleted).isNotEmpty();
    assertThat(written).isNotEmpty().doesNotHaveDuplicates();
  }

  @Test
  void anIndexNeedsScans() {
    Cli run = Cli.run("record", "--index", "--output", history());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--index: expected the scan workload");
    assertThat(folder).isEmptyDirectory();
  }
}
