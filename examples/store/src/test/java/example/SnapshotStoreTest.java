package example;

import dev.seriate.harness.CheckIsolation;
import dev.seriate.harness.Driver;
import dev.seriate.harness.Recorder;
import dev.seriate.harness.Store;
import dev.seriate.harness.Workload;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SnapshotStoreTest {
  @ParameterizedTest
  @EnumSource(Workload.class)
  @CheckIsolation(value = Isolation.SNAPSHOT, level = Level.STRICT)
  void keepsSnapshotIsolation(Workload workload, Recorder recorder) {
    new Driver(workload).withTransactions(5000).run(new SnapshotStore(), recorder);
  }

  @Test
  @CheckIsolation(Isolation.SNAPSHOT)
  void aSnapshotIgnoresLaterCommits(Recorder recorder) throws Exception {
    Store store = new SnapshotStore();
    try (Recorder.Transaction report = recorder.begin("report")) {
      Store.Transaction reading = store.begin();
      report.read(1, reading.get(1));
      try (Recorder.Transaction restock = recorder.begin("restock")) {
        Store.Transaction writing = store.begin();
        writing.put(1, restock.write(1, "full"));
        restock.commit(writing::commit);
      }
      report.read(1, reading.get(1));
      report.commit(reading::commit);
    }
  }
}
