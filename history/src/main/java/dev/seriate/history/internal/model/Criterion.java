package dev.seriate.history.internal.model;

import dev.seriate.history.Isolation;
import java.util.stream.IntStream;

/**
 * What a history is judged by: an isolation, or repeatable read, which is off their ladder.
 *
 * @param rowsOnly whether a scan reads only the rows that it returned, as at repeatable read
 */
public record Criterion(Isolation isolation, boolean rowsOnly) {
  public static final Criterion REPEATABLE_READ = new Criterion(Isolation.SERIALIZABLE, true);

  public static Criterion of(Isolation isolation) {
    return new Criterion(isolation, false);
  }

  /** Returns what repeatable read comes to for a history: without scans, serializability. */
  public static Criterion repeatableRead(Recording history) {
    return history.scans().isEmpty() ? of(Isolation.SERIALIZABLE) : REPEATABLE_READ;
  }

  /** Returns the history that must have the isolation. It has the same transactions. */
  public Recording judged(Recording history) {
    return rowsOnly
        ? history.select(IntStream.range(0, history.size()).toArray(), op -> !history.isMissed(op))
        : history;
  }

  /** Returns whether it is serializability itself. */
  public boolean isSerial() {
    return isolation == Isolation.SERIALIZABLE && !rowsOnly;
  }

  /** Returns whether every history that meets this meets another. */
  public boolean includes(Criterion other) {
    return isolation.includes(other.isolation) && (!rowsOnly || other.rowsOnly);
  }

  /** Returns the word for a verdict in a result. */
  public String verdict(boolean holds) {
    return isSerial()
        ? (holds ? "serializable" : "not-serializable")
        : holds ? "holds" : "violated";
  }

  @Override
  public String toString() {
    return rowsOnly ? "repeatable-read" : isolation.toString();
  }
}
