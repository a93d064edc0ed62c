package dev.seriate.cli;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.jdbc.internal.DatabaseException;

/** A throwable as the user sees it: one message and an exit status, with no stack trace. */
record Failure(ExitStatus status, String message) {
  static Failure of(Throwable thrown) {
    if (thrown instanceof InvalidHistoryException
        || thrown instanceof UsageException
        || thrown instanceof DatabaseException) {
      return new Failure(ExitStatus.BAD_INPUT, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof LimitReached) {
      return new Failure(ExitStatus.UNKNOWN, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof OutOfMemoryError) {
      return new Failure(ExitStatus.UNKNOWN, LimitReached.outOfMemory());
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    String place =
        trace.length == 0
            ? ""
            : " in " + trace[0].getFileName() + ", line " + trace[0].getLineNumber();
    return new Failure(
        ExitStatus.INTERNAL_ERROR,
        "internal error" + place + "; please report it with the input: " + thrown);
  }
}
