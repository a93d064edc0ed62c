package dev.seriate.history.internal.model;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Ints grouped under dense keys, in two flat arrays: group g is the items from {@code starts[g]} up
 * to {@code starts[g + 1]}.
 */
public record Groups(int[] starts, int[] items) {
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
    Arrays.setAll(indexes, i -> i);
    LongArrays.radixSortIndirect(indexes, values, true);
    return indexes;
  }
}
