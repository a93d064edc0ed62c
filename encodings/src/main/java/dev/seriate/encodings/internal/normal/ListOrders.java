package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks the external reads of lists, and derives from them a prefix of each version order. */
final class ListOrders {
  private final Recording history;
  private final ListValues lists;
  private final WriteIndex index;
  private final boolean[] seen;
  private final List<Defect> defects;

  /** For each key, the longest sound list read so far, and the operation that read it. */
  private final int[] longest;

  private final int[] longestOp;

  /** For each list, whether it is a prefix of its key's longest. */
  private final boolean[] accepted;

  /** For each list, an operation that read exactly it, or -1. */
  private final int[] readAt;

  /** For each appender's last element: a shortest read that shows it, and the version before. */
  private final int[] witnesses;

  private final int[] predecessors;

  /** For each element, the same transaction's previous append to the key, or -1. */
  private final int[] previousAppend;

  /** For each element that a read shows, the length of the list that it ends. */
  private final int[] lengths;

  /** The prefixes of one read's list that no read has shown before, longest first. */
  private final IntArrayList fresh = new IntArrayList();

  ListOrders(Recording history, WriteIndex index, boolean[] seen, List<Defect> defects) {
    this.history = history;
    this.index = index;
    this.seen = seen;
    this.defects = defects;
    lists = history.lists();
    longest = new int[history.keys().size()];
    longestOp = new int[longest.length];
    accepted = new boolean[lists.size()];
    readAt = filled(lists.size());
    int versions = index.appendCount > 0 ? history.versions().size() : 0;
    witnesses = filled(versions);
    predecessors = new int[versions];
    previousAppend = filled(versions);
    lengths = new int[versions];
    Arrays.setAll(longest, history::initialList);
    int[] lastAppend = filled(longest.length);
    for (int t = 0; versions > 0 && t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (history.kind(op) == Recording.APPEND && index.status(t) != Status.ABORTED) {
          int before = lastAppend[history.key(op)];
          previousAppend[history.value(op)] =
              before >= history.firstOp(t) ? history.value(before) : -1;
          lastAppend[history.key(op)] = op;
        }
      }
    }
  }

  private static int[] filled(int size) {
    int[] array = new int[size];
    Arrays.fill(array, -1);
    return array;
  }

  /**
   * Takes the part of a read that other transactions wrote. Returns its version, or -1.
   *
   * @param own the reader's first append to the key, before or after the read, or -1
   */
  int observe(int t, int op, int list, int own) {
    int key = history.key(op);
    if (list == history.initialList(key)) {
      return history.initialVersion(key);
    }
    Defect defect = accepted[list] ? null : extend(op, list);
    if (defect == null) {
      int last = lists.last(list);
      if (index.someWrite[last] >= history.firstOp(t)
          && index.someWrite[last] < history.firstOp(t + 1)) {
        defect = new Defect(Defect.Kind.FUTURE, op, last, index.someWrite[last]);
      } else if (own >= 0
          && seen[history.value(own)]
          && lengths[history.value(own)] <= lists.length(list)) {
        defect =
            own < op
                ? new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, history.value(own), -1)
                : new Defect(Defect.Kind.FUTURE, op, history.value(own), own);
      } else if (index.visibleWriter[last] == WriteIndex.NOBODY) {
        defect = new Defect(Defect.Kind.INTERMEDIATE, op, last, index.someWrite[last]);
      } else {
        readAt[list] = readAt[list] < 0 ? op : readAt[list];
        return last;
      }
    }
    defects.add(defect);
    return -1;
  }

  /** Makes a list its key's longest, checking only the elements that are new. */
  private @Nullable Defect extend(int op, int list) {
    int key = history.key(op);
    int initial = history.initialList(key);
    fresh.clear();
    int base = list;
    for (;
        !accepted[base] && lists.length(base) > lists.length(initial);
        base = lists.parent(base)) {
      fresh.add(base);
    }
    if (!accepted[base] && base != initial) {
      return new Defect(Defect.Kind.LOST_INITIAL, op, -1, -1);
    }
    for (int i = fresh.size() - 1; i >= 0; i--) {
      Defect defect = checkLast(op, fresh.getInt(i), initial);
      if (defect != null) {
        return defect;
      }
    }
    if (base != longest[key] || !markFresh()) {
      int twice = repeated(list);
      return twice >= 0
          ? new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, twice, -1)
          : new Defect(
              Defect.Kind.INCOMPATIBLE_ORDER, op, lists.last(fresh.topInt()), longestOp[key]);
    }
    for (int i = 0; i < fresh.size(); i++) {
      accepted[fresh.getInt(i)] = true;
      lengths[lists.last(fresh.getInt(i))] = lists.length(fresh.getInt(i));
    }
    longest[key] = list;
    longestOp[key] = op;
    return null;
  }

  /** Marks the fresh elements as seen; or none of them, if one would then be seen twice. */
  private boolean markFresh() {
    for (int i = 0; i < fresh.size(); i++) {
      if (seen[lists.last(fresh.getInt(i))]) {
        for (int marked = 0; marked < i; marked++) {
          seen[lists.last(fresh.getInt(marked))] = false;
        }
        return false;
      }
      seen[lists.last(fresh.getInt(i))] = true;
    }
    return true;
  }

  /** Checks that a list's last element was appended, and can stand after the one before it. */
  private @Nullable Defect checkLast(int op, int list, int initial) {
    int element = lists.last(list);
    int append = index.someWrite[element];
    if (append < 0
        || (index.visibleWriter[element] == WriteIndex.NOBODY
            && index.status(history.owner(append)) == Status.ABORTED)) {
      if (repeated(list) == element) {
        return new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, element, -1);
      }
      return new Defect(
          append < 0 ? Defect.Kind.UNWRITTEN : Defect.Kind.ABORTED, op, element, append);
    }
    int before = lists.parent(list) == initial ? -1 : lists.last(lists.parent(list));
    boolean unfinished = before >= 0 && index.visibleWriter[before] == WriteIndex.NOBODY;
    if (previousAppend[element] == (unfinished ? before : -1)) {
      return null;
    } else if (repeated(list) == element) {
      return new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, element, -1);
    }
    int torn = previousAppend[element] >= 0 ? element : before;
    return new Defect(Defect.Kind.TORN_APPENDS, op, torn, index.someWrite[torn]);
  }

  private int repeated(int list) {
    IntSet met = new IntOpenHashSet();
    for (int element : lists.elements(list)) {
      if (!met.add(element)) {
        return element;
      }
    }
    return -1;
  }

  /** Links each appender to the one before it, once every read has been observed. */
  void finish() {
    for (int key = 0; witnesses.length > 0 && key < longest.length; key++) {
      int witness = -1;
      int later = -1;
      for (int list = longest[key]; list != history.initialList(key); list = lists.parent(list)) {
        witness = readAt[list] >= 0 ? readAt[list] : witness;
        int element = lists.last(list);
        if (index.visibleWriter[element] != WriteIndex.NOBODY) {
          witnesses[element] = witness;
          predecessors[element] = history.initialVersion(key);
          if (later >= 0) {
            predecessors[later] = element;
          }
          later = element;
        }
      }
    }
  }

  /** Returns a shortest read that shows an appender's last element, or -1. */
  int witness(int version) {
    return witnesses[version];
  }

  /** Returns the version that the appender of a witnessed element extended. */
  int predecessor(int version) {
    return predecessors[version];
  }
}
