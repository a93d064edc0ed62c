package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.internal.Recording;
import dev.seriate.history.internal.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The operations of a record, held back until it is known to be whole. */
final class PendingOps {
  private static final int UNNUMBERED = -1;

  /**
   * Kinds and values in pairs. An integer gets its version only at the end, with all the others.
   */
  private final IntArrayList pairs = new IntArrayList();

  private final IntArrayList keys = new IntArrayList();
  private final LongArrayList integers = new LongArrayList();

  /** Adds an operation on a version or a list. */
  void add(byte kind, int key, int value) {
    add(kind, key, value, 0);
  }

  private void add(byte kind, int key, int value, long integer) {
    pairs.add(kind);
    pairs.add(value);
    keys.add(key);
    integers.add(integer);
  }

  void addInteger(byte kind, int key, long integer) {
    add(kind, key, UNNUMBERED, integer);
  }

  /** Adds them to the builder's open transaction, and forgets them. */
  void flush(RecordingBuilder builder) {
    int[] items = pairs.elements();
    int[] key = keys.elements();
    long[] integer = integers.elements();
    builder.prefetch(key, integer, keys.size());
    for (int i = 0; i < keys.size(); i++) {
      int value = items[2 * i + 1];
      builder.add(
          (byte) items[2 * i],
          key[i],
          value == UNNUMBERED ? builder.version(key[i], integer[i]) : value);
    }
    clear();
  }

  void clear() {
    pairs.clear();
    keys.clear();
    integers.clear();
  }

  /** Returns the kind of operation that a word names in any letter case, or -1. */
  static byte kind(String word) {
    return switch (word.length() == 1 && word.charAt(0) >= 'a'
        ? word
        : word.strip().toLowerCase(Locale.ROOT)) {
      case "r", "read" -> Recording.READ;
      case "w", "write" -> Recording.WRITE;
      case "append" -> Recording.APPEND;
      default -> -1;
    };
  }

  /** Returns the outcome that a word names in any letter case. */
  static @Nullable Status status(String word) {
    return switch (word.strip().toLowerCase(Locale.ROOT)) {
      case "committed" -> Status.COMMITTED;
      case "aborted" -> Status.ABORTED;
      case "unknown" -> Status.UNKNOWN;
      default -> null;
    };
  }
}
