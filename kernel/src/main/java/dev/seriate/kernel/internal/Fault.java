package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Recording;

/**
 * Why the kernel rejects some evidence.
 *
 * @param transaction the one at which an order breaks, or {@link #NONE}
 * @param read its operation that breaks, or {@link #NONE}
 * @param writer the transaction whose write that read would or must see, or {@link #NONE}
 */
public record Fault(Kind kind, int transaction, int read, int writer, String message)
    implements Ruling {
  public static final int NONE = -1;

  /** What is broken. */
  public enum Kind {
    /** The order lacks a transaction, repeats one or holds an aborted one. */
    ORDER,
    /** The order contradicts a session or real time. */
    LEVEL,
    /** Run serially, the order gives a read another value. */
    REPLAY,
    /** A read has no source before it. */
    C_RULE,
    /** A writer whom the reader must see stands after the source. */
    V_RULE,

    /** The core is no sub-history. */
    CORE,
    /** The certificate does not prove what it claims. */
    CERTIFICATE
  }

  static Fault of(Kind kind, int transaction, String message) {
    return new Fault(kind, transaction, NONE, NONE, message);
  }

  static Fault ofRead(Kind kind, Recording history, int read, int writer, String problem) {
    return new Fault(
        kind, history.owner(read), read, writer, Reads.describe(history, read) + ", " + problem);
  }
}
