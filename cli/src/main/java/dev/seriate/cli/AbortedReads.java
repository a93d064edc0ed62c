package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;

/** Finds reads of aborted transactions that would be violations in committed ones. */
final class AbortedReads {
  /** Of a writer that was seen, such as one that loads a table, only so many operations count. */
  private static final int MOST_OPS = 64;

  private final Recording history;
  private final boolean repeatable;

  /**
   * By version, 1 + the one transaction that may have committed it, 0 for none, or -1 for several.
   */
  private final int[] writers;

  private AbortedReads(Recording history, Isolation isolation) {
    this.history = history;
    repeatable = isolation.includes(Isolation.READ_ATOMIC);
    writers = new int[history.versions().size()];
    int[] lastWriter = new int[history.keys().size()];
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t + 1) - 1;
          history.status(t) != Status.ABORTED && op >= history.firstOp(t);
          op--) {
        if (!history.isRead(op)
            && (lastWriter[history.key(op)] != t + 1 || history.kind(op) == Recording.APPEND)) {
          lastWriter[history.key(op)] = t + 1;
          writers[history.value(op)] = writers[history.value(op)] == 0 ? t + 1 : -1;
        }
      }
    }
  }

  /** Returns a note on such reads, or null if none is apparent. */
  static @Nullable String note(Recording history, Isolation isolation) {
    AbortedReads reads = null;
    for (int t = 0; t < history.size(); t++) {
      if (history.status(t) == Status.ABORTED && hasRead(history, t)) {
        reads = reads == null ? new AbortedReads(history, isolation) : reads;
        int key = reads.oddKey(t);
        if (key >= 0) {
          return "The reads of aborted transactions were not checked, and some are odd, such as what "
              + Literals.mention(history.id(t))
              + " read of "
              + Literals.spell(history.keys().get(key))
              + ". They bind only in a transaction that commits.";
        }
      }
    }
    return null;
  }

  private static boolean hasRead(Recording history, int t) {
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (history.isRead(op)) {
        return true;
      }
    }
    return false;
  }

  /** Returns a key of which a transaction read something odd, or -1. */
  private int oddKey(int t) {
    Int2IntMap written = new Int2IntOpenHashMap();
    Int2IntMap read = new Int2IntOpenHashMap();
    IntSet own = new IntOpenHashSet();
    IntSet shown = new IntOpenHashSet();
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      int key = history.key(op);
      int value = history.value(op);
      if (!history.isRead(op)) {
        written.put(key, value);
        own.add(value);
        continue;
      } else if (history.isMissed(op) || history.isSwap(op)) {
        // What a failed swap compared with is nothing that it saw.
        continue;
      }
      boolean isList = history.kind(op) == Recording.READ_LIST;
      int[] versions = isList ? history.lists().elements(value) : new int[] {value};
      boolean odd =
          written.containsKey(key)
              ? versions.length == 0 || versions[versions.length - 1] != written.get(key)
              : repeatable && read.getOrDefault(key, value) != value;
      int initial =
          isList
              ? history.lists().elements(history.initialList(key)).length
              : value == history.initialVersion(key) ? 1 : 0;
      for (int i = initial; i < versions.length; i++) {
        if (!own.contains(versions[i])) {
          odd |= writers[versions[i]] == 0;
          shown.add(writers[versions[i]]);
        }
      }
      if (odd) {
        return key;
      } else if (!written.containsKey(key)) {
        read.put(key, value);
      }
    }
    return repeatable ? fractured(shown, read) : -1;
  }

  /** Returns a key that was read as it started, though a writer that was seen had changed it. */
  private int fractured(IntSet shown, Int2IntMap read) {
    for (int writer : shown.toIntArray()) {
      int first = writer <= 0 ? 0 : history.firstOp(writer - 1);
      int end = writer <= 0 ? 0 : Math.min(history.firstOp(writer), first + MOST_OPS);
      for (int op = first; op < end; op++) {
        int key = history.key(op);
        if (!history.isRead(op)
            && read.containsKey(key)
            && (history.isList(key)
                ? read.get(key) == history.initialList(key)
                : read.get(key) == history.initialVersion(key) && writers[read.get(key)] == 0)) {
          return key;
        }
      }
    }
    return -1;
  }
}
