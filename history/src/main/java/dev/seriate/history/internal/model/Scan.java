package dev.seriate.history.internal.model;

/**
 * A scan, as a run of a {@link Recording}'s reads: its rows, and then the keys that it missed.
 *
 * @param rows how many rows were recorded
 * @param asked the query's own condition
 * @param onlyKey the key to which a copy has narrowed it, or -1
 * @param atOnce whether it is a further part of the scan before it
 */
public record Scan(
    int transaction, int firstOp, int endOp, int rows, Filter asked, int onlyKey, boolean atOnce) {
  Scan over(int first, int end) {
    return new Scan(transaction, first, end, rows, asked, onlyKey, atOnce);
  }

  Scan asking(Filter filter) {
    return new Scan(transaction, firstOp, endOp, rows, filter, onlyKey, atOnce);
  }

  Scan withRow() {
    return new Scan(transaction, firstOp, endOp + 1, rows + 1, asked, onlyKey, atOnce);
  }

  /** Returns the condition that the scan stands for in its history. */
  public Filter filter(Names keys) {
    return onlyKey < 0 ? asked : asked.withKeys(new Range(keys.get(onlyKey), keys.get(onlyKey)));
  }
}
