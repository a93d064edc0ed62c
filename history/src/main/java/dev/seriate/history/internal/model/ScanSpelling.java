package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Spells out each scan as reads: after its rows, one for each key that it missed and that matches
 * in some version. Any version at all serves a read of the other keys, so those bind nothing.
 */
final class ScanSpelling {
  private final RecordingBuilder history;
  private final BitSet lists;
  private final RowIndex index;
  private final byte[] kinds;
  private final int[] keys;
  private final int[] values;

  /** For each key, the latest scan that returned it, counted from 1. */
  private final int[] returnedBy;

  /** For each key, the operation after its latest read by a scan. */
  private final int[] latestRead;

  private int stepStart;

  private final Object2IntMap<IntList> absenceOfSplit = new Object2IntOpenHashMap<>();

  ScanSpelling(RecordingBuilder history, BitSet lists) {
    this.history = history;
    this.lists = lists;
    index = new RowIndex(history.keys, history.versions, lists);
    kinds = history.ops.kinds.clone();
    keys = history.ops.keys.clone();
    values = history.ops.values.clone();
    returnedBy = new int[history.keys.size()];
    latestRead = returnedBy.clone();
  }

  /** Rewrites the builder's operations and scans. */
  void run() {
    history.conditions.resolve(history, index);
    if (history.whole == null) {
      new TypeMismatches(history, index).warn();
    }
    int[] firstOps = history.firstOps.toIntArray();
    history.ops.size = 0;
    int next = 0;
    for (int t = 0; t < history.size(); t++) {
      history.firstOps.set(t, history.ops.size);
      int op = firstOps[t];
      for (; next < history.scans.size() && history.scans.get(next).transaction() == t; next++) {
        Scan scan = history.scans.get(next);
        copy(op, scan.firstOp());
        int first = history.ops.size;
        spell(scan, next + 1);
        history.scans.set(next, scan.over(first, history.ops.size));
        markAtOnce(scan.atOnce() ? stepStart : first, first, t);
        op = scan.endOp();
      }
      copy(op, firstOps[t + 1]);
    }
    history.firstOps.set(history.size(), history.ops.size);
  }

  /** Marks the reads of the latest scan, which belongs to a step that began at some operation. */
  private void markAtOnce(int start, int first, int t) {
    stepStart = start;
    for (int read = first; read < history.ops.size; read++) {
      int key = history.ops.keys[read];
      if (latestRead[key] > start && latestRead[key] <= first) {
        throw new InvalidHistoryException(
            history.headers.describe(t)
                + ": expected other keys in scans that are at once, found "
                + history.keys.get(key)
                + " in two");
      }
      latestRead[key] = read + 1;
      if (read > start) {
        history.ops.kinds[read] |= Recording.AT_ONCE;
      }
    }
  }

  private void copy(int from, int to) {
    for (int op = from; op < to; op++) {
      history.ops.add(kinds[op], keys[op], values[op]);
    }
  }

  private void spell(Scan scan, int number) {
    Filter filter = scan.filter(history.keys);
    refuseLists(scan, filter);
    boolean stray = false;
    for (int op : rows(scan, number)) {
      boolean fits =
          returnedBy[keys[op]] != number
              && filter.matches(history.keys.get(keys[op]), history.versions.value(values[op]));
      returnedBy[keys[op]] = number;
      stray |= !fits;
      history.ops.add(
          (byte) (Recording.SCANNED | (fits ? 0 : Recording.STRAY)), keys[op], values[op]);
    }
    // A stray row is a violation whatever else the scan did.
    if (stray || history.headers.status(scan.transaction()) != Status.COMMITTED) {
      return;
    }
    // A scan of one key always reads it, so that a copy has the operations of its original.
    boolean single = filter.keys().isSingle();
    for (int key :
        single ? new int[] {history.keys.find(filter.keys().low())} : index.candidates(filter)) {
      int version = returnedBy[key] == number ? -1 : missed(key, filter, single);
      if (version >= 0) {
        history.ops.add((byte) (Recording.SCANNED | Recording.MISSED), key, version);
      }
    }
  }

  /** Returns the rows as recorded, unless a key stands twice: then those of a key are together. */
  private int[] rows(Scan scan, int number) {
    int[] rows = IntStream.range(scan.firstOp(), scan.endOp()).toArray();
    boolean twice = false;
    for (int op : rows) {
      twice |= returnedBy[keys[op]] == -number;
      returnedBy[keys[op]] = -number;
    }
    if (twice) {
      IntArrays.mergeSort(rows, (a, b) -> keys[a] - keys[b]);
    }
    return rows;
  }

  private void refuseLists(Scan scan, Filter filter) {
    int list = index.listIn(filter.keys());
    for (int op = scan.firstOp(); op < scan.endOp(); op++) {
      list = lists.get(keys[op]) ? keys[op] : list;
    }
    if (list >= 0) {
      throw new InvalidHistoryException(
          history.headers.describe(scan.transaction())
              + ": expected a scan of registers, but key "
              + history.keys.get(list)
              + " is a list; give the scan a range of keys that leaves it out");
    }
  }

  /** Returns the version that a scan read where it missed a key, or -1 if any would do. */
  private int missed(int key, Filter filter, boolean always) {
    if (!filter.asksOfValues()) {
      return history.nullVersion(key);
    }
    IntList split = index.matchesOf(key, filter);
    if (split.isEmpty() && !always) {
      return -1;
    } else if (index.isEvery(key, split)) {
      return history.nullVersion(key);
    }
    split.add(key);
    return absenceOfSplit.computeIfAbsent(split, fresh -> history.absence(key, filter));
  }
}
