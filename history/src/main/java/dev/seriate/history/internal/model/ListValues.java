package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/**
 * Numbers lists of versions as the nodes of a trie. Reads of a list mostly repeat each other's
 * prefixes, so a read costs one int however long it is.
 */
public final class ListValues {
  public static final int EMPTY = 0;

  private final IntArrayList parents = IntArrayList.of(-1);
  private final IntArrayList lasts = IntArrayList.of(-1);
  private final IntArrayList lengths = IntArrayList.of(0);

  /** The first list seen to end in each version: the only one, unless reads disagree. */
  private final IntArrayList byLast = new IntArrayList();

  private final Long2IntOpenHashMap others = new Long2IntOpenHashMap();

  ListValues() {}

  int intern(int list, int version) {
    int known = find(list, version);
    if (known >= 0) {
      return known;
    }
    int fresh = parents.size();
    parents.add(list);
    lasts.add(version);
    lengths.add(length(list) + 1);
    while (byLast.size() <= version) {
      byLast.add(EMPTY);
    }
    if (byLast.getInt(version) == EMPTY) {
      byLast.set(version, fresh);
    } else {
      others.put((long) list << 32 | version, fresh);
    }
    return fresh;
  }

  /** Returns the list with one more element, or -1 if the history holds none that starts so. */
  public int find(int list, int version) {
    if (list < 0 || version >= byLast.size() || byLast.getInt(version) == EMPTY) {
      return -1;
    }
    int first = byLast.getInt(version);
    return parent(first) == list ? first : others.getOrDefault((long) list << 32 | version, -1);
  }

  public int size() {
    return parents.size();
  }

  /** Returns the list without its last element. */
  public int parent(int list) {
    return parents.getInt(list);
  }

  /** Returns the version of the last element. */
  public int last(int list) {
    return lasts.getInt(list);
  }

  public int length(int list) {
    return lengths.getInt(list);
  }

  /** Returns the versions of the elements, first to last. */
  public int[] elements(int list) {
    int[] elements = new int[length(list)];
    for (int at = list; at != EMPTY; at = parent(at)) {
      elements[length(at) - 1] = last(at);
    }
    return elements;
  }

  Value value(int list, Versions versions) {
    return new Value.Items(Arrays.stream(elements(list)).mapToObj(versions::value).toList());
  }
}
