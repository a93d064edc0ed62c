package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import java.util.Arrays;

/**
 * Numbers the distinct pairs of key and value. A read can be served by a write exactly when both
 * have the same version, or the read is of one of the {@link Absences}.
 */
public final class Versions {
  private static final int NULL = 0;
  private static final int INTEGER = 1;
  private static final int NAMED = 2;
  private static final int ABSENCE = 3;

  /** So few versions stay in the processor's cache. */
  private static final int CACHED_VERSIONS = 30_000;

  /** The largest table that an array holds. */
  private static final int MOST_SLOTS = 1 << 29;

  /** The values other than null and 64-bit integers. */
  private final Names named = new Names();

  /** By version: its key and type, and its value or that value's number. */
  private int[] heads = new int[16];

  private long[] bits = new long[16];

  /**
   * Open addressing, in one cache miss: a slot is the head and the version plus one, then the bits.
   */
  private long[] slots = new long[64];

  private int shift = Long.SIZE - 5;
  private int size;

  /** Takes what {@link #prefetch} loads, so that the compiler keeps the loads. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  Versions() {}

  int intern(int key, long value) {
    return find(key << 2 | INTEGER, value);
  }

  int intern(int key, String value) {
    return find(key << 2 | NAMED, named.intern(value));
  }

  int intern(int key, Value value) {
    return value instanceof Value.Int number
        ? intern(key, number.value())
        : value instanceof Value.Null
            ? internNull(key)
            : find(key << 2 | NAMED, named.intern(value));
  }

  int internNull(int key) {
    return find(key << 2 | NULL, 0);
  }

  int internAbsence(int key, int index) {
    return find(key << 2 | ABSENCE, index);
  }

  private int find(int head, long value) {
    long[] table = slots;
    int at = home(head, value);
    for (long slot = table[at]; slot != 0; slot = table[at]) {
      if ((int) (slot >> 32) == head && table[at + 1] == value) {
        return (int) slot - 1;
      }
      at = (at + 2) & (table.length - 1);
    }
    return add(at, head, value);
  }

  private int home(int head, long value) {
    long mixed = (value + head * 0x9E3779B97F4A7C15L) * 0xD6E8FEB86659FD93L;
    return (int) (((mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L) >>> shift) << 1;
  }

  private int add(int at, int head, long value) {
    if (size == heads.length) {
      heads = Arrays.copyOf(heads, size + size / 2);
      bits = Arrays.copyOf(bits, heads.length);
    }
    heads[size] = head;
    bits[size] = value;
    slots[at] = (long) head << 32 | ++size;
    slots[at + 1] = value;
    if (size > slots.length / 8 * 3) {
      grow();
    }
    return size - 1;
  }

  /**
   * Loads the memory that interning some integers will need. With no branch in the loop the cache
   * misses overlap; one after another they take half the time of reading a large history.
   */
  void prefetch(int[] keys, long[] values, int count) {
    if (size < CACHED_VERSIONS) {
      return;
    }
    long[] table = slots;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += table[home(keys[i] << 2 | INTEGER, values[i])];
    }
    prefetched = sum;
  }

  private void grow() {
    if (slots.length == 2 * MOST_SLOTS) {
      throw new OutOfMemoryError("more versions than an array holds");
    }
    long[] old = slots;
    slots = new long[2 * old.length];
    shift--;
    for (int from = 0; from < old.length; from += 2) {
      if (old[from] != 0) {
        move(old[from], old[from + 1]);
      }
    }
  }

  private void move(long slot, long value) {
    int at = home((int) (slot >> 32), value);
    while (slots[at] != 0) {
      at = (at + 2) & (slots.length - 1);
    }
    slots[at] = slot;
    slots[at + 1] = value;
  }

  /** Frees the index once nothing more will be added. */
  void seal() {
    slots = new long[0];
  }

  /** Returns whether any key has this string as a value. */
  public boolean holds(String text) {
    return named.find(new Value.Text(text)) >= 0;
  }

  public int size() {
    return size;
  }

  public int key(int version) {
    return heads[version] >>> 2;
  }

  public boolean isNull(int version) {
    return (heads[version] & 3) == NULL;
  }

  boolean isAbsence(int version) {
    return (heads[version] & 3) == ABSENCE;
  }

  int absenceIndex(int version) {
    return isAbsence(version) ? (int) bits[version] : -1;
  }

  /** Returns a version's value; that of one of the {@link Absences} is null. */
  public Value value(int version) {
    return switch (heads[version] & 3) {
      case INTEGER -> new Value.Int(bits[version]);
      case NAMED -> named.get((int) bits[version]);
      default -> Value.NULL;
    };
  }
}
