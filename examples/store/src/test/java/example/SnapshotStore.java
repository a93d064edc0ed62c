package example;

import dev.seriate.harness.Store;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The store under test: each transaction reads a snapshot, and the first to commit a key wins. */
final class SnapshotStore implements Store {
  private final TreeMap<Integer, String> latest = new TreeMap<>();
  private final Map<Integer, Long> changedAt = new HashMap<>();
  private long commits;

  @Override
  public boolean isAbort(Exception e) {
    return e instanceof ConcurrentModificationException;
  }

  @Override
  public synchronized Transaction begin() {
    long snapshot = commits;
    TreeMap<Integer, String> view = new TreeMap<>(latest);
    Map<Integer, String> changes = new HashMap<>();
    return new Transaction() {
      @Override
      public String get(int key) {
        return view.get(key);
      }

      @Override
      public void put(int key, String value) {
        view.put(key, value);
        changes.put(key, value);
      }

      @Override
      public void delete(int key) {
        view.remove(key);
        changes.put(key, null);
      }

      @Override
      public Map<Integer, String> scan(int low, int high) {
        return view.subMap(low, true, high, true);
      }

      @Override
      public void commit() {
        install(snapshot, changes);
      }

      @Override
      public void abort() {}
    };
  }

  private synchronized void install(long snapshot, Map<Integer, String> changes) {
    if (changes.keySet().stream().anyMatch(key -> changedAt.getOrDefault(key, 0L) > snapshot)) {
      throw new ConcurrentModificationException("another transaction changed a key first");
    }
    commits++;
    changes.forEach((key, value) -> latest.compute(key, (same, old) -> value));
    changes.keySet().forEach(key -> changedAt.put(key, commits));
  }
}
