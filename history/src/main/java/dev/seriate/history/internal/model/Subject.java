package dev.seriate.history.internal.model;

import dev.seriate.history.Level;

/** What a history is of: transactions, or single operations on one kind of object. */
public enum Subject {
  TRANSACTIONS,
  REGISTER,
  /** Each operation swaps {@link #FREE} and {@link #HELD}. */
  MUTEX,
  /** Each element is a key, and a read is a scan. */
  SET;

  public static final String FREE = "free";
  public static final String HELD = "held";

  /** Returns the level to check if none is chosen. Of an object one asks linearizability. */
  public Level defaultLevel() {
    return this == TRANSACTIONS ? Level.SERIALIZABLE : Level.STRICT;
  }

  /** Says that a history is of this. */
  public void declare(RecordingBuilder builder) {
    builder.headers.subject = this;
  }
}
