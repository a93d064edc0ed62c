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
    forEachRecorded(
        t,
        (first, scan) ->
            operations.add(
                scan != null
                    ? operation(scan)
                    : history.isSwap(first) ? swap(first) : history.operation(first)));
    return Collections.unmodifiableList(operations);
  }

  private interface Recorded {
    void at(int firstOp, @Nullable Scan scan);
  }

  /** Goes through a transaction's recorded operations. A scan may have no numbered one at all. */
  private void forEachRecorded(int t, Recorded visit) {
    int op = history.firstOp(t);
    for (Scan scan : by(t)) {
      for (; op < scan.firstOp(); op += history.isSwap(op) ? 2 : 1) {
        visit.at(op, null);
      }
      visit.at(op, scan);
      op = scan.endOp();
    }
    for (; op < history.firstOp(t + 1); op += history.isSwap(op) ? 2 : 1) {
      visit.at(op, null);
    }
  }

  private Operation swap(int read) {
    Operation old = history.operation(read);
    return new Operation(
        Operation.Kind.CAS,
        old.key(),
        new Value.Items(List.of(old.value(), history.operation(read + 1).value())));
  }

  /** Returns the first numbered operation of each recorded one. */
  int[] firstOps(int t) {
    IntList firsts = new IntArrayList();
    forEachRecorded(t, (first, scan) -> firsts.add(first));
    return firsts.toIntArray();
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

  /**
   * Returns where an operation, or its scan or swap, stands among its transaction's recorded ones.
   */
  public int place(int op) {
    return Groups.lastAtMost(firstOps(history.owner(op)), op);
  }

  /**
   * Returns the operation at a recorded place, or -1. In a scan it is the last read of a key, and
   * in a swap the read.
   *
   * @param key null unless the place is that of a scan
   */
  public int find(int t, long place, @Nullable Value key) {
    List<@Nullable Scan> scans = new ArrayList<>();
    forEachRecorded(t, (first, scan) -> scans.add(scan));
    if (place < 0 || place >= scans.size()) {
      return -1;
    }
    Scan scan = scans.get((int) place);
    if (scan == null) {
      return key == null ? firstOps(t)[(int) place] : -1;
    }
    return key == null ? -1 : lastRead(scan, history.keys().find(key));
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
    int[] place = {0};
    if (!all.isEmpty()) {
      forEachRecorded(
          t,
          (first, scan) -> {
            if (scan != null && scan.atOnce()) {
              places.add(place[0]);
            }
            place[0]++;
          });
    }
    return places;
  }
}
