package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Programs;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * SnapChain. The paper leaves the abort strategy open. Here each commit takes a position on a line
 * between those that the chains put before and after it, and aborts if there is no room.
 */
final class ViewChains implements Mechanism {
  private final @Nullable Fault fault;
  private final Map<Integer, Slot> last = new HashMap<>();

  private static final class Slot {
    final Value value;
    final long firstEnd;
    final @Nullable Slot previous;
    @Nullable Slot next;
    int writers;

    /** Whether it must keep its one writer: it has readers, or that writer read the slot before. */
    boolean closed;

    /** The least and the greatest position of a writer, and the greatest of any member. */
    double firstWriter = Double.POSITIVE_INFINITY;

    double lastWriter;
    double lastMember;

    Slot(Value value, long firstEnd, @Nullable Slot previous) {
      this.value = value;
      this.firstEnd = firstEnd;
      this.previous = previous;
    }
  }

  ViewChains(@Nullable Fault fault) {
    this.fault = fault;
  }

  private Slot visible(Running transaction, int key) {
    Slot slot = last.computeIfAbsent(key, first -> new Slot(Value.NULL, 0, null));
    while (slot.firstEnd >= transaction.start) {
      slot = Objects.requireNonNull(slot.previous);
    }
    return slot;
  }

  @Override
  public Answer admit(Running transaction, Programs.Access access, long now) {
    return !access.write() && visible(transaction, access.key()).writers > 1
        ? Answer.ABORT
        : Answer.PROCEED;
  }

  @Override
  public Value read(Running transaction, int key, long now) {
    return visible(transaction, key).value;
  }

  @Override
  public Answer commit(Running transaction, long now) {
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    for (int key : transaction.reads.keySet()) {
      Slot slot = visible(transaction, key);
      if (slot.writers > 1 || (slot.next != null && transaction.writes.containsKey(key))) {
        return Answer.ABORT;
      }
      low = Math.max(low, slot.lastWriter);
      high = slot.next == null ? high : Math.min(high, slot.next.firstWriter);
    }
    for (int key : transaction.writes.keySet()) {
      Slot slot = visible(transaction, key);
      if (slot.next != null && slot.next.closed) {
        return Answer.ABORT;
      }
      low = Math.max(low, slot.lastMember);
      high =
          slot.next == null || slot.next.next == null
              ? high
              : Math.min(high, slot.next.next.firstWriter);
    }
    double position = high == Double.POSITIVE_INFINITY ? now : (low + high) / 2;
    if (fault == null && !(low < position && position < high)) {
      return Answer.ABORT;
    }
    install(transaction, position, now);
    return Answer.PROCEED;
  }

  private void install(Running transaction, double position, long now) {
    for (int key : transaction.reads.keySet()) {
      Slot slot = visible(transaction, key);
      slot.closed = true;
      slot.lastMember = Math.max(slot.lastMember, position);
    }
    transaction.writes.forEach(
        (key, value) -> {
          Slot seen = visible(transaction, key);
          Slot slot = seen.next;
          if (slot == null) {
            slot = new Slot(value, now, seen);
            seen.next = slot;
            last.put(key, slot);
          }
          slot.writers++;
          slot.closed |= transaction.reads.containsKey(key);
          slot.firstWriter = Math.min(slot.firstWriter, position);
          slot.lastWriter = Math.max(slot.lastWriter, position);
          slot.lastMember = Math.max(slot.lastMember, position);
        });
  }
}
