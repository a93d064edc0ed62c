package dev.seriate.history.internal.model;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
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
    Header header = history.header(index);
    return header.hasStart ? OptionalLong.of(header.start) : OptionalLong.empty();
  }

  @Override
  public OptionalLong end() {
    Header header = history.header(index);
    return header.hasEnd ? OptionalLong.of(header.end) : OptionalLong.empty();
  }

  @Override
  public List<Operation> operations() {
    return history.scans().operations(index);
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    String json = history.header(index).fields;
    return json == null ? Map.of() : JsonTrees.parseObject(json);
  }

  @Override
  public Optional<String> origin() {
    Header header = history.header(index);
    return Optional.ofNullable(header.source).map(source -> source.at(header.place));
  }

  @Override
  public String toString() {
    return id() + ": " + operations();
  }
}
