package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Programs;

/** What a protocol does at each step of a transaction. {@code now} is never the same twice. */
interface Mechanism {
  /** What becomes of a step. A step that waits is tried again. */
  enum Answer {
    PROCEED,
    WAIT,
    ABORT
  }

  /** Admits a read or write. */
  default Answer admit(Running transaction, Programs.Access access, long now) {
    return Answer.PROCEED;
  }

  /** Returns the value for an admitted first read of a key. */
  Value read(Running transaction, int key, long now);

  /** Certifies, and if that succeeds installs the writes. */
  Answer commit(Running transaction, long now);

  /** Cleans up after a commit or an abort. */
  default void finish(Running transaction, long now) {}
}
