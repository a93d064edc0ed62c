package dev.seriate.solver.internal.engine;

import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.SubHistory;
import java.util.BitSet;

/** Some operations and transactions of a recording, on their way to being a sub-history. */
public final class Selection {
  private final Recording history;
  private final BitSet transactions = new BitSet();
  private final BitSet reads = new BitSet();

  private Selection(Recording history) {
    this.history = history;
  }

  public static Selection of(NormalForm form, Conflict conflict) {
    Selection selection = new Selection(form.history());
    for (int read : conflict.reads()) {
      selection.addRead(form.readOp(read));
    }
    for (int node : conflict.nodes()) {
      selection.transactions.set(form.transaction(node));
    }
    return selection;
  }

  /** Picks, among the first few defects, the one that needs the fewest writes beside it. */
  public static Selection ofDefects(NormalForm form) {
    Recording history = form.history();
    Defect best = form.defects().get(0);
    for (Defect defect : form.defects().subList(0, Math.min(200, form.defects().size()))) {
      best = size(form, defect) < size(form, best) ? defect : best;
    }
    Selection selection = new Selection(history);
    selection.addRead(best.op());
    if (best.otherOp() >= 0 && history.isRead(best.otherOp())) {
      selection.addRead(best.otherOp());
    }
    return selection;
  }

  private static int size(NormalForm form, Defect defect) {
    int size = 0;
    for (int op : new int[] {defect.op(), defect.otherOp()}) {
      if (op >= 0 && form.history().isRead(op)) {
        for (int version : SubHistory.shown(form.history(), op)) {
          size += Math.max(1, form.writersOfVersion().size(version));
        }
      }
    }
    return size;
  }

  private void addRead(int op) {
    reads.set(op);
    transactions.set(history.owner(op));
  }

  /**
   * Copies the reads, whoever could have served them, and these transactions' writes of the keys
   * read.
   */
  public Recording close() {
    BitSet shown = shown(history, reads);
    BitSet keys = new BitSet();
    reads.stream().forEach(op -> keys.set(history.key(op)));
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (!history.isRead(op) && shown.get(history.value(op))) {
          transactions.set(t);
        }
      }
    }
    return history.select(
        transactions.stream().toArray(),
        op -> history.isRead(op) ? reads.get(op) : keys.get(history.key(op)));
  }

  /** Returns the versions that some reads show. */
  public static BitSet shown(Recording history, BitSet reads) {
    BitSet shown = new BitSet();
    for (int op = reads.nextSetBit(0); op >= 0; op = reads.nextSetBit(op + 1)) {
      for (int version : SubHistory.shown(history, op)) {
        shown.set(version);
      }
    }
    return shown;
  }
}
