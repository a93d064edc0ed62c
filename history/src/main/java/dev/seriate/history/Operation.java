package dev.seriate.history;

/**
 * One access to a key, or one scan.
 *
 * @param kind what was done
 * @param key any value but null; for a scan, the condition as the native format spells it
 * @param value the value read or written, or the element appended; for a swap, the list of the old
 *     value and the new one; for a scan, its rows, each a list of key and value
 */
public record Operation(Kind kind, Value key, Value value) {
  /** What an operation does. */
  public enum Kind {
    /** Returns a register's value or a whole list. */
    READ,
    /** Replaces a register's value. */
    WRITE,
    /** Adds an element to the end of a list. */
    APPEND,
    /** Returns the rows that match a {@link Condition}. */
    SCAN,
    /** Takes a register's row away, as a write of null does. */
    DELETE,
    /**
     * Compare-and-swap: reads a register and writes it. The read binds even if the outcome is
     * unknown.
     */
    CAS
  }
}
