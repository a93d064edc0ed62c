package dev.seriate.workloads.internal;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A transaction that a generator, a simulator or the recorder is putting together. */
public final class Draft implements Transaction {
  private Value id;
  private final List<Operation> operations = new ArrayList<>();
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>(2);

  /**
   * By the place of an operation, its notes, and for a scan its condition, which may hold a
   * predicate.
   */
  private Map<Integer, Map<String, @Nullable Object>> notes = Map.of();

  private Map<Integer, Condition> conditions = Map.of();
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
      int place = 0;
      for (Operation op : transaction.operations()) {
        switch (op.kind()) {
          case READ -> builder.read(op.key(), op.value());
          case WRITE -> builder.write(op.key(), op.value());
          case APPEND -> builder.append(op.key(), op.value());
          case DELETE -> builder.delete(op.key());
          case SCAN ->
              builder.scanRows(
                  transaction instanceof Draft draft && draft.conditions.containsKey(place)
                      ? draft.conditions.get(place)
                      : Condition.of(op),
                  rows(op));
          case CAS -> builder.cas(op.key(), items(op.value()).get(0), items(op.value()).get(1));
        }
        transaction.notes(place++).forEach(builder::note);
      }
    }
    return builder.build();
  }

  private static List<Map.Entry<Value, Value>> rows(Operation scan) {
    return items(scan.value()).stream()
        .map(row -> Map.entry(items(row).get(0), items(row).get(1)))
        .toList();
  }

  private static List<Value> items(Value list) {
    return ((Value.Items) list).elements();
  }

  public Draft add(Operation.Kind kind, Object key, @Nullable Object value) {
    operations.add(new Operation(kind, Value.of(key), Value.of(value)));
    return this;
  }

  public void scan(Condition condition, List<Value> rows) {
    conditions = conditions.isEmpty() ? new HashMap<>() : conditions;
    conditions.put(operations.size(), condition);
    add(Operation.Kind.SCAN, condition.toValue(), new Value.Items(rows));
  }

  public Collection<Condition> conditions() {
    return conditions.values();
  }

  /** Attaches a note to the latest operation. */
  public void note(String name, @Nullable Object value) {
    if (operations.isEmpty()) {
      throw new IllegalStateException("record an operation before its notes");
    }
    notes = notes.isEmpty() ? new HashMap<>() : notes;
    notes
        .computeIfAbsent(operations.size() - 1, place -> new LinkedHashMap<>())
        .put(name, Value.of(value));
  }

  @Override
  public Map<String, @Nullable Object> notes(int operation) {
    return notes.getOrDefault(operation, Map.of());
  }

  /** Returns a copy that later changes do not reach. */
  public Draft copy() {
    Draft copy = new Draft(id);
    copy.operations.addAll(operations);
    copy.fields.putAll(fields);
    copy.notes = new HashMap<>(notes);
    copy.notes.replaceAll((place, own) -> new LinkedHashMap<>(own));
    copy.conditions = new HashMap<>(conditions);
    copy.session = session;
    copy.status = status;
    copy.start = start;
    copy.end = end;
    return copy;
  }

  public void setId(long number) {
    id = new Value.Int(number);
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
