package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** MVTO. A transaction's timestamp is its start, and it aborts if a later one has read past it. */
final class TimestampStore implements Mechanism {
  private final @Nullable Fault fault;
  private final Map<Integer, NavigableMap<Long, Version>> store = new HashMap<>();

  private static final class Version {
    final Value value;
    long readTs;

    Version(Value value) {
      this.value = value;
    }
  }

  TimestampStore(@Nullable Fault fault) {
    this.fault = fault;
  }

  private NavigableMap<Long, Version> versions(int key) {
    return store.computeIfAbsent(key, first -> new TreeMap<>(Map.of(0L, new Version(Value.NULL))));
  }

  private Version selected(Running transaction, int key) {
    return versions(key).lowerEntry(transaction.start).getValue();
  }

  @Override
  public Value read(Running transaction, int key, long now) {
    Version version = selected(transaction, key);
    version.readTs = Math.max(version.readTs, transaction.start);
    return version.value;
  }

  @Override
  public Answer commit(Running transaction, long now) {
    if (fault == null
        && transaction.writes.keySet().stream()
            .anyMatch(key -> selected(transaction, key).readTs > transaction.start)) {
      return Answer.ABORT;
    }
    transaction.writes.forEach(
        (key, value) -> versions(key).put(transaction.start, new Version(value)));
    return Answer.PROCEED;
  }

  @Override
  public void finish(Running transaction, long now) {
    transaction.draft.fields().put("ts", transaction.start);
  }
}
