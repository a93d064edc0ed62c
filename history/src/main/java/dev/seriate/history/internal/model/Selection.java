package dev.seriate.history.internal.model;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/** Copies part of a recording. Each operation kept is one operation of the copy. */
final class Selection {
  private final Recording history;
  private final RecordingBuilder copy;

  /** The operations copied, if there are notes. */
  private final IntList kept = new IntArrayList(0);

  /** The latest operation copied. */
  private int last = -1;

  private Selection(Recording history) {
    this.history = history;
    copy = new RecordingBuilder(history);
  }

  static Recording of(
      Recording history,
      int[] transactions,
      IntPredicate keepOp,
      ObjIntConsumer<RecordingBuilder> more) {
    Selection selection = new Selection(history);
    for (int t : transactions) {
      selection.begin(t);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (keepOp.test(op)) {
          selection.add(op, history.isSwap(op) && keepOp.test(op + 1));
        }
      }
      more.accept(selection.copy, t);
    }
    Recording part = selection.copy.build();
    if (history.headers.hasNotes()) {
      selection.copyNotes(transactions, part);
    }
    return part;
  }

  /** Each part of a scan or a swap has the notes of the whole. */
  private void copyNotes(int[] transactions, Recording part) {
    for (int i = 0, next = 0; i < transactions.length; i++) {
      int t = transactions[i];
      int[] recorded = history.scans().firstOps(t);
      int[] copied = part.scans().firstOps(i);
      for (int op = part.firstOp(i);
          next < kept.size() && kept.getInt(next) < history.firstOp(t + 1);
          op++) {
        String notes = history.headers.notes(t, Groups.lastAtMost(recorded, kept.getInt(next++)));
        if (notes != null) {
          part.headers.setNotes(i, Groups.lastAtMost(copied, op), notes);
        }
      }
    }
  }

  private void begin(int t) {
    Headers headers = history.headers;
    copy.begin(history.id(t), headers.source(t), headers.place(t));
    copy.status(headers.status(t));
    copy.jepsenLabels(headers.clocks.getLong(t), headers.indexed.get(t));
    String fields = headers.fields(t);
    if (fields != null) {
      copy.fields(fields);
    }
    if (headers.session(t) >= 0) {
      copy.session(history.sessions().get(headers.session(t)));
    }
    copy.times(history, t);
  }

  /** Of a swap, a read or a write alone is a plain one. */
  private void add(int op, boolean wholeSwap) {
    int key = key(history.key(op));
    if (history.isScanned(op)) {
      addNarrowed(op, key);
    } else if (history.kind(op) == Recording.READ) {
      copy.add(
          wholeSwap ? Recording.SWAP : history.isAssumed(op) ? Recording.BINDS : Recording.READ,
          key,
          copy.version(key, history.versions().value(history.value(op))));
    } else {
      copy.operation(history.operation(op));
    }
    last = op;
    if (history.headers.hasNotes()) {
      kept.add(op);
    }
  }

  private int key(int original) {
    return copy.key(history.keys().get(original));
  }

  /** A row outside the range keeps the whole range, which is what it is wrong about. */
  private void addNarrowed(int op, int key) {
    Scan scan = history.scans().of(op);
    if (last < scan.firstOp() || history.key(last) != history.key(op)) {
      boolean inRange = scan.asked().keys().contains(copy.keys.get(key));
      if (scan.asked().keys().isSingle()) {
        key(history.keys().find(scan.asked().keys().low()));
      }
      copy.scan(scan.asked(), inRange ? key : -1, last >= history.firstAtOnce(op));
    }
    if (!history.isMissed(op)) {
      copy.row(key, copy.version(key, history.versions().value(history.value(op))));
    }
  }
}
