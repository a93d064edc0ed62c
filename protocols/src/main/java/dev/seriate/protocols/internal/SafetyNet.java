package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** SSN on top of snapshot reads: each commit is certified against stamps on the versions. */
final class SafetyNet implements Mechanism {
  private final @Nullable Fault fault;
  private final Map<Integer, Version> latest = new HashMap<>();

  private static final class Version {
    final Value value;
    final long ct;
    final @Nullable Version older;

    /** The latest commit among the readers of this key, and pi of this version's overwriter. */
    long readerCt;

    long overwriterPi = Long.MAX_VALUE;

    Version(Value value, long ct, @Nullable Version older) {
      this.value = value;
      this.ct = ct;
      this.older = older;
    }
  }

  SafetyNet(@Nullable Fault fault) {
    this.fault = fault;
  }

  private Version latest(int key) {
    return latest.computeIfAbsent(key, first -> new Version(Value.NULL, 0, null));
  }

  private Version snapshot(Running transaction, int key) {
    Version version = latest(key);
    while (version.ct > transaction.start) {
      version = Objects.requireNonNull(version.older);
    }
    return version;
  }

  @Override
  public Value read(Running transaction, int key, long now) {
    return snapshot(transaction, key).value;
  }

  @Override
  public Answer commit(Running transaction, long now) {
    long eta = 0;
    long pi = now;
    for (int key : transaction.reads.keySet()) {
      eta = Math.max(eta, snapshot(transaction, key).ct);
      pi = Math.min(pi, snapshot(transaction, key).overwriterPi);
    }
    for (int key : transaction.writes.keySet()) {
      eta = Math.max(eta, Math.max(latest(key).ct, latest(key).readerCt));
    }
    if (eta >= pi && fault != Fault.SKIP_CERTIFICATION) {
      return Answer.ABORT;
    }
    if (fault != Fault.FORGET_READERS) {
      transaction.reads.keySet().forEach(key -> latest(key).readerCt = now);
    }
    for (Map.Entry<Integer, Value> write : transaction.writes.entrySet()) {
      Version older = latest(write.getKey());
      older.overwriterPi = pi;
      latest.put(write.getKey(), new Version(write.getValue(), now, older));
    }
    transaction.draft.fields().put("ct", now);
    return Answer.PROCEED;
  }
}
