package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The operations of a record, held back until it is known to be whole. */
final class PendingOps {
  private static final int UNNUMBERED = -1;

  private final IntArrayList triples = new IntArrayList();

  /** The keys and integers that get their versions only at the end, all together. */
  private final IntArrayList keys = new IntArrayList();

  private final LongArrayList integers = new LongArrayList();

  /** Adds an operation on a version or a list. */
  void add(byte kind, int key, int value) {
    triples.add(kind);
    triples.add(key);
    triples.add(value);
  }

  void addInteger(byte kind, int key, long integer) {
    add(kind, key, UNNUMBERED);
    keys.add(key);
    integers.add(integer);
  }

  /** Adds them to the builder's open transaction, and forgets them. */
  void flush(RecordingBuilder builder) {
    builder.prefetch(keys.elements(), integers.elements(), keys.size());
    int[] items = triples.elements();
    for (int i = 0, next = 0; i < triples.size(); i += 3) {
      int key = items[i + 1];
      int value =
          items[i + 2] == UNNUMBERED
              ? builder.version(key, integers.getLong(next++))
              : items[i + 2];
      builder.add((byte) items[i], key, value);
    }
    clear();
  }

  void clear() {
    triples.clear();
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
