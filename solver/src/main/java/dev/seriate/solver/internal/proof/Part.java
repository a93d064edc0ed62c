package dev.seriate.solver.internal.proof;

import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * A copy of some of a recording's transactions and operations.
 *
 * @param transactions the number that each has in the whole, ascending
 * @param ops the number that each operation has in the whole, ascending
 */
public record Part(Recording history, int[] transactions, int[] ops) {
  public static Part of(Recording whole, IntPredicate keepTransaction, IntPredicate keepOp) {
    IntArrayList transactions = new IntArrayList();
    IntArrayList ops = new IntArrayList();
    for (int t = 0; t < whole.size(); t++) {
      if (keepTransaction.test(t)) {
        transactions.add(t);
        for (int op = whole.firstOp(t); op < whole.firstOp(t + 1); op++) {
          if (keepOp.test(op)) {
            ops.add(op);
          }
        }
      }
    }
    int[] kept = transactions.toIntArray();
    return new Part(whole.select(kept, keepOp), kept, ops.toIntArray());
  }

  /**
   * Copies a conflict's reads, whoever could have served them, and their writes of the keys read.
   */
  public static Part closing(Recording whole, Conflict conflict) {
    BitSet reads = conflict.reads();
    BitSet shown = shown(whole, reads);
    BitSet keys = new BitSet();
    BitSet transactions = (BitSet) conflict.transactions().clone();
    for (int op = reads.nextSetBit(0); op >= 0; op = reads.nextSetBit(op + 1)) {
      keys.set(whole.key(op));
      transactions.set(whole.owner(op));
    }
    for (int t = 0; t < whole.size(); t++) {
      for (int op = whole.firstOp(t); op < whole.firstOp(t + 1); op++) {
        if (!whole.isRead(op) && shown.get(whole.value(op))) {
          transactions.set(t);
        }
      }
    }
    return of(
        whole, transactions::get, op -> whole.isRead(op) ? reads.get(op) : keys.get(whole.key(op)));
  }

  /** Returns the versions that some reads show. */
  public static BitSet shown(Recording history, BitSet reads) {
    BitSet shown = new BitSet();
    BitSet lists = new BitSet();
    for (int op = reads.nextSetBit(0); op >= 0; op = reads.nextSetBit(op + 1)) {
      if (history.kind(op) != Recording.READ_LIST) {
        if (history.isRead(op) && !shown.get(history.value(op))) {
          shown.set(history.value(op));
          Arrays.stream(history.absences().servers(history.value(op))).forEach(shown::set);
        }
        continue;
      }
      for (int list = history.value(op);
          list != ListValues.EMPTY && !lists.get(list);
          list = history.lists().parent(list)) {
        lists.set(list);
        shown.set(history.lists().last(list));
      }
    }
    return shown;
  }

  /** Returns a transaction's number here, or a negative one if it was left out. */
  public int transaction(int inWhole) {
    return Arrays.binarySearch(transactions, inWhole);
  }

  /** Returns an operation's number here, or a negative one if it was left out. */
  public int op(int inWhole) {
    return Arrays.binarySearch(ops, inWhole);
  }

  /** Returns a conflict of this part as one of the whole. */
  public Conflict ofTheWhole(Conflict conflict) {
    Certificate certificate = conflict.certificate();
    if (certificate != null) {
      return Conflict.of(Certificates.renumber(certificate, t -> transactions[t], op -> ops[op]));
    }
    Conflict whole = Conflict.empty();
    conflict.reads().stream().forEach(op -> whole.reads().set(ops[op]));
    conflict.transactions().stream().forEach(t -> whole.transactions().set(transactions[t]));
    return whole;
  }
}
