package dev.seriate.harness;

import dev.seriate.history.Transaction;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rocksdb.OptimisticTransactionDB;
import org.rocksdb.OptimisticTransactionOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Status;
import org.rocksdb.WriteOptions;

/** RocksDB's optimistic transactions, which read from a snapshot, or for update. */
public final class RocksStore implements Store, AutoCloseable {
  private final Options options = new Options().setCreateIfMissing(true);
  private final WriteOptions writing = new WriteOptions();
  private final OptimisticTransactionOptions withSnapshot =
      new OptimisticTransactionOptions().setSetSnapshot(true);
  private final OptimisticTransactionDB db;
  private final boolean forUpdate;

  public RocksStore(Path folder, boolean forUpdate) throws RocksDBException {
    db = OptimisticTransactionDB.open(options, folder.toString());
    this.forUpdate = forUpdate;
  }

  private static byte[] bytes(int key) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(key).array();
  }

  @Override
  public boolean isAbort(Exception e) {
    return e instanceof RocksDBException rocks
        && List.of(Status.Code.Busy, Status.Code.TryAgain).contains(rocks.getStatus().getCode());
  }

  @Override
  public Transaction begin() {
    org.rocksdb.Transaction real = db.beginTransaction(writing, withSnapshot);
    ReadOptions reading = new ReadOptions().setSnapshot(real.getSnapshot());
    return new Transaction() {
      @Override
      public String get(int key) throws RocksDBException {
        byte[] value =
            forUpdate
                ? real.getForUpdate(reading, bytes(key), true)
                : real.get(reading, bytes(key));
        return value == null ? null : new String(value, StandardCharsets.US_ASCII);
      }

      @Override
      public void put(int key, String value) throws RocksDBException {
        real.put(bytes(key), value.getBytes(StandardCharsets.US_ASCII));
      }

      @Override
      public void delete(int key) throws RocksDBException {
        real.delete(bytes(key));
      }

      @Override
      public Map<Integer, String> scan(int low, int high) throws RocksDBException {
        Map<Integer, String> rows = new TreeMap<>();
        try (RocksIterator row = real.getIterator(reading)) {
          for (row.seek(bytes(low));
              row.isValid() && ByteBuffer.wrap(row.key()).getInt() <= high;
              row.next()) {
            int key = ByteBuffer.wrap(row.key()).getInt();
            rows.put(key, get(key));
          }
        }
        return rows;
      }

      @Override
      public void commit() throws RocksDBException {
        real.commit();
        release();
      }

      @Override
      public void abort() throws RocksDBException {
        real.rollback();
        release();
      }

      private void release() {
        reading.close();
        real.close();
      }
    };
  }

  @Override
  public void close() {
    db.close();
    withSnapshot.close();
    writing.close();
    options.close();
  }
}
