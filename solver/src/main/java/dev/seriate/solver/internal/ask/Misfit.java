package dev.seriate.solver.internal.ask;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fault;
import org.jspecify.annotations.Nullable;

/**
 * The first thing that breaks a given order, in the words of a report.
 *
 * @param read null if it is a session or real time
 */
public record Misfit(Value transaction, @Nullable Operation read, String text) {
  static Misfit of(Recording history, Fault fault) {
    int op = fault.read();
    Value reader = history.id(fault.transaction());
    Operation recorded =
        op < 0
            ? null
            : history.transaction(fault.transaction()).operations().get(history.scans().place(op));
    if (fault.kind() != Fault.Kind.REPLAY || history.isStray(op)) {
      return new Misfit(reader, recorded, Literals.printable(fault.message()));
    }
    Operation read = history.operation(op);
    return new Misfit(
        reader,
        recorded,
        Literals.mention(reader)
            + (history.isMissed(op)
                ? " scanned and did not find " + clipped(read.key())
                : " read " + clipped(read.key()) + " = " + clipped(read.value()))
            + ", but in that order it would see "
            + instead(history, op, fault.writer()));
  }

  private static String instead(Recording history, int read, int writer) {
    int key = history.key(read);
    if (writer < 0) {
      return "the initial value, " + clipped(history.initialValue(key));
    }
    int write = writer == history.owner(read) ? read : history.firstOp(writer + 1) - 1;
    while (history.isRead(write) || history.key(write) != key) {
      write--;
    }
    String name = Literals.mention(history.id(writer));
    String value = clipped(history.operation(write).value());
    return history.isList(key)
        ? "another list, which ends in " + value + " from " + name
        : value + ", which " + name + " wrote";
  }

  /** Keeps the end, where two lists mostly differ. */
  private static String clipped(Value value) {
    String text = Literals.spell(value);
    return text.length() <= 60 ? text : "..." + text.substring(text.length() - 57);
  }
}
