package dev.seriate.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.h2.engine.IsolationLevel;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.tx.TransactionMap;
import org.h2.mvstore.tx.TransactionStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rocksdb.RocksDBException;

/** The ready workloads on real stores. */
class DriverTest {
  @TempDir Path folder;

  /**
   * Lets another thread in after each begin, so that transactions overlap however few cores there
   * are.
   */
  private static Store yielding(Store store) {
    return new Store() {
      @Override
      public Transaction begin() throws Exception {
        Transaction begun = store.begin();
        LockSupport.parkNanos(20_000);
        return begun;
      }

      @Override
      public boolean isAbort(Exception e) {
        return store.isAbort(e);
      }
    };
  }

  private History onRocks(Workload workload, boolean forUpdate) throws RocksDBException {
    Recorder recorder = new Recorder();
    try (RocksStore store = new RocksStore(folder, forUpdate)) {
      new Driver(workload).withTransactions(1500).run(yielding(store), recorder);
    }
    assertThat(IdleRun.whyNothing(Recording.of(recorder.history()))).isNull();
    return recorder.history();
  }

  private static Verdict check(History history, Isolation isolation) {
    return new Seriate().withLevel(Level.STRICT).check(history, isolation);
  }

  @ParameterizedTest
  @EnumSource(Workload.class)
  void rocksDbsSnapshotsHaveSnapshotIsolation(Workload workload) throws RocksDBException {
    History history = onRocks(workload, false);
    assertThat(check(history, Isolation.SNAPSHOT).holds()).isTrue();
    // A transfer writes all that it reads, so a bank has no write skew.
    assertThat(check(history, Isolation.SERIALIZABLE).holds()).isEqualTo(workload == Workload.BANK);
  }

  @ParameterizedTest
  @EnumSource(names = {"REGISTERS", "APPEND", "BANK"})
  void rocksDbsReadsForUpdateAreSerializable(Workload workload) throws RocksDBException {
    assertThat(check(onRocks(workload, true), Isolation.SERIALIZABLE).holds()).isTrue();
  }

  @Test
  void rocksDbsIteratorsShowAPhantom() throws RocksDBException {
    History history = onRocks(Workload.SCAN, true);
    assertThat(new Seriate().checkRepeatableRead(history).holds()).isTrue();
    assertThat(check(history, Isolation.SERIALIZABLE).violation().orElseThrow().adya())
        .get()
        .isIn("G2", "G-single", "G-nonadjacent");
  }

  /** H2's transactions read the latest commit, and have no scans here. */
  private static Store mvStore(MVStore file) {
    TransactionStore transactions = new TransactionStore(file);
    transactions.init();
    return () -> {
      org.h2.mvstore.tx.Transaction real =
          transactions.begin(
              (map, key, existing, restored) -> {}, 100, 0, IsolationLevel.READ_COMMITTED);
      TransactionMap<Integer, String> map = real.openMap("rows");
      return new Store.Transaction() {
        @Override
        public String get(int key) {
          return map.get(key);
        }

        @Override
        public void put(int key, String value) {
          map.put(key, value);
        }

        @Override
        public void delete(int key) {
          map.remove(key);
        }

        @Override
        public void commit() {
          real.commit();
        }

        @Override
        public void abort() {
          real.rollback();
        }
      };
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"REGISTERS", "BANK"})
  void mvStoreHasReadCommitted(Workload workload) {
    Recorder recorder = new Recorder();
    try (MVStore file = MVStore.open(null)) {
      Store store = mvStore(file);
      new Driver(workload)
          .withDuration(Duration.ofMinutes(1))
          .withTransactions(1000)
          .run(yielding(store), recorder);
    }
    assertThat(recorder.history().transactions()).hasSize(1000);
    assertThat(recorder.history().committed()).isGreaterThan(500);
    assertThat(check(recorder.history(), Isolation.READ_COMMITTED).holds()).isTrue();
  }

  @Test
  void aStoreWithoutScansIsToldSo() {
    try (MVStore file = MVStore.open(null)) {
      assertThatThrownBy(() -> new Driver(Workload.SCAN).run(mvStore(file), new Recorder()))
          .hasMessage("the store has no scans");
    }
  }

  @Test
  void aDurationEndsARunWithoutACount() {
    Recorder recorder = new Recorder();
    try (MVStore file = MVStore.open(null)) {
      new Driver(Workload.REGISTERS)
          .withDuration(Duration.ofMillis(50))
          .run(mvStore(file), recorder);
    }
    assertThat(recorder.history().transactions()).isNotEmpty();
  }
}
