package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.isolation.CommitOrder;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Reads;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The first thing that breaks an order.
 *
 * @param read null if it is a session or real time
 */
public record Misfit(Value transaction, @Nullable Operation read, String text) {
  /**
   * Returns the first fault of an order of some committed transactions that stays wherever the
   * others are put, or null.
   */
  static @Nullable Misfit first(Recording history, Level level, int[] order) {
    int length = respecting(history, level, order);
    Misfit read = firstRead(history, order, length);
    return read != null ? read : ofLevel(history, level, order);
  }

  /** Returns the first place at which an order contradicts the level, or null. */
  static @Nullable Misfit ofLevel(Recording history, Level level, int[] order) {
    int length = respecting(history, level, order);
    return length == order.length
        ? null
        : new Misfit(
            history.id(order[length]),
            null,
            Literals.printable(
                Kernel.message(Kernel.checkLevel(history, level, Arrays.copyOf(order, length + 1)))
                    .orElseThrow()));
  }

  /** Returns the read that breaks a commit order, or null if no read is to blame. */
  static @Nullable Misfit of(Recording history, CommitOrder judged) {
    int read = judged.brokenRead(history);
    return read < 0
        ? null
        : new Misfit(
            history.id(history.owner(read)),
            recorded(history, read),
            Literals.printable(String.valueOf(judged.fault())));
  }

  /** Returns the length of the longest prefix that respects the level. */
  private static int respecting(Recording history, Level level, int[] order) {
    int low = Kernel.message(Kernel.checkLevel(history, level, order)).isEmpty() ? order.length : 0;
    for (int high = order.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (Kernel.message(Kernel.checkLevel(history, level, Arrays.copyOf(order, middle)))
          .isEmpty()) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private static @Nullable Misfit firstRead(Recording history, int[] order, int length) {
    BitSet excused = readsThatOthersMayServe(history, order);
    int[] held = new int[history.keys().size()];
    Arrays.setAll(
        held, key -> history.isList(key) ? history.initialList(key) : history.initialVersion(key));
    int[] lastWrite = new int[held.length];
    Arrays.fill(lastWrite, -1);
    for (int i = 0; i < length; i++) {
      for (int op = history.firstOp(order[i]); op < history.firstOp(order[i] + 1); op++) {
        int key = history.key(op);
        if (!history.isRead(op)) {
          held[key] =
              history.isList(key)
                  ? history.lists().find(held[key], history.value(op))
                  : history.value(op);
          lastWrite[key] = op;
        } else if (!Reads.serves(history, held[key], op) && !excused.get(op)) {
          return ofRead(history, op, lastWrite[key]);
        }
      }
    }
    return null;
  }

  private static BitSet readsThatOthersMayServe(Recording history, int[] order) {
    BitSet listed = new BitSet();
    Arrays.stream(order).forEach(listed::set);
    BitSet versions = new BitSet();
    for (int t = listed.nextClearBit(0); t < history.size(); t = listed.nextClearBit(t + 1)) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (!history.isRead(op) && history.status(t) != Status.ABORTED) {
          versions.set(history.value(op));
          Arrays.stream(history.absences().servedBy(history.value(op))).forEach(versions::set);
        }
      }
    }
    BitSet reads = new BitSet();
    for (int op = 0; op < history.opCount() && !versions.isEmpty(); op++) {
      if (history.isRead(op)) {
        reads.set(
            op,
            history.isList(history.key(op))
                ? Arrays.stream(history.lists().elements(history.value(op))).anyMatch(versions::get)
                : versions.get(history.value(op)));
      }
    }
    return reads;
  }

  private static Misfit ofRead(Recording history, int op, int write) {
    Value reader = history.id(history.owner(op));
    Operation read = history.operation(op);
    String instead;
    if (write < 0) {
      instead = "it would see the initial value, " + clipped(history.initialValue(history.key(op)));
    } else {
      String writer = Literals.mention(history.id(history.owner(write)));
      String value = clipped(history.operation(write).value());
      instead =
          history.isList(history.key(op))
              ? "it would see another list, which ends in " + value + " from " + writer
              : "it would see " + value + ", which " + writer + " wrote";
    }
    return new Misfit(
        reader,
        recorded(history, op),
        Literals.mention(reader)
            + (history.isMissed(op)
                ? " scanned and did not find " + clipped(read.key())
                : " read " + clipped(read.key()) + " = " + clipped(read.value()))
            + (history.isStray(op)
                ? ", a row that its scan cannot return"
                : ", but in that order " + instead));
  }

  /** Returns a read, or the scan that it is part of. */
  private static Operation recorded(Recording history, int read) {
    return history.transaction(history.owner(read)).operations().get(history.scans().place(read));
  }

  /** Keeps the end, where two lists mostly differ. */
  private static String clipped(Value value) {
    String text = Literals.spell(value);
    return text.length() <= 60 ? text : "..." + text.substring(text.length() - 57);
  }
}
