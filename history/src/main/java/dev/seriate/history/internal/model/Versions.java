package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.HashCommon;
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
  private static final int CACHED_VERSIONS = 50_000;

  /** The values other than null and 64-bit integers. */
  private final Names named = new Names();

  /** Two longs a version, side by side to cost one cache miss: key and type, then the value. */
  private long[] entries = new long[32];

  /** Open addressing; a slot holds the hash in its high half and the version plus one below. */
  private long[] slots = new long[32];

  private int size;

  /** Takes what {@link #prefetch} loads, so that the compiler keeps the loads. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  Versions() {}

  int intern(int key, long value) {
    return intern(key, INTEGER, value);
  }

  int intern(int key, String value) {
    return intern(key, NAMED, named.intern(value));
  }

  int intern(int key, Value value) {
    return value instanceof Value.Int number
        ? intern(key, number.value())
        : value instanceof Value.Null ? internNull(key) : intern(key, NAMED, named.intern(value));
  }

  private int intern(int key, int type, long bits) {
    long head = head(key, type);
    int hash = hash(head, bits);
    int mask = slots.length - 1;
    int at = hash & mask;
    for (long slot = slots[at]; slot != 0; slot = slots[at]) {
      int version = (int) slot - 1;
      if ((int) (slot >> 32) == hash
          && entries[2 * version] == head
          && entries[2 * version + 1] == bits) {
        return version;
      }
      at = (at + 1) & mask;
    }
    if (2 * size == entries.length) {
      entries = Arrays.copyOf(entries, 2 * entries.length);
    }
    entries[2 * size] = head;
    entries[2 * size + 1] = bits;
    slots[at] = (long) hash << 32 | ++size;
    if (size > slots.length / 3 * 2) {
      grow();
    }
    return size - 1;
  }

  private static long head(int key, int type) {
    return (long) key << 2 | type;
  }

  private static int hash(long head, long bits) {
    return (int) HashCommon.murmurHash3(bits + head * 0x9E3779B97F4A7C15L);
  }

  /**
   * Loads the memory that interning some integers will need. With no branch in the loop the cache
   * misses overlap; one after another they take half the time of reading a large history.
   */
  void prefetch(int[] keys, long[] values, int count) {
    if (size < CACHED_VERSIONS) {
      return;
    }
    for (int i = 0; i < count; i++) {
      int version = (int) slots[hash(head(keys[i], INTEGER), values[i]) & (slots.length - 1)] - 1;
      prefetched += entries[2 * (version & ~(version >> 31))];
    }
  }

  int internNull(int key) {
    return intern(key, NULL, 0);
  }

  int internAbsence(int key, int index) {
    return intern(key, ABSENCE, index);
  }

  private void grow() {
    long[] larger = new long[2 * slots.length];
    int mask = larger.length - 1;
    for (long slot : slots) {
      if (slot != 0) {
        int at = (int) (slot >> 32) & mask;
        while (larger[at] != 0) {
          at = (at + 1) & mask;
        }
        larger[at] = slot;
      }
    }
    slots = larger;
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
    return (int) (entries[2 * version] >> 2);
  }

  public boolean isNull(int version) {
    return (entries[2 * version] & 3) == NULL;
  }

  boolean isAbsence(int version) {
    return (entries[2 * version] & 3) == ABSENCE;
  }

  int absenceIndex(int version) {
    return isAbsence(version) ? (int) entries[2 * version + 1] : -1;
  }

  /** Returns a version's value; that of one of the {@link Absences} is null. */
  public Value value(int version) {
    long bits = entries[2 * version + 1];
    return switch ((int) entries[2 * version] & 3) {
      case INTEGER -> new Value.Int(bits);
      case NAMED -> named.get((int) bits);
      default -> Value.NULL;
    };
  }
}
