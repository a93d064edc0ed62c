package dev.seriate.workloads.internal;

/**
 * The shape of random transactions.
 *
 * @param size operations in a transaction
 * @param readShare the share of operations that read
 * @param skew the Zipf exponent of the choice of key; 0 is uniform
 */
public record Shape(int sessions, int keys, int size, double readShare, double skew) {
  /** Refuses values out of range, with a message that starts with the name of the setting. */
  public Shape {
    require(
        sessions >= 1 && sessions <= 10_000, "sessions: expected 1 to 10000, found " + sessions);
    require(keys >= 1 && keys <= 10_000_000, "keys: expected 1 to 10000000, found " + keys);
    require(size >= 1 && size <= 10_000, "size: expected 1 to 10000, found " + size);
    require(readShare >= 0 && readShare <= 1, "read-share: expected 0 to 1, found " + readShare);
    require(skew >= 0 && skew <= 10, "skew: expected 0 to 10, found " + skew);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
