package dev.seriate.history.internal.model;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Ints grouped under dense keys, in two flat arrays: group g is the items from {@code starts[g]} up
 * to {@code starts[g + 1]}.
 */
public record Groups(int[] starts, int[] items) {
  /** With more, a radix sort is faster than inserting. */
  private static final long MOVES_PER_ITEM = 32;

  /** Groups the indexes below {@code count} by {@code groupOf[index]}, stably; -1 is left out. */
  public static Groups ofIndexes(int groups, int[] groupOf, int count) {
    return of(groups, groupOf, null, count);
  }

  /** Groups the first {@code count} values by {@code groupOf[index]}, stably; -1 is left out. */
  public static Groups of(int groups, int[] groupOf, int @Nullable [] values, int count) {
    int[] starts = new int[groups + 1];
    for (int i = 0; i < count; i++) {
      if (groupOf[i] >= 0) {
        starts[groupOf[i]]++;
      }
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] items = new int[starts[groups]];
    for (int i = count - 1; i >= 0; i--) {
      if (groupOf[i] >= 0) {
        items[--starts[groupOf[i]]] = values == null ? i : values[i];
      }
    }
    return new Groups(starts, items);
  }

  /** Returns the last index of a sorted array whose value is at most {@code value}, or -1. */
  public static int lastAtMost(int[] sorted, int value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  public int start(int group) {
    return starts[group];
  }

  public int end(int group) {
    return starts[group + 1];
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  public int item(int index) {
    return items[index];
  }

  /** Returns a copy of one group. */
  public int[] get(int group) {
    return Arrays.copyOfRange(items, starts[group], starts[group + 1]);
  }

  /** Returns the indexes of an array by increasing value; ties keep their order. */
  public static int[] sortedBy(long[] values) {
    int[] indexes = new int[values.length];
    // Times are mostly recorded nearly in order, and then inserting is several times as fast.
    long moves = 0;
    for (int i = 0; i < values.length; i++) {
      int at = i;
      for (;
          at > 0 && moves < MOVES_PER_ITEM * i && values[indexes[at - 1]] > values[i];
          at--, moves++) {
        indexes[at] = indexes[at - 1];
      }
      indexes[at] = i;
      if (at > 0 && values[indexes[at - 1]] > values[i]) {
        Arrays.setAll(indexes, index -> index);
        LongArrays.radixSortIndirect(indexes, values, true);
        break;
      }
    }
    return indexes;
  }
}
