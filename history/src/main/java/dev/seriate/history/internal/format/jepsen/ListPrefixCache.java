package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import org.jspecify.annotations.Nullable;

/** Caches the last list read from each key, since the next read mostly has it as a prefix. */
final class ListPrefixCache {
  private static final int SLOTS = 1024;

  private final RecordingBuilder builder;
  private final @Nullable Read[] reads = new Read[SLOTS];

  /** A key's elements, and the list that each of them ends. */
  private static final class Read {
    int key;
    int length;
    long[] elements = new long[0];
    int[] lists = new int[0];
  }

  ListPrefixCache(RecordingBuilder builder) {
    this.builder = builder;
  }

  /** Returns the list of some integers. */
  int list(int key, long[] items, int from, int to) {
    Read read = reads[key % SLOTS];
    if (read == null) {
      read = new Read();
      reads[key % SLOTS] = read;
    }
    int length = to - from;
    int shared = 0;
    for (int known = read.key == key ? Math.min(length, read.length) : 0;
        shared < known && read.elements[shared] == items[from + shared]; ) {
      shared++;
    }
    if (shared < length) {
      read.key = key;
      read.length = length;
      read.elements = LongArrays.grow(read.elements, length);
      read.lists = IntArrays.grow(read.lists, length);
    }
    for (int i = shared; i < length; i++) {
      read.elements[i] = items[from + i];
      read.lists[i] =
          builder.list(
              i == 0 ? ListValues.EMPTY : read.lists[i - 1], builder.version(key, items[from + i]));
    }
    return length == 0 ? ListValues.EMPTY : read.lists[length - 1];
  }
}
