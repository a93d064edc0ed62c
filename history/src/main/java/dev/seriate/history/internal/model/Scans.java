package dev.seriate.history.internal.model;

import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scans of a recording, and the way between its operations and those that were recorded. */
public final class Scans {
  private final Recording history;
  private final List<Scan> all;
  private final int[] firstOps;
  private final int[] transactions;

  Scans(Recording history, List<Scan> all) {
    this.history = history;
    this.all = all;
    firstOps = new int[all.size()];
    transactions = new int[all.size()];
    for (int i = 0; i < firstOps.length; i++) {
      firstOps[i] = all.get(i).firstOp();
      transactions[i] = all.get(i).transaction();
    }
  }

  public List<Scan> all() {
    return Collections.unmodifiableList(all);
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  /** Returns the scan behind a read for which {@link Recording#isScanned} holds. */
  public Scan of(int read) {
    return all.get(Groups.lastAtMost(firstOps, read));
  }

  /** Returns a transaction's scans. */
  public List<Scan> by(int t) {
    return all.subList(
        Groups.lastAtMost(transactions, t - 1) + 1, Groups.lastAtMost(transactions, t) + 1);
  }

  /** Returns a transaction's operations as they were recorded. */
  List<Operation> operations(int t) {
    List<Operation> operations = new ArrayList<>();
    int op = history.firstOp(t);
    for (Scan scan : by(t)) {
      while (op < scan.firstOp()) {
        operations.add(history.operation(op++));
      }
      operations.add(operation(scan));
      op = scan.endOp();
    }
    while (op < history.firstOp(t + 1)) {
      operations.add(history.operation(op++));
    }
    return Collections.unmodifiableList(operations);
  }

  private Operation operation(Scan scan) {
    List<Value> rows = new ArrayList<>();
    for (int op = scan.firstOp(); op < scan.endOp() && !history.isMissed(op); op++) {
      rows.add(
          new Value.Items(
              List.of(
                  history.keys().get(history.key(op)),
                  history.versions().value(history.value(op)))));
    }
    return new Operation(
        Operation.Kind.SCAN, scan.filter(history.keys()).toValue(), new Value.Items(rows));
  }

  /** Returns where an operation, or its scan, stands among its transaction's recorded ones. */
  public int place(int op) {
    int t = history.owner(op);
    int place = op - history.firstOp(t);
    for (Scan scan : by(t)) {
      if (scan.firstOp() <= op) {
        place -= scan.endOp() <= op ? scan.endOp() - scan.firstOp() - 1 : op - scan.firstOp();
      }
    }
    return place;
  }

  /**
   * Returns the operation at a recorded place, or -1. In a scan it is the last read of a key.
   *
   * @param key null unless the place is that of a scan
   */
  public int find(int t, long place, @Nullable Value key) {
    long op = history.firstOp(t) + Math.min(place, Integer.MAX_VALUE);
    for (Scan scan : by(t)) {
      if (op == scan.firstOp()) {
        return key == null ? -1 : lastRead(scan, history.keys().find(key));
      } else if (op < scan.firstOp()) {
        break;
      }
      op += scan.endOp() - scan.firstOp() - 1;
    }
    return key == null && place >= 0 && op < history.firstOp(t + 1) ? (int) op : -1;
  }

  private int lastRead(Scan scan, int key) {
    for (int op = scan.endOp() - 1; op >= scan.firstOp(); op--) {
      if (history.key(op) == key) {
        return op;
      }
    }
    return -1;
  }

  /** Returns the recorded places of a transaction's scans that continue the one before. */
  public static IntList placesAtOnce(Transaction transaction) {
    return transaction instanceof TransactionView view
        ? view.history().scans().placesAtOnce(view.index())
        : IntList.of();
  }

  private IntList placesAtOnce(int t) {
    IntList places = new IntArrayList(0);
    int shift = history.firstOp(t);
    for (Scan scan : by(t)) {
      if (scan.atOnce()) {
        places.add(scan.firstOp() - shift);
      }
      shift += scan.endOp() - scan.firstOp() - 1;
    }
    return places;
  }
}
