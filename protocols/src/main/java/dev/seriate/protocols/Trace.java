package dev.seriate.protocols;

import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.FieldValues;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.protocols.internal.ProtocolName;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A trace's normal form and fields, with the wording that the five protocols share. */
final class Trace {
  final Recording history;
  final NormalForm form;

  Trace(History trace) {
    history = Recording.of(trace);
    form = NormalForm.of(history);
  }

  /** Refuses a scan that missed a row, unless timestamps alone say which version it met. */
  static void requireExpressible(ProtocolName protocol, Recording history) {
    for (int op = 0; op < history.opCount() && protocol != ProtocolName.MVTO; op++) {
      if (history.isMissed(op)) {
        throw new InvalidHistoryException(
            history.describe(history.owner(op))
                + ": its scan did not find key "
                + Literals.spell(history.keys().get(history.key(op)))
                + ", and a trace of "
                + protocol
                + " cannot say what guards the rows that a scan misses; check the history itself, or verify the trace at repeatable-read");
      }
    }
  }

  /** Returns some integer fields of every node, an array for each. */
  long[][] integers(String... names) {
    long[][] columns = new long[names.length][form.size()];
    for (int node = 0; node < form.size(); node++) {
      Map<String, @Nullable Object> fields = fields(node);
      for (int i = 0; i < names.length; i++) {
        columns[i][node] = integer(node, fields, names[i]);
      }
    }
    return columns;
  }

  Map<String, @Nullable Object> fields(int node) {
    return history.transaction(form.transaction(node)).fields();
  }

  long integer(int node, Map<?, ?> fields, String name) {
    if (fields.get(name) instanceof Long value) {
      return value;
    }
    throw invalid(node, "a 64-bit integer", fields, name);
  }

  InvalidHistoryException invalid(int node, String expected, Map<?, ?> fields, String name) {
    return FieldValues.invalid(history, form.transaction(node), expected, fields, name);
  }

  /** Returns the nodes in the order of a timestamp, which must be unique. */
  int[] byUnique(long[] stamps, String field) {
    int[] order = Groups.sortedBy(stamps);
    for (int i = 1; i < order.length; i++) {
      if (stamps[order[i - 1]] == stamps[order[i]]) {
        throw new ConstraintViolation(
            "timestamp uniqueness",
            name(order[i - 1])
                + " and "
                + name(order[i])
                + " both have "
                + field
                + " = "
                + stamps[order[i]]);
      }
    }
    return order;
  }

  /** Returns a node's own external reads, without those that lists imply. */
  int[] reads(int node) {
    IntArrayList reads = new IntArrayList(form.firstRead(node + 1) - form.firstRead(node));
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (!history.isList(form.recordedKey(form.readKey(read))) || !form.isImplied(read)) {
        reads.add(read);
      }
    }
    return reads.toIntArray();
  }

  /** Returns, for each key, the write -1, which stands for t0's. */
  int[] initialWrites() {
    int[] writes = new int[form.keyCount()];
    Arrays.fill(writes, -1);
    return writes;
  }

  /** Makes a node's writes the latest of their keys. */
  void apply(int node, int[] latestWrites) {
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      latestWrites[form.writeKey(write)] = write;
    }
  }

  /** Requires that a read returned what the protocol selects for it: a write, or -1. */
  void requireServed(int read, int write, String constraint, Supplier<String> selector) {
    if (write < 0
        ? !form.readsInitialValue(read)
        : form.writeVersion(write) != form.readVersion(read)) {
      throw new ConstraintViolation(
          constraint,
          reading(read)
              + ", but "
              + selector.get()
              + " "
              + (write < 0
                  ? "the initial value"
                  : DefectText.access(history, form.writeOp(write))
                      + " from "
                      + name(form.writer(write))));
    }
  }

  String reading(int read) {
    int op = form.readOp(read);
    return name(form.reader(read))
        + (history.isMissed(op)
            ? " scanned and did not find " + key(form.readKey(read))
            : " read " + DefectText.access(history, op));
  }

  String name(int node) {
    return Literals.mention(history.id(form.transaction(node)));
  }

  String key(int key) {
    return Literals.spell(history.keys().get(form.recordedKey(key)));
  }
}
