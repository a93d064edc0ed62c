package dev.seriate.history;

/**
 * One access to a key.
 *
 * @param kind what was done
 * @param key a string or an integer
 * @param value the value read or written, or the element appended
 */
public record Operation(Kind kind, Value key, Value value) {
  /** What an operation does. */
  public enum Kind {
    /** Returns a register's value or a whole list. */
    READ,
    /** Replaces a register's value. */
    WRITE,
    /** Adds an element to the end of a list. */
    APPEND
  }
}
