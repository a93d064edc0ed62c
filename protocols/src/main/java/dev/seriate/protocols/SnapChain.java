package dev.seriate.protocols;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.encodings.internal.order.PartialOrder;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SnapChain: each key's view chain follows from the times, and together they give the order. */
final class SnapChain {
  private final Trace trace;
  private final NormalForm form;
  private final long[] starts;
  private final long[] ends;
  private final PartialOrder order;

  /** For each key, the latest slot with a member that has ended. */
  private final Slot[] visible;

  /** The slot that each write joined. */
  private final Slot[] joined;

  /** One version of a key. A member is named only as an example; -1 is none, or t0's write. */
  private static final class Slot {
    final int index;
    int write = -1;
    int otherWriter = -1;
    int reader = -1;
    int rmw = -1;

    /** Follows the slot's writers and readers, and precedes the next slot's writers. */
    final int junction;

    @Nullable Slot next;

    Slot(int index, int junction) {
      this.index = index;
      this.junction = junction;
    }
  }

  SnapChain(Trace trace) {
    this.trace = trace;
    form = trace.form;
    starts = new long[form.size()];
    ends = new long[form.size()];
    for (int node = 0; node < form.size(); node++) {
      Transaction transaction = trace.history.transaction(form.transaction(node));
      if (transaction.start().isEmpty() || transaction.end().isEmpty()) {
        throw trace.invalid(
            node, "a time", Map.of(), transaction.start().isEmpty() ? "start" : "end");
      }
      starts[node] = trace.history.start(form.transaction(node));
      ends[node] = trace.history.times().recordedEnd(form.transaction(node));
    }
    order = new PartialOrder(trace.history.size());
    visible =
        Stream.generate(() -> new Slot(0, order.addJunction()))
            .limit(form.keyCount())
            .toArray(Slot[]::new);
    joined = new Slot[form.writeCount()];
  }

  Order order() {
    int[] byEnd = Groups.sortedBy(ends);
    int ended = 0;
    for (int node : Groups.sortedBy(starts)) {
      if (starts[node] == ends[node]) {
        throw new ConstraintViolation(
            "start before end", trace.name(node) + " starts and ends at " + start(node));
      }
      // A reader's slot is visible already, so only writers move the view on.
      for (; ends[byEnd[ended]] < starts[node]; ended++) {
        for (int write = form.firstWrite(byEnd[ended]);
            write < form.firstWrite(byEnd[ended] + 1);
            write++) {
          int key = form.writeKey(write);
          visible[key] = joined[write].index > visible[key].index ? joined[write] : visible[key];
        }
      }
      place(node);
    }
    int[] cycle = order.cycle();
    if (cycle.length > 0) {
      throw new ConstraintViolation(
          "consistency of the per-key orders",
          "the view chains together demand " + CvRules.describeCycle(trace.history, cycle));
    }
    return Order.ofEdges(trace, order);
  }

  private String start(int node) {
    return String.valueOf(trace.history.times().exactStart(form.transaction(node)));
  }

  private void place(int node) {
    int t = form.transaction(node);
    IntSet written = new IntOpenHashSet();
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      written.add(form.writeKey(write));
    }
    for (int read : trace.reads(node)) {
      int key = form.readKey(read);
      Slot slot = visible[key];
      slot.reader = node;
      requireOneWriter(slot, key);
      trace.requireServed(
          read,
          slot.write,
          "visible slot",
          () -> "at its start, " + start(node) + ", the visible slot holds");
      if (slot.write >= 0) {
        order.add(form.transaction(form.writer(slot.write)), t);
      }
      if (!written.contains(key)) {
        order.add(t, slot.junction);
      } else if (slot.rmw < 0) {
        slot.rmw = node;
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      join(write, visible[form.writeKey(write)]);
    }
  }

  private void join(int write, Slot seen) {
    int node = form.writer(write);
    int key = form.writeKey(write);
    Slot slot = seen.next != null ? seen.next : new Slot(seen.index + 1, order.addJunction());
    seen.next = slot;
    joined[write] = slot;
    if (slot.write < 0) {
      slot.write = write;
    } else if (seen.rmw >= 0) {
      throw new ConstraintViolation(
          "sole successor of a read-modify-write",
          trace.name(seen.rmw)
              + " reads and overwrites slot "
              + seen.index
              + " of "
              + trace.key(key)
              + ", but "
              + trace.name(seen.rmw == node ? form.writer(slot.write) : node)
              + " writes slot "
              + slot.index
              + " too");
    } else {
      slot.otherWriter = node;
      requireOneWriter(slot, key);
    }
    order.add(seen.junction, form.transaction(node));
    order.add(form.transaction(node), slot.junction);
  }

  private void requireOneWriter(Slot slot, int key) {
    if (slot.reader >= 0 && slot.otherWriter >= 0) {
      throw new ConstraintViolation(
          "unique writer of a slot that is read",
          trace.name(slot.reader)
              + " reads slot "
              + slot.index
              + " of "
              + trace.key(key)
              + ", which both "
              + trace.name(form.writer(slot.write))
              + " and "
              + trace.name(slot.otherWriter)
              + " write");
    }
  }
}
