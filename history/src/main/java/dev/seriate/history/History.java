package dev.seriate.history;

import java.util.List;
import java.util.Map;

/**
 * A recorded history of transactions. Immutable and safe to share between threads. Not for
 * implementing: use {@link #builder} or a reader.
 */
public interface History {
  /** Starts an empty history. */
  static HistoryBuilder builder() {
    return new HistoryBuilder();
  }

  /** Returns every transaction, whatever its outcome; those of a session are in session order. */
  List<Transaction> transactions();

  /** Returns the number of committed transactions. */
  int committed();

  /** Returns the first value of each key that starts as anything but null or the empty list. */
  Map<Value, Value> initialValues();

  /** Returns what the reader skipped or found doubtful, a sentence each. */
  List<String> warnings();
}
