package dev.seriate.harness;

import dev.seriate.harness.internal.Rows;
import dev.seriate.history.Condition;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A transactional store for the {@link Driver}. Its keys are integers from 0, and its values are
 * short ASCII texts. It starts empty, and many threads call it at once.
 */
public interface Store {
  /** Begins a transaction, which only the calling thread will use. An exception ends the run. */
  Transaction begin() throws Exception;

  /**
   * Returns whether a commit that threw this surely had no effect. Otherwise its outcome is
   * unknown.
   */
  default boolean isAbort(Exception e) {
    return false;
  }

  /**
   * Makes the keys below a number ready for use. With an initial value, it is called once, before
   * the run.
   */
  default void prepare(int keys, @Nullable String initial) throws Exception {
    if (initial != null) {
      Transaction load = begin();
      for (int key = 0; key < keys; key++) {
        load.put(key, initial);
      }
      load.commit();
    }
  }

  /**
   * One transaction. An exception before the commit aborts it. Only the methods without a default
   * are needed.
   */
  interface Transaction {
    /** Returns a key's value, or null if it has none. */
    @Nullable String get(int key) throws Exception;

    /** Sets a key's value. */
    void put(int key, String value) throws Exception;

    /** Takes a key away. */
    void delete(int key) throws Exception;

    /**
     * Returns the rows with keys from low to high, both included. Only the scan workload needs it.
     */
    default Map<Integer, String> scan(int low, int high) throws Exception {
      throw new UnsupportedOperationException("the store has no scans");
    }

    /** Commits, or throws. */
    void commit() throws Exception;

    /** Rolls back. It is also called after a commit that threw. */
    void abort() throws Exception;

    /**
     * Adds text to the end of a value. By default that is a get and a put, so below snapshot
     * isolation appends get lost.
     */
    default void append(int key, String suffix) throws Exception {
      put(key, Objects.requireNonNullElse(get(key), "") + suffix);
    }

    /** Puts a key that no transaction has put before. */
    default void insert(int key, String value) throws Exception {
      put(key, value);
    }

    /** Sets a key's value, or with null deletes it, if it has one. Returns whether it had. */
    default boolean replace(int key, @Nullable String value) throws Exception {
      if (get(key) == null) {
        return false;
      }
      if (value == null) {
        delete(key);
      } else {
        put(key, value);
      }
      return true;
    }

    /**
     * Returns the rows that meet a condition on their values as numbers. All that could meet it
     * have keys from low to high.
     */
    default List<Map.Entry<Integer, String>> select(int low, int high, Condition condition)
        throws Exception {
      // A row outside the range stays, for the check to report.
      return scan(low, high).entrySet().stream()
          .filter(
              row ->
                  row.getKey() < low
                      || row.getKey() > high
                      || condition.matches(row.getKey(), Rows.number(row.getValue())))
          .toList();
    }

    /** Returns the statement behind the latest operation, to keep as a note; or null. */
    default @Nullable String statement() {
      return null;
    }

    /**
     * Returns, after an abort, whether the thread's next transaction may run on another connection.
     */
    default boolean endedSession() {
      return false;
    }
  }
}
