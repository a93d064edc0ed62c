package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Absences;
import dev.seriate.history.internal.model.Recording;

/** Finds the version that each read of a {@link HistoryIndex} saw, or why it is impossible. */
final class ReadResolver {
  private final HistoryIndex index;
  private final Recording history;
  private final Absences absences;
  private final ListReads lists;

  /**
   * For each key, its latest write so far, and its latest external read that is not of an absence.
   */
  private final int[] lastWrite;

  private final int[] lastRead;

  /** For each key, the latest read of an absence; and for each such read, the one before it. */
  private final int[] lastMiss;

  private final int[] previousMiss;

  ReadResolver(HistoryIndex index) {
    this.index = index;
    history = index.history();
    absences = history.absences();
    lists = new ListReads(index);
    lastWrite = HistoryIndex.filled(history.keys().size(), -1);
    lastRead = lastWrite.clone();
    lastMiss = lastWrite.clone();
    previousMiss = new int[absences.size() > 0 ? history.opCount() : 0];
  }

  /** Resolves every read that binds, and returns the orders that the reads of lists show. */
  ListOrders run() {
    for (int t = 0; t < history.size(); t++) {
      if (!index.isAborted(t)) {
        resolveAll(t);
      }
    }
    return lists.orders();
  }

  private void resolveAll(int t) {
    int first = history.firstOp(t);
    lists.begin(t);
    for (int op = first, end = history.firstOp(t + 1); op < end; op++) {
      int key = history.key(op);
      int own = lastWrite[key] >= first ? lastWrite[key] : -1;
      if (!history.isRead(op)) {
        lastWrite[key] = op;
      }
      if (!history.isRead(op) || !index.binds(t, op)) {
        continue;
      }
      if (history.isSecondRow(op)) {
        index.defects.add(new Defect(Defect.Kind.DUPLICATE_ROW, op, history.value(op), op - 1));
      } else if (history.isStray(op)) {
        index.defects.add(new Defect(Defect.Kind.STRAY_ROW, op, history.value(op), -1));
      } else if (index.isList(op)) {
        resolveList(t, op, own, lastRead[key] >= first ? lastRead[key] : -1);
      } else if (own < 0) {
        resolveRegister(t, op, lastRead[key] >= first ? lastRead[key] : -1);
      } else if (!index.serves(history.value(own), op)) {
        index.defects.add(new Defect(Defect.Kind.INTERNAL, op, history.value(op), own));
      }
    }
  }

  private void resolveList(int t, int op, int ownAppend, int earlier) {
    int version = lists.resolve(t, op, ownAppend);
    if (version >= 0) {
      index.versions[op] = version;
      lastRead[history.key(op)] = op;
      if (earlier >= 0) {
        index.rereads.set(op);
        if (index.versions[earlier] != version) {
          index.defects.add(new Defect(Defect.Kind.INTERNAL, op, -1, earlier));
        }
      }
    }
  }

  private void resolveRegister(int t, int op, int earlier) {
    int key = history.key(op);
    int version = history.value(op);
    boolean miss = history.readsAbsence(op);
    int other = earlier >= 0 ? earlier : comparableMiss(t, op);
    boolean agrees = other >= 0 && index.serves(history.value(other), op);
    if (!miss) {
      lastRead[key] = op;
    } else if (other < 0) {
      previousMiss[op] = lastMiss[key];
      lastMiss[key] = op;
    }
    if (!agrees && !hasSource(t, op)) {
      index.defects.add(whyNoSource(t, op));
      return;
    }
    index.versions[op] = version;
    if (other < 0) {
      index.seen[version] = true;
      return;
    }
    index.rereads.set(op);
    if (!agrees) {
      index.defects.add(new Defect(Defect.Kind.INTERNAL, op, version, other));
    }
  }

  /**
   * Returns an earlier miss of the transaction that a miss repeats or a read contradicts, or -1.
   */
  private int comparableMiss(int t, int op) {
    for (int miss = lastMiss[history.key(op)];
        miss >= history.firstOp(t);
        miss = previousMiss[miss]) {
      if (history.readsAbsence(op)
          ? history.value(miss) == history.value(op)
          : !index.serves(history.value(op), miss)) {
        return miss;
      }
    }
    return -1;
  }

  private boolean hasSource(int t, int op) {
    return isWrittenByOther(history.value(op), t)
        || index.serves(history.initialVersion(history.key(op)), op)
        || (history.readsAbsence(op)
            && absences.anyServer(history.value(op), held -> isWrittenByOther(held, t)));
  }

  private boolean isWrittenByOther(int version, int t) {
    return index.soleWriter[version] != HistoryIndex.NONE && index.soleWriter[version] != t;
  }

  /** Blames a write of the value that was read, if possible one that was not aborted. */
  private Defect whyNoSource(int t, int op) {
    int write = -1;
    for (int version : absences.servers(history.value(op))) {
      int some = index.someWrite[version];
      write = some >= 0 && (write < 0 || !index.isAborted(history.owner(some))) ? some : write;
    }
    Defect.Kind kind;
    if (write < 0) {
      kind = Defect.Kind.UNWRITTEN;
    } else if (history.owner(write) == t) {
      kind = Defect.Kind.FUTURE;
    } else if (index.isAborted(history.owner(write))) {
      kind = Defect.Kind.ABORTED;
    } else {
      kind = Defect.Kind.INTERMEDIATE;
    }
    return new Defect(kind, op, history.value(op), write);
  }
}
