package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Checks the reads of lists against the appends and each other, and derives the {@link ListOrders}.
 */
final class ListReads {
  private final HistoryIndex index;
  private final Recording history;
  private final ListValues lists;
  private final boolean[] seen;

  /**
   * For each key, the longest possible list read so far, less its reader's appends; and that read.
   */
  private final int[] longest;

  private final int[] longestOp;

  /** For each key, the last append of a reader that saw its own appends after that list, or -1. */
  private final int[] extensions;

  /** For each key, the first and the last append of the latest transaction that has any. */
  private final int[] firstAppend;

  private final int[] lastAppend;

  /** For each list, whether it is a prefix of its key's longest. */
  private final boolean[] accepted;

  /** For each list, an operation that read exactly it, or -1. */
  private final int[] readAt;

  /** For each element that a read shows, the length of the list that it ends. */
  private final int[] lengths;

  private final BitSet afterOwnAppends = new BitSet();

  /** The prefixes of one read's list that no read has shown before, longest first. */
  private final IntArrayList fresh = new IntArrayList();

  ListReads(HistoryIndex index) {
    this.index = index;
    history = index.history();
    lists = history.lists();
    seen = index.seen;
    longest = new int[history.hasLists() ? history.keys().size() : 0];
    for (int key = 0; key < longest.length; key++) {
      longest[key] = history.initialList(key);
    }
    longestOp = HistoryIndex.filled(longest.length, -1);
    extensions = longestOp.clone();
    firstAppend = longestOp.clone();
    lastAppend = longestOp.clone();
    accepted = new boolean[lists.size()];
    readAt = HistoryIndex.filled(lists.size(), -1);
    lengths = new int[index.previousAppend.length];
  }

  /** Must precede the reads of each transaction. */
  void begin(int t) {
    int first = history.firstOp(t);
    for (int op = history.firstOp(t + 1) - 1; longest.length > 0 && op >= first; op--) {
      if (history.kind(op) == Recording.APPEND) {
        firstAppend[history.key(op)] = op;
        if (index.isLastWrite(op)) {
          lastAppend[history.key(op)] = op;
        }
      }
    }
  }

  /**
   * Returns the version that a read saw before its own appends; or notes a defect and returns -1.
   *
   * @param ownAppend the reader's latest append to the key before the read, or -1
   */
  int resolve(int t, int op, int ownAppend) {
    int key = history.key(op);
    int list = history.value(op);
    for (int own = ownAppend; own >= 0; own = index.previousAppend[history.value(own)]) {
      if (lists.last(list) != history.value(own)) {
        index.defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(own), own));
        return -1;
      }
      list = lists.parent(list);
    }
    boolean initial = list == history.initialList(key);
    Defect defect = initial || accepted[list] ? null : extend(op, list);
    defect = initial || defect != null ? defect : checkVersion(t, op, list);
    if (defect != null) {
      index.defects.add(defect);
      return -1;
    }
    readAt[list] = readAt[list] < 0 ? op : readAt[list];
    if (ownAppend >= 0) {
      afterOwnAppends.set(op);
      if (list == longest[key] && extensions[key] < 0) {
        extensions[key] = lastAppend[key];
        longestOp[key] = op;
      }
    }
    return initial ? history.initialVersion(key) : lists.last(list);
  }

  /**
   * Checks that a list holds nothing of its reader's, and ends with a transaction's last append.
   */
  private @Nullable Defect checkVersion(int t, int op, int list) {
    int last = lists.last(list);
    int append = index.someWrite[last];
    int own = firstAppend[history.key(op)];
    if (append >= history.firstOp(t) && append < history.firstOp(t + 1)) {
      return new Defect(Defect.Kind.FUTURE, op, last, append);
    } else if (own >= history.firstOp(t)
        && seen[history.value(own)]
        && lengths[history.value(own)] <= lists.length(list)) {
      return own < op
          ? new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, history.value(own), -1)
          : new Defect(Defect.Kind.FUTURE, op, history.value(own), own);
    }
    return index.soleWriter[last] == HistoryIndex.NONE
        ? new Defect(Defect.Kind.INTERMEDIATE, op, last, append)
        : null;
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
    extensions[key] = -1;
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
        || (index.soleWriter[element] == HistoryIndex.NONE
            && index.isAborted(history.owner(append)))) {
      if (repeated(list) == element) {
        return new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, element, -1);
      }
      return new Defect(
          append < 0 ? Defect.Kind.UNWRITTEN : Defect.Kind.ABORTED, op, element, append);
    }
    int before = lists.parent(list) == initial ? -1 : lists.last(lists.parent(list));
    boolean unfinished = before >= 0 && index.soleWriter[before] == HistoryIndex.NONE;
    int previous = index.previousAppend[element];
    if ((previous < 0 ? -1 : history.value(previous)) == (unfinished ? before : -1)) {
      return null;
    } else if (repeated(list) == element) {
      return new Defect(Defect.Kind.DUPLICATE_ELEMENT, op, element, -1);
    }
    int torn = previous >= 0 ? element : before;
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

  /** Returns the orders, once every read is resolved. */
  ListOrders orders() {
    int[] starts = new int[history.keys().size() + 1];
    int[] versions = new int[Math.min(index.appendCount, index.lastWriteCount)];
    int[] witnesses = new int[versions.length];
    for (int key = 0; key < longest.length; key++) {
      starts[key + 1] = addOrder(key, starts[key], versions, witnesses);
    }
    return new ListOrders(
        index, new Groups(starts, versions), witnesses, longestOp, afterOwnAppends);
  }

  /** Fills the places of one key, and returns the place after them. */
  private int addOrder(int key, int start, int[] versions, int[] witnesses) {
    int place = start;
    if (extensions[key] >= 0) {
      versions[place] = history.value(extensions[key]);
      witnesses[place++] = -1;
    }
    int witness = -1;
    for (int list = longest[key]; list != history.initialList(key); list = lists.parent(list)) {
      witness = readAt[list] >= 0 ? readAt[list] : witness;
      if (index.soleWriter[lists.last(list)] != HistoryIndex.NONE) {
        versions[place] = lists.last(list);
        witnesses[place++] = witness;
      }
    }
    IntArrays.reverse(versions, start, place);
    IntArrays.reverse(witnesses, start, place);
    return place;
  }
}
