package dev.seriate.history;

import java.time.Duration;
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

  /**
   * Returns, for each condition that a scan names, the versions that meet it, as pairs of key and
   * value.
   */
  default Map<String, List<List<Value>>> conditions() {
    return Map.of();
  }

  /** Returns what the reader skipped or found doubtful, a sentence each. */
  List<String> warnings();

  /**
   * Returns how far the clocks of the times may disagree: zero, unless it was set, or the file or
   * its format says so.
   */
  default Duration clockSkew() {
    return Duration.ZERO;
  }

  /**
   * Returns this history with times from clocks that may disagree: real time then orders a before b
   * only if a ended more than the skew before b began. Integer times count nanoseconds, unless the
   * file says otherwise. A Jepsen history goes by {@code :time} from then on.
   *
   * @throws IllegalArgumentException if the skew is negative
   * @throws InvalidHistoryException if a Jepsen operation has no {@code :time}
   */
  default History withClockSkew(Duration skew) {
    throw new UnsupportedOperationException("expected a history from the builder or a reader");
  }
}
