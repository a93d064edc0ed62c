package dev.seriate.encodings.internal.normal;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reduces a recording to its {@link NormalForm}, noting the defects on the way. */
final class Normalizer {
  private final Recording history;
  private final boolean keepUnseen;
  private final WriteIndex index;
  private final ListOrders listOrders;
  private final List<Defect> defects = new ArrayList<>();

  /** For each operation, the version that it reads from another transaction, or -1. */
  private final int[] external;

  /** For each version, whether a committed read shows it. */
  private final boolean[] seen;

  /** For each key, the latest operation on it so far. */
  private final int[] lastOp;

  /** For each key, the first append to it by the latest transaction that has one. */
  private final int[] firstAppend;

  /**
   * For each operation on a list, the transaction's previous operation on that key, or -1. The
   * reads of absences are chained likewise.
   */
  private final int[] previous;

  /** For each key, the latest read of one of its absences that is external so far. */
  private final int[] lastAbsence;

  private final ShadowKeys shadows;

  Normalizer(Recording history, ShadowKeys shadows, @Nullable BitSet tookEffect) {
    this.history = history;
    keepUnseen = tookEffect != null;
    index = new WriteIndex(history, tookEffect);
    seen = new boolean[history.versions().size()];
    listOrders = new ListOrders(history, index, seen, defects);
    external = new int[history.opCount()];
    lastOp = new int[history.keys().size()];
    previous =
        new int
            [index.appendCount > 0 || history.lists().size() > 1 || history.absences().size() > 0
                ? history.opCount()
                : 0];
    Arrays.fill(external, -1);
    Arrays.fill(lastOp, -1);
    firstAppend = lastOp.clone();
    lastAbsence = lastOp.clone();
    this.shadows = shadows;
  }

  NormalForm run() {
    for (int t = 0; t < history.size(); t++) {
      if (index.status(t) == Status.COMMITTED) {
        scan(t);
      }
    }
    listOrders.finish();
    IntArrayList nodes = new IntArrayList(history.size());
    for (int t = 0; t < history.size(); t++) {
      if (index.status(t) == Status.COMMITTED
          || (index.status(t) == Status.UNKNOWN && (keepUnseen || mayBeSeen(t)))) {
        nodes.add(t);
      }
    }
    Accesses reads = new Accesses(nodes.size(), index.readCount + index.appendCount);
    Accesses writes = new Accesses(nodes.size(), mostWrites());
    for (int node = 0; node < nodes.size(); node++) {
      collect(node, nodes.getInt(node), reads, writes);
    }
    return new NormalForm(
        history, shadows, nodes.toIntArray(), reads, writes, List.copyOf(defects));
  }

  private int mostWrites() {
    long count = index.visibleCount + shadows.writeCount();
    if (count > Integer.MAX_VALUE - 8) {
      throw new LimitReached(LimitReached.outOfMemory());
    }
    return (int) count;
  }

  private void scan(int t) {
    int first = history.firstOp(t);
    for (int op = history.firstOp(t + 1) - 1; index.appendCount > 0 && op >= first; op--) {
      if (history.kind(op) == Recording.APPEND) {
        firstAppend[history.key(op)] = op;
      }
    }
    for (int op = first; op < history.firstOp(t + 1); op++) {
      int key = history.key(op);
      int before = lastOp[key] >= first ? lastOp[key] : -1;
      if (history.isStray(op)) {
        boolean second = history.isSecondRow(op);
        defects.add(
            new Defect(
                second ? Defect.Kind.DUPLICATE_ROW : Defect.Kind.STRAY_ROW,
                op,
                history.value(op),
                second ? op - 1 : -1));
        continue;
      } else if (history.readsAbsence(op)) {
        scanAbsence(t, op, before);
        continue;
      }
      lastOp[key] = op;
      if (previous.length > 0) {
        previous[op] = before;
      }
      if (history.kind(op) == Recording.READ_LIST) {
        scanListRead(t, op, before);
      } else if (history.kind(op) == Recording.READ && before < 0) {
        scanExternalRead(t, op);
      } else if (history.kind(op) == Recording.READ && history.value(op) != history.value(before)) {
        defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(op), before));
      }
    }
  }

  /**
   * What the transaction has read or written of the key settles a miss, and so does an equal miss.
   */
  private void scanAbsence(int t, int op, int before) {
    int key = history.key(op);
    if (before >= 0) {
      if (!history.absences().serves(history.value(before), history.value(op))) {
        defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(op), before));
      }
      return;
    }
    for (int miss = lastAbsence[key]; miss >= history.firstOp(t); miss = previous[miss]) {
      if (history.value(miss) == history.value(op)) {
        return;
      }
    }
    previous[op] = lastAbsence[key];
    lastAbsence[key] = op;
    findSource(t, op);
  }

  private void scanExternalRead(int t, int op) {
    for (int miss = lastAbsence[history.key(op)];
        miss >= history.firstOp(t);
        miss = previous[miss]) {
      if (!history.absences().serves(history.value(op), history.value(miss))) {
        defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(op), miss));
        return;
      }
    }
    findSource(t, op);
  }

  private void findSource(int t, int op) {
    int version = history.value(op);
    if (index.isLeftByOther(version, t)
        || history.absences().serves(history.initialVersion(history.key(op)), version)
        || (history.readsAbsence(op)
            && history.absences().anyServer(version, held -> index.isLeftByOther(held, t)))) {
      external[op] = version;
      seen[version] = true;
      return;
    }
    int write = index.likeliestWrite(history.absences().servers(version), history);
    Defect.Kind kind;
    if (write < 0) {
      kind = Defect.Kind.UNWRITTEN;
    } else if (history.owner(write) == t) {
      kind = Defect.Kind.FUTURE;
    } else if (index.status(history.owner(write)) == Status.ABORTED) {
      kind = Defect.Kind.ABORTED;
    } else {
      kind = Defect.Kind.INTERMEDIATE;
    }
    defects.add(new Defect(kind, op, version, write));
  }

  /** Strips the transaction's own appends; the rest is its earlier read, or an external one. */
  private void scanListRead(int t, int op, int before) {
    ListValues lists = history.lists();
    int list = history.value(op);
    int own = before;
    for (; own >= 0 && history.kind(own) == Recording.APPEND; own = previous[own]) {
      if (lists.last(list) != history.value(own)) {
        defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(own), own));
        return;
      }
      list = lists.parent(list);
    }
    if (own < 0) {
      external[op] =
          listOrders.observe(
              t,
              op,
              list,
              firstAppend[history.key(op)] >= history.firstOp(t)
                  ? firstAppend[history.key(op)]
                  : -1);
    } else if (history.value(own) != list) {
      defects.add(new Defect(Defect.Kind.INTERNAL, op, -1, own));
    }
  }

  private boolean mayBeSeen(int t) {
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (index.visible[op]
          && (seen[history.value(op)]
              || Arrays.stream(history.absences().servedBy(history.value(op)))
                  .anyMatch(absence -> seen[absence]))) {
        return true;
      }
    }
    return false;
  }

  private void collect(int node, int t, Accesses reads, Accesses writes) {
    int end = history.firstOp(t + 1);
    Groups stated = shadows.statedOfKey();
    for (int op = history.firstOp(t); op < end; op++) {
      if (external[op] >= 0 && !(history.isMissed(op) && shadows.omits(external[op]))) {
        reads.add(
            node,
            history.readsAbsence(op) ? shadows.keyOf(external[op]) : history.key(op),
            external[op],
            op);
      }
      if (index.visible[op]) {
        writes.add(node, history.key(op), history.value(op), op);
        for (int i = stated.start(history.key(op)); i < stated.end(history.key(op)); i++) {
          int absence = stated.item(i);
          writes.add(node, shadows.keyOf(absence), shadows.shadow(history.value(op), absence), op);
        }
      }
    }
    for (int write = writes.firsts[node]; index.appendCount > 0 && write < writes.size; write++) {
      int version = writes.versions[write];
      if (history.isList(writes.keys[write])
          && listOrders.witness(version) >= 0
          && !hasRead(reads, node, listOrders.predecessor(version))) {
        reads.add(
            node, writes.keys[write], listOrders.predecessor(version), listOrders.witness(version));
      }
    }
    reads.firsts[node + 1] = reads.size;
    writes.firsts[node + 1] = writes.size;
  }

  private static boolean hasRead(Accesses reads, int node, int version) {
    for (int read = reads.firsts[node]; read < reads.size; read++) {
      if (reads.versions[read] == version) {
        return true;
      }
    }
    return false;
  }
}
