package dev.seriate.history.internal.model;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One transaction of a recording, read from its arrays on demand. */
record TransactionView(Recording history, int index) implements Transaction {
  @Override
  public Value id() {
    return history.id(index);
  }

  @Override
  public Optional<Value> session() {
    int session = history.session(index);
    return session < 0 ? Optional.empty() : Optional.of(history.sessions().get(session));
  }

  @Override
  public Status status() {
    return history.status(index);
  }

  @Override
  public OptionalLong start() {
    return history.times().rounded(history.times().exactStart(index), RoundingMode.FLOOR);
  }

  @Override
  public OptionalLong end() {
    return history.times().rounded(history.times().exactEnd(index), RoundingMode.CEILING);
  }

  @Override
  public Optional<BigDecimal> exactStart() {
    return Optional.ofNullable(history.times().exactStart(index)).map(Time::number);
  }

  @Override
  public Optional<BigDecimal> exactEnd() {
    return Optional.ofNullable(history.times().exactEnd(index)).map(Time::number);
  }

  @Override
  public List<Operation> operations() {
    return history.scans().operations(index);
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    String json = history.headers.fields(index);
    return json == null ? Map.of() : JsonTrees.parseObject(json);
  }

  @Override
  public Map<String, @Nullable Object> notes(int operation) {
    String json = history.headers.notes(index, operation);
    return json == null ? Map.of() : JsonTrees.parseObject(json);
  }

  @Override
  public Optional<String> origin() {
    return history.headers.origin(index);
  }

  @Override
  public String toString() {
    return id() + ": " + operations();
  }

  /** Returns the fields that the format itself defines and that may be numbers. */
  Map<String, @Nullable Object> standardFields() {
    Headers headers = history.headers;
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    if (id() instanceof Value.Int number) {
      fields.put(headers.indexed.get(index) ? "index" : "id", number.value());
    }
    if (headers.clocks.has(index)) {
      fields.put("time", headers.clocks.getLong(index));
    }
    Times.of(this).forEach((name, time) -> fields.put(name, time.number()));
    return fields;
  }
}
