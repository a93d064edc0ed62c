package dev.seriate.history;

/** The outcome of a transaction, as its client saw it. */
public enum Status {
  /** It took effect, and its reads are real. */
  COMMITTED,
  /** It had no effect, and its reads bind nothing. */
  ABORTED,
  /**
   * It took effect whole or not at all. Its reads bind nothing, and neither session nor time forces
   * another transaction after it.
   */
  UNKNOWN
}
