package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Who wrote each version, and which writes other transactions could see. */
final class WriteIndex {
  static final int NOBODY = -1;
  static final int SEVERAL = -2;

  /** For each version, the one transaction that leaves it visible, or NOBODY, or SEVERAL. */
  final int[] visibleWriter;

  /** For each version, a write of it, if possible one that was not aborted; or -1. */
  final int[] someWrite;

  /** For each operation, whether it is a last write to a key by a transaction not aborted. */
  final boolean[] visible;

  int visibleCount;
  int readCount;
  int appendCount;

  /** The outcomes, with the unknown ones that are ruled out as aborted. */
  private final Status[] statuses;

  WriteIndex(Recording history, @Nullable BitSet tookEffect) {
    statuses = new Status[history.size()];
    for (int t = 0; t < statuses.length; t++) {
      boolean ruledOut =
          tookEffect != null && history.status(t) == Status.UNKNOWN && !tookEffect.get(t);
      statuses[t] = ruledOut ? Status.ABORTED : history.status(t);
    }
    visibleWriter = new int[history.versions().size()];
    someWrite = new int[visibleWriter.length];
    visible = new boolean[history.opCount()];
    Arrays.fill(visibleWriter, NOBODY);
    Arrays.fill(someWrite, -1);
    int[] lastWriter = new int[history.keys().size()];
    Arrays.fill(lastWriter, NOBODY);
    for (int t = 0; t < history.size(); t++) {
      add(history, t, lastWriter);
    }
  }

  private void add(Recording history, int t, int[] lastWriter) {
    boolean aborted = status(t) == Status.ABORTED;
    for (int op = history.firstOp(t + 1) - 1; op >= history.firstOp(t); op--) {
      if (history.isRead(op)) {
        readCount++;
        continue;
      }
      int version = history.value(op);
      appendCount += history.kind(op) == Recording.APPEND ? 1 : 0;
      if (!aborted && lastWriter[history.key(op)] != t) {
        lastWriter[history.key(op)] = t;
        visible[op] = true;
        visibleCount++;
        visibleWriter[version] = visibleWriter[version] == NOBODY ? t : SEVERAL;
      }
      if (!aborted || someWrite[version] < 0) {
        someWrite[version] = op;
      }
    }
  }

  boolean isLeftByOther(int version, int t) {
    return visibleWriter[version] != NOBODY && visibleWriter[version] != t;
  }

  /** Returns a write of any of some versions, if possible one that was not aborted; or -1. */
  int likeliestWrite(int[] versions, Recording history) {
    int best = -1;
    for (int version : versions) {
      int write = someWrite[version];
      best =
          write >= 0 && (best < 0 || status(history.owner(write)) != Status.ABORTED) ? write : best;
    }
    return best;
  }

  Status status(int t) {
    return statuses[t];
  }
}
