package dev.seriate.kernel.internal;

/**
 * An instance of a rule. {@link Rules} says whether it is one, and what it demands.
 *
 * @param reads operations of the core
 * @param of transactions of the core; for the level's order and for cycles, any points
 */
public record Rule(Kind kind, int[] reads, int[] of) {
  /** The rules. Results store their names, so none may change its name or its meaning. */
  public enum Kind {
    /** Of a and b: a committed earlier in b's session, so it precedes b. */
    SESSION,
    /** Of a and b: a committed, and ended before b started, so it precedes b. */
    TIME,
    /** Of any two or more: they do not each precede the next, and the last the first. */
    CYCLE,
    /** A read of a register has one of its possible sources. */
    SOURCES,
    /** Of a source: it precedes the reader. */
    C_RULE,
    /** Of a source and another writer: that one precedes the source or follows the reader. */
    V_RULE,
    /** Of an appender that a list shows: it precedes the reader. C-rule, for lists. */
    SHOWN,
    /** Of an appender that a list does not show: it follows the reader. V-rule, for lists. */
    MISSED,
    /** Of a and b: a list shows a, and shows b later or not at all, so a precedes b. */
    LIST_ORDER,
    /** No order at all gives a read what it returned. */
    MISREAD,
    /** Two reads of one key by one transaction saw different versions. */
    REREAD,
    /** Of two lists read from one key, neither starts with the other. */
    FORK,
    /**
     * A state was read and replaced more often than it can have been installed: see {@link Count}.
     */
    COUNT,
    /** Of a committed transaction: its snapshot precedes it. */
    SNAPSHOT,
    /**
     * Of a and b, which both write the key of a's operation: b's snapshot precedes a's, or follows
     * a. With the same of b and a, neither commits between the other's snapshot and its commit.
     */
    CONFLICT,
    /**
     * V-rule up to causal. Of a source, then a chain from another writer to the reader, in which
     * each must see the one before: by the level, or by the next read listed if that is its own.
     * That writer precedes the source. For a list, which does not show the writer, the source is
     * given as t0.
     */
    SEEN,
    /** One scan returned two rows of a key. */
    TWICE
  }

  /** Returns an instance that is about no read. */
  public static Rule of(Kind kind, int... transactions) {
    return new Rule(kind, new int[0], transactions);
  }

  /** Returns an instance that is about one read. */
  public static Rule on(Kind kind, int read, int... transactions) {
    return new Rule(kind, new int[] {read}, transactions);
  }

  /** Returns the first read. */
  public int read() {
    return reads[0];
  }
}
