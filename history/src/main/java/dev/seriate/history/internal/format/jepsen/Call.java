package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Status;
import org.jspecify.annotations.Nullable;

/**
 * An invocation and its completion that are no transaction, and may be a single operation.
 *
 * @param named the completion, or the invocation if there is none
 */
record Call(@Nullable JepsenOp invocation, JepsenOp named, Status status) {
  String f() {
    return (invocation == null ? named : invocation).f();
  }

  boolean isRead() {
    return f().equals("read") || f().equals("final-read");
  }

  /** Returns whether it tells nothing, as a read that did not succeed. */
  boolean isIdle() {
    return isRead() && status != Status.COMMITTED;
  }

  /** Returns the operation whose value counts. A completion may hold an error in its place. */
  JepsenOp content() {
    return invocation == null || (status == Status.COMMITTED && (isRead() || named.value() != null))
        ? named
        : invocation;
  }

  @Nullable Object value() {
    return content().value();
  }

  long line() {
    return content().line();
  }
}
