package dev.seriate.protocols;

import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/** Aria: batches in turn; in each, one with a RAW dependency goes before all its predecessors. */
final class Aria {
  private final Trace trace;
  private final NormalForm form;
  private final long[] batches;
  private final long[] tids;
  private final int[] snapshot;

  /** For each key, the latest node to read it and to write it, in this batch or before; or -1. */
  private final int[] reader;

  private final int[] writer;

  Aria(Trace trace) {
    this.trace = trace;
    form = trace.form;
    long[][] fields = trace.integers("batch", "tid");
    batches = fields[0];
    tids = fields[1];
    snapshot = trace.initialWrites();
    reader = trace.initialWrites();
    writer = trace.initialWrites();
  }

  Order order() {
    int[] nodes = IntStream.range(0, form.size()).toArray();
    LongArrays.radixSortIndirect(nodes, batches, tids, true);
    IntArrayList order = new IntArrayList(nodes.length);
    Deque<Integer> batch = new ArrayDeque<>();
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      if (!batch.isEmpty() && tids[nodes[i - 1]] == tids[node]) {
        throw new ConstraintViolation(
            "tid uniqueness",
            trace.name(nodes[i - 1])
                + " and "
                + trace.name(node)
                + " both have tid = "
                + tids[node]
                + " in batch "
                + batches[node]);
      }
      if (admit(node)) {
        batch.addFirst(node);
      } else {
        batch.addLast(node);
      }
      if (i + 1 == nodes.length || batches[nodes[i + 1]] != batches[node]) {
        batch.forEach(member -> trace.apply(member, snapshot));
        order.addAll(batch);
        batch.clear();
      }
    }
    return Order.ofNodes(trace, order.toIntArray());
  }

  /** Checks one transaction against its predecessors. Returns whether it has a RAW dependency. */
  private boolean admit(int node) {
    int raw = -1;
    int[] reads = trace.reads(node);
    for (int read : reads) {
      int key = form.readKey(read);
      trace.requireServed(
          read,
          snapshot[key],
          "batch snapshot",
          () -> "the snapshot of batch " + batches[node] + " holds");
      raw = inBatch(writer[key], node) ? key : raw;
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      if (raw >= 0 && inBatch(reader[key], node)) {
        throw new ConstraintViolation(
            "dependency exclusivity",
            "in batch "
                + batches[node]
                + ", "
                + trace.name(node)
                + " (tid = "
                + tids[node]
                + ") reads "
                + trace.key(raw)
                + ", which "
                + trace.name(writer[raw])
                + " writes (RAW), and writes "
                + trace.key(key)
                + ", which "
                + trace.name(reader[key])
                + " reads (WAR)");
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      writer[form.writeKey(write)] = node;
    }
    for (int read : reads) {
      reader[form.readKey(read)] = node;
    }
    return raw >= 0;
  }

  private boolean inBatch(int other, int node) {
    return other >= 0 && batches[other] == batches[node];
  }
}
