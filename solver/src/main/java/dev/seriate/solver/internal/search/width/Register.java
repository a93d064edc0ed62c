package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transactions of one key, each reduced to the version that it needs and the one that it
 * leaves.
 *
 * @param needs by transaction of the history; {@link #ANY} for a blind write
 * @param leaves likewise; {@link #ANY} for a read
 * @param until those that end later need not be placed
 */
public record Register(
    Recording history, int key, int[] transactions, int[] needs, int[] leaves, long until) {
  static final int ANY = -1;

  /** Returns whether every transaction keeps to one register, and scans none. */
  public static boolean suits(Recording history) {
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (history.key(op) != history.key(history.firstOp(t))
            || history.isScanned(op)
            || history.isList(history.key(op))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Splits a history by key. Each transaction without operations is a register of its own.
   *
   * @return null if some transaction contradicts itself
   */
  public static @Nullable List<Register> of(Recording history) {
    int[] needs = HistoryIndex.filled(history.size(), ANY);
    int[] leaves = needs.clone();
    int[] keys = needs.clone();
    List<Register> registers = new ArrayList<>();
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t);
          history.status(t) != Status.ABORTED && op < history.firstOp(t + 1);
          op++) {
        int held = leaves[t] != ANY ? leaves[t] : needs[t];
        keys[t] = history.key(op);
        if (!history.isRead(op)) {
          leaves[t] = history.value(op);
        } else if (history.binds(t, op) || history.isSwap(op)) {
          if (held != ANY && held != history.value(op)) {
            return null;
          }
          needs[t] = held == ANY ? history.value(op) : needs[t];
        }
      }
      if (keys[t] == ANY && history.status(t) == Status.COMMITTED) {
        registers.add(new Register(history, ANY, new int[] {t}, needs, leaves, Long.MAX_VALUE));
      }
    }
    Groups ofKey = Groups.ofIndexes(history.keys().size(), keys, keys.length);
    for (int key = 0; key < history.keys().size(); key++) {
      registers.add(new Register(history, key, ofKey.get(key), needs, leaves, Long.MAX_VALUE));
    }
    return registers;
  }

  boolean isCommitted(int t) {
    return history.status(t) == Status.COMMITTED;
  }

  /**
   * Returns an easier register: only those of a stretch of time need anything, and the writes that
   * were overwritten before it are gone.
   */
  public Register during(long from, long to) {
    long first =
        Arrays.stream(transactions)
            .filter(t -> isCommitted(t) && needs[t] != ANY && history.end(t) >= from)
            .mapToLong(history::start)
            .min()
            .orElse(from);
    long overwritten =
        Arrays.stream(transactions)
            .filter(t -> isCommitted(t) && leaves[t] != ANY && history.end(t) < first)
            .mapToLong(history::start)
            .max()
            .orElse(Long.MIN_VALUE);
    int[] fewer = needs.clone();
    Arrays.stream(transactions)
        .filter(t -> (isCommitted(t) ? history.end(t) : history.start(t)) < from)
        .forEach(t -> fewer[t] = ANY);
    int[] kept =
        Arrays.stream(transactions)
            .filter(
                t ->
                    history.start(t) <= to
                        && (fewer[t] != ANY || leaves[t] != ANY)
                        && (!isCommitted(t) || history.end(t) >= overwritten))
            .toArray();
    return new Register(history, key, kept, fewer, leaves, to);
  }

  /** Blames all of it. An unknown write only ever helps, so it comes along only as a source. */
  public Conflict conflict() {
    Conflict conflict = Conflict.empty();
    for (int t : transactions) {
      conflict.transactions().set(t, isCommitted(t));
      for (int op = history.firstOp(t); needs[t] != ANY && op < history.firstOp(t + 1); op++) {
        conflict
            .reads()
            .set(op, history.isRead(op) && (history.binds(t, op) || history.isSwap(op)));
      }
    }
    return conflict;
  }
}
