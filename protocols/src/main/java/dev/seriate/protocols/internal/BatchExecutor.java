package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Aria. One transaction from each session runs on the batch's snapshot; then all are decided. */
final class BatchExecutor implements Mechanism {
  private final @Nullable Fault fault;
  private final int batchSize;
  private final Map<Integer, Value> snapshot = new HashMap<>();
  private final Map<Running, Answer> answers = new HashMap<>();
  private final List<Running> executed = new ArrayList<>();
  private long batch;

  BatchExecutor(@Nullable Fault fault, int batchSize) {
    this.fault = fault;
    this.batchSize = batchSize;
  }

  @Override
  public Value read(Running transaction, int key, long now) {
    return snapshot.getOrDefault(key, Value.NULL);
  }

  @Override
  public Answer commit(Running transaction, long now) {
    if (answers.putIfAbsent(transaction, Answer.WAIT) == null) {
      executed.add(transaction);
      if (executed.size() == batchSize) {
        decideBatch();
      }
    }
    return Objects.requireNonNull(answers.get(transaction));
  }

  private void decideBatch() {
    executed.sort(Comparator.comparingLong(transaction -> transaction.start));
    Set<Integer> read = new HashSet<>();
    Set<Integer> written = new HashSet<>();
    Deque<Running> order = new ArrayDeque<>();
    for (int tid = 0; tid < executed.size(); tid++) {
      Running transaction = executed.get(tid);
      transaction.draft.fields().put("batch", batch);
      transaction.draft.fields().put("tid", (long) tid);
      boolean raw = transaction.reads.keySet().stream().anyMatch(written::contains);
      boolean war = transaction.writes.keySet().stream().anyMatch(read::contains);
      boolean commits = !(raw && war) || fault != null;
      answers.put(transaction, commits ? Answer.PROCEED : Answer.ABORT);
      if (commits) {
        read.addAll(transaction.reads.keySet());
        written.addAll(transaction.writes.keySet());
        if (raw) {
          order.addFirst(transaction);
        } else {
          order.addLast(transaction);
        }
      }
    }
    order.forEach(transaction -> snapshot.putAll(transaction.writes));
    executed.clear();
    batch++;
  }

  @Override
  public void finish(Running transaction, long now) {
    answers.remove(transaction);
  }
}
