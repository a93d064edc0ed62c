package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Programs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Strict two-phase locking, with wait-die against deadlock. */
final class LockManager implements Mechanism {
  private final @Nullable Fault fault;
  private final Map<Integer, Value> store = new HashMap<>();
  private final Map<Integer, List<Lock>> held = new HashMap<>();
  private final Map<Running, List<Lock>> taken = new HashMap<>();

  private static final class Lock {
    final Running owner;
    final Programs.Access access;
    final long since;
    long until;

    Lock(Running owner, Programs.Access access, long since) {
      this.owner = owner;
      this.access = access;
      this.since = since;
    }
  }

  LockManager(@Nullable Fault fault) {
    this.fault = fault;
  }

  @Override
  public Answer admit(Running transaction, Programs.Access access, long now) {
    if (transaction.writes.containsKey(access.key())) {
      return Answer.PROCEED;
    }
    List<Lock> locks = held.computeIfAbsent(access.key(), key -> new ArrayList<>());
    boolean careless =
        fault == Fault.UNCHECKED_UPGRADE && transaction.reads.containsKey(access.key());
    List<Lock> conflicts =
        locks.stream()
            .filter(
                lock ->
                    !lock.owner.equals(transaction)
                        && (lock.access.write() || (access.write() && !careless)))
            .toList();
    if (!conflicts.isEmpty()) {
      return conflicts.stream().allMatch(lock -> transaction.start < lock.owner.start)
          ? Answer.WAIT
          : Answer.ABORT;
    }
    Lock lock = new Lock(transaction, access, now);
    taken.computeIfAbsent(transaction, first -> new ArrayList<>()).add(lock);
    if (fault == Fault.EARLY_UNLOCK && !access.write()) {
      lock.until = now + 1;
    } else {
      locks.add(lock);
    }
    return Answer.PROCEED;
  }

  @Override
  public Value read(Running transaction, int key, long now) {
    return store.getOrDefault(key, Value.NULL);
  }

  @Override
  public Answer commit(Running transaction, long now) {
    store.putAll(transaction.writes);
    return Answer.PROCEED;
  }

  @Override
  public void finish(Running transaction, long now) {
    List<Map<String, Object>> records = new ArrayList<>();
    for (Lock lock : Objects.requireNonNullElse(taken.remove(transaction), List.<Lock>of())) {
      Objects.requireNonNull(held.get(lock.access.key())).remove(lock);
      records.add(
          LockRecord.of(
              lock.access.key(),
              lock.access.write(),
              lock.since,
              lock.until > 0 ? lock.until : now));
    }
    transaction.draft.fields().put("locks", records);
  }
}
