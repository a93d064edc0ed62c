package dev.seriate.protocols;

import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.order.PartialOrder;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Two-phase locking: the partial order in which conflicting locks were held. */
final class TwoPhaseLocking {
  private final Trace trace;
  private final Map<Value, List<Lock>> locksOfKey = new LinkedHashMap<>();
  private final PartialOrder order;

  private record Lock(int node, boolean write, long lock, long unlock) {}

  TwoPhaseLocking(Trace trace) {
    this.trace = trace;
    order = new PartialOrder(trace.history.size());
  }

  Order order() {
    // A malformed field anywhere outranks a broken constraint, so read to the end first.
    ConstraintViolation first = null;
    for (int node = 0; node < trace.form.size(); node++) {
      List<Map.Entry<Value, Lock>> locks = parse(node);
      first = first != null ? first : checkOwn(node, locks);
      locks.forEach(
          lock ->
              locksOfKey
                  .computeIfAbsent(lock.getKey(), key -> new ArrayList<>())
                  .add(lock.getValue()));
    }
    if (first != null) {
      throw first;
    }
    locksOfKey.forEach(this::orderConflicts);
    return Order.ofEdges(trace, order);
  }

  private List<Map.Entry<Value, Lock>> parse(int node) {
    Map<String, @Nullable Object> fields = trace.fields(node);
    if (!(fields.get("locks") instanceof List<?> items)
        || !items.stream().allMatch(Map.class::isInstance)) {
      throw trace.invalid(node, "an array of objects", fields, "locks");
    }
    List<Map.Entry<Value, Lock>> locks = new ArrayList<>();
    for (Object item : items) {
      Map<?, ?> lock = (Map<?, ?>) item;
      String mode = lock.get("mode") instanceof String text ? text.toLowerCase(Locale.ROOT) : "";
      if (!(lock.get("key") instanceof String || lock.get("key") instanceof Long)) {
        throw trace.invalid(node, "a string or an integer", lock, "key");
      } else if (!mode.equals("read") && !mode.equals("write")) {
        throw trace.invalid(node, "\"read\" or \"write\"", lock, "mode");
      }
      locks.add(
          Map.entry(
              Value.of(lock.get("key")),
              new Lock(
                  node,
                  mode.equals("write"),
                  trace.integer(node, lock, "lock"),
                  trace.integer(node, lock, "unlock"))));
    }
    return locks;
  }

  /** Checks pairing, the two phases and coverage within one transaction. */
  private @Nullable ConstraintViolation checkOwn(int node, List<Map.Entry<Value, Lock>> locks) {
    Map<Value, Boolean> writable = new HashMap<>();
    Map.Entry<Value, Lock> lastLock = null;
    Map.Entry<Value, Lock> firstUnlock = null;
    for (Map.Entry<Value, Lock> entry : locks) {
      Lock lock = entry.getValue();
      if (lock.unlock <= lock.lock) {
        return new ConstraintViolation(
            "lock-unlock pairing",
            trace.name(node)
                + " unlocks "
                + Literals.spell(entry.getKey())
                + " at "
                + lock.unlock
                + ", which is not after it locks it at "
                + lock.lock);
      }
      writable.merge(entry.getKey(), lock.write, Boolean::logicalOr);
      lastLock = lastLock == null || lock.lock > lastLock.getValue().lock ? entry : lastLock;
      firstUnlock =
          firstUnlock == null || lock.unlock < firstUnlock.getValue().unlock ? entry : firstUnlock;
    }
    if (lastLock != null
        && firstUnlock != null
        && lastLock.getValue().lock >= firstUnlock.getValue().unlock) {
      return new ConstraintViolation(
          "two-phase discipline",
          trace.name(node)
              + " locks "
              + Literals.spell(lastLock.getKey())
              + " at "
              + lastLock.getValue().lock
              + ", which is not before it unlocks "
              + Literals.spell(firstUnlock.getKey())
              + " at "
              + firstUnlock.getValue().unlock);
    }
    Recording history = trace.history;
    int t = trace.form.transaction(node);
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      Boolean held = writable.get(history.keys().get(history.key(op)));
      if (held == null || !(held || history.isRead(op))) {
        return new ConstraintViolation(
            "lock coverage",
            trace.name(node)
                + (history.isRead(op) ? " reads " : " writes ")
                + DefectText.access(history, op)
                + " with no "
                + (history.isRead(op) ? "lock" : "write lock")
                + " on it");
      }
    }
    return null;
  }

  /** Links each lock to the conflicting ones just before it; transitivity gives the rest. */
  private void orderConflicts(Value key, List<Lock> locks) {
    locks.sort(Comparator.comparingLong(Lock::lock));
    Lock writer = null;
    List<Lock> readers = new ArrayList<>();
    for (Lock lock : locks) {
      if (writer != null) {
        follow(key, writer, lock);
      }
      if (lock.write) {
        readers.forEach(reader -> follow(key, reader, lock));
        // The transaction's own other locks may outlast this one.
        readers.removeIf(reader -> reader.node != lock.node);
        writer =
            writer != null && writer.node == lock.node && writer.unlock > lock.unlock
                ? writer
                : lock;
      } else {
        readers.add(lock);
      }
    }
  }

  private void follow(Value key, Lock earlier, Lock later) {
    if (earlier.node == later.node) {
      return;
    } else if (earlier.unlock >= later.lock) {
      throw new ConstraintViolation(
          "mutual exclusion", describe(later, key) + " while " + describe(earlier, key));
    }
    order.add(trace.form.transaction(earlier.node), trace.form.transaction(later.node));
  }

  private String describe(Lock lock, Value key) {
    return trace.name(lock.node)
        + " holds a "
        + (lock.write ? "write" : "read")
        + " lock on "
        + Literals.spell(key)
        + " from "
        + lock.lock
        + " to "
        + lock.unlock;
  }
}
