package dev.seriate.workloads.internal;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A transaction that a generator, a simulator or the recorder is putting together. */
public final class Draft implements Transaction {
  private final Value id;
  private final List<Operation> operations = new ArrayList<>();
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
  private Optional<Value> session = Optional.empty();
  private Status status = Status.COMMITTED;
  private OptionalLong start = OptionalLong.empty();
  private OptionalLong end = OptionalLong.empty();

  public Draft(Object id) {
    this.id = Value.of(id);
  }

  /** Builds a history from transactions and the initial values of their keys. */
  public static History history(
      Map<Value, Value> initial, List<? extends Transaction> transactions) {
    HistoryBuilder builder = History.builder();
    initial.forEach(builder::initial);
    for (Transaction transaction : transactions) {
      builder.transaction(transaction.id()).status(transaction.status());
      transaction.session().ifPresent(builder::session);
      transaction.start().ifPresent(builder::start);
      transaction.end().ifPresent(builder::end);
      transaction.fields().forEach(builder::field);
      for (Operation op : transaction.operations()) {
        switch (op.kind()) {
          case READ -> builder.read(op.key(), op.value());
          case WRITE -> builder.write(op.key(), op.value());
          case APPEND -> builder.append(op.key(), op.value());
          case DELETE -> builder.delete(op.key());
          case SCAN -> builder.scan(Condition.of(op), rows(op));
          case CAS -> {
            List<Value> pair = ((Value.Items) op.value()).elements();
            builder.cas(op.key(), pair.get(0), pair.get(1));
          }
        }
      }
    }
    return builder.build();
  }

  private static Map<Value, Value> rows(Operation scan) {
    Map<Value, Value> rows = new LinkedHashMap<>();
    for (Value row : ((Value.Items) scan.value()).elements()) {
      List<Value> pair = ((Value.Items) row).elements();
      rows.put(pair.get(0), pair.get(1));
    }
    return rows;
  }

  public Draft add(Operation.Kind kind, Object key, @Nullable Object value) {
    operations.add(new Operation(kind, Value.of(key), Value.of(value)));
    return this;
  }

  public void setSession(Object name) {
    session = Optional.of(Value.of(name));
  }

  public void setStatus(Status outcome) {
    status = outcome;
  }

  public void setStart(long time) {
    start = OptionalLong.of(time);
  }

  public void setEnd(long time) {
    end = OptionalLong.of(time);
  }

  @Override
  public Value id() {
    return id;
  }

  @Override
  public Optional<Value> session() {
    return session;
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public OptionalLong start() {
    return start;
  }

  @Override
  public OptionalLong end() {
    return end;
  }

  @Override
  public List<Operation> operations() {
    return operations;
  }

  /** Returns the fields, open to change. */
  @Override
  public Map<String, @Nullable Object> fields() {
    return fields;
  }

  @Override
  public Optional<String> origin() {
    return Optional.empty();
  }
}
