package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.solver.internal.proof.Part;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Tells the anomalies that have a name of their own from a mere internal inconsistency. */
final class DefectNames {
  private DefectNames() {}

  static Anomaly of(Recording core, Defect defect) {
    Defect.Kind kind = defect.kind();
    int read = defect.op();
    int other = defect.otherOp();
    boolean internal = kind == Defect.Kind.INTERNAL;
    if ((internal || kind == Defect.Kind.TORN_APPENDS)
        && !core.isMissed(read)
        && showsOwnFuture(core, read)) {
      return Anomaly.of(Defect.Kind.FUTURE);
    } else if (kind == Defect.Kind.UNWRITTEN && core.isMissed(read)) {
      return new Anomaly("missing row", null);
    } else if (!internal || !core.isRead(other)) {
      return Anomaly.of(kind);
    } else if (core.kind(read) == Recording.READ_LIST) {
      return ofLists(core, other, read);
    }
    Reads reads = new Reads(core);
    if (!reads.isExternal(read)
        || reads.sources(read).isEmpty()
        || reads.sources(other).isEmpty()) {
      return Anomaly.of(kind);
    }
    if (core.isMissed(other)) {
      return new Anomaly(ScanNames.ofMiss(core, other, read), Adya.G_SINGLE.text());
    }
    boolean cameOrWent =
        core.isMissed(read)
            || ((core.isScanned(read) || core.isScanned(other))
                && (core.versions().isNull(core.value(read))
                    || core.versions().isNull(core.value(other))));
    return cameOrWent
        ? new Anomaly(ScanNames.PHANTOM, Adya.G_SINGLE.text())
        : WeakNames.NON_REPEATABLE;
  }

  /** Returns whether a read shows a value that nobody wrote but its own transaction, later. */
  private static boolean showsOwnFuture(Recording core, int read) {
    BitSet reads = new BitSet();
    reads.set(read);
    BitSet shown = Part.shown(core, reads);
    shown.clear(core.initialVersion(core.key(read)));
    int end = core.firstOp(core.owner(read) + 1);
    for (int op = 0; op < core.opCount(); op++) {
      if (!core.isRead(op) && (op < read || op >= end)) {
        shown.clear(core.value(op));
      }
    }
    return IntStream.range(read, end).anyMatch(op -> !core.isRead(op) && shown.get(core.value(op)));
  }

  /**
   * Another's append between a read and the reader's own append is what a lost update is to a list.
   */
  private static Anomaly ofLists(Recording core, int first, int second) {
    int[] earlier = core.lists().elements(core.value(first));
    int[] later = core.lists().elements(core.value(second));
    long own = appends(core, first, second);

    boolean grew =
        later.length - own > earlier.length && Arrays.mismatch(earlier, later) == earlier.length;
    return own > 0 && grew ? new Anomaly("lost update", "G-single") : WeakNames.NON_REPEATABLE;
  }

  /** Counts the appends, from one operation on, to the key of a later read. */
  private static long appends(Recording core, int from, int read) {
    return IntStream.range(from, read)
        .filter(op -> !core.isRead(op) && core.key(op) == core.key(read))
        .count();
  }
}
