package dev.seriate.history.internal.model;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The starts, or the ends, of the transactions that have one. Written only while a history is
 * built.
 */
final class Stamps {
  /** What stands for a missing time: the least long for a start, the greatest for an end. */
  private final long missing;

  private final BitSet present = new BitSet();
  private long[] longs = new long[0];

  /** The times that are no 64-bit integers. */
  private @Nullable Time[] others = new Time[0];

  Stamps(long missing) {
    this.missing = missing;
  }

  void set(int t, long time) {
    if (t >= longs.length) {
      int filled = longs.length;
      longs = LongArrays.grow(longs, t + 16);
      Arrays.fill(longs, filled, longs.length, missing);
    }
    if (t < others.length) {
      others[t] = null;
    }
    longs[t] = time;
    present.set(t);
  }

  void set(int t, Time time) {
    set(t, time.isLong() ? time.number().longValue() : missing);
    if (!time.isLong()) {
      others = t < others.length ? others : Arrays.copyOf(others, longs.length);
      others[t] = time;
    }
  }

  void copy(Stamps from, int source, int t) {
    Time other = source < from.others.length ? from.others[source] : null;
    if (other != null) {
      set(t, other);
    } else if (from.has(source)) {
      set(t, from.longs[source]);
    }
  }

  boolean has(int t) {
    return present.get(t);
  }

  boolean isEmpty() {
    return present.isEmpty();
  }

  boolean allLongs() {
    return others.length == 0;
  }

  /** Returns a time if {@link #allLongs}. */
  long getLong(int t) {
    return t < longs.length ? longs[t] : missing;
  }

  @Nullable Time get(int t) {
    return t < others.length && others[t] != null ? others[t] : has(t) ? Time.of(longs[t]) : null;
  }
}
