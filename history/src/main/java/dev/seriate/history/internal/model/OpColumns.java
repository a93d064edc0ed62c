package dev.seriate.history.internal.model;

import java.util.Arrays;

/** A growing list of operations: the kind, the key, and the version or list of each. */
public final class OpColumns {
  /** Room beyond an estimate, since growing past it would copy everything. */
  private static final double SLACK = 1.05;

  private static final int MOST = Integer.MAX_VALUE - 8;

  byte[] kinds = new byte[64];
  int[] keys = new int[64];
  int[] values = new int[64];
  int size;

  public int size() {
    return size;
  }

  public void add(byte kind, int key, int value) {
    if (size == kinds.length) {
      grow(size + 1L);
    }
    kinds[size] = kind;
    keys[size] = key;
    values[size++] = value;
  }

  public void setValue(int op, int value) {
    values[op] = value;
  }

  /** Uses another list's arrays, unless it has operations of its own. */
  void share(OpColumns other) {
    if (size == 0) {
      kinds = other.kinds;
      keys = other.keys;
      values = other.values;
    }
  }

  void addAll(OpColumns other, int from, int to) {
    if (to - from > kinds.length - size) {
      grow((long) size + to - from);
    }
    System.arraycopy(other.kinds, from, kinds, size, to - from);
    System.arraycopy(other.keys, from, keys, size, to - from);
    System.arraycopy(other.values, from, values, size, to - from);
    size += to - from;
  }

  /** Makes room for about so many times the present number. */
  public void expect(double factor) {
    // An estimate must not be what fills the heap.
    reserve(
        (int)
            Math.min(
                size * factor * SLACK,
                Math.min(MOST, (double) Runtime.getRuntime().maxMemory() / 32)));
  }

  private void grow(long needed) {
    if (needed > MOST) {
      throw new OutOfMemoryError("more operations than an array holds");
    }
    reserve((int) Math.min(MOST, Math.max(needed, size + size / 2L)));
  }

  void reserve(int capacity) {
    if (capacity > kinds.length) {
      kinds = Arrays.copyOf(kinds, capacity);
      keys = Arrays.copyOf(keys, capacity);
      values = Arrays.copyOf(values, capacity);
    }
  }
}
