package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Recording;

/**
 * A committed read that no serial order can explain.
 *
 * @param kind what is wrong
 * @param op the read, as an operation of the recording
 * @param version the value or list element at fault, or -1
 * @param otherOp the operation that the read contradicts, or -1
 */
public record Defect(Kind kind, int op, int version, int otherOp) {
  /** What is wrong with a read. */
  public enum Kind {
    /** It contradicts {@code otherOp}, the transaction's own earlier write or read of the key. */
    INTERNAL,
    /** Nobody wrote the version. */
    UNWRITTEN,
    /** Only aborted transactions wrote the version; {@code otherOp} is one such write. */
    ABORTED,
    /** The writer of the version, at {@code otherOp}, went on to change the key again. */
    INTERMEDIATE,
    /** Only the reader itself wrote the version, later, at {@code otherOp}. */
    FUTURE,
    /** The list holds the version twice. */
    DUPLICATE_ELEMENT,
    /** The version, appended at {@code otherOp}, is apart from its transaction's other appends. */
    TORN_APPENDS,
    /** The list does not start with the key's declared initial elements. */
    LOST_INITIAL,
    /** Neither this list nor the one read at {@code otherOp} is a prefix of the other. */
    INCOMPATIBLE_ORDER,
    /** The row fails the condition of the scan that returned it. */
    STRAY_ROW,
    /** The scan returned the key twice; {@code otherOp} is the row before. */
    DUPLICATE_ROW
  }

  /**
   * Returns whether two reads of a key by one transaction saw different versions, each possible by
   * itself. That breaks read atomic and above. Every other defect breaks read committed too.
   */
  public boolean isNonRepeatable(Recording history) {
    return kind == Kind.INTERNAL && history.isRead(otherOp);
  }
}
