package dev.seriate.history.internal.model;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import org.jspecify.annotations.Nullable;

/** Everything about a transaction but its operations. Written only while its history is built. */
final class Header {
  final Value id;
  @Nullable Source source;
  long place;
  int session = -1;
  Status status = Status.COMMITTED;

  /** A JSON object, parsed on demand: a tree for each of a million transactions would not fit. */
  @Nullable String fields;

  /** Jepsen's {@code :time}, or -1. Every operation has one, so it is not kept as text. */
  long clock = -1;

  /** The {@code :time} of its invocation, or -1. */
  long startClock = -1;

  /** Whether the id is Jepsen's {@code :index}. */
  boolean indexed;

  Header(Value id) {
    this.id = id;
  }

  /** Names the transaction for a message, with its place if it has one. */
  String describe() {
    return (source == null ? "" : source.at(place) + ": ") + "transaction " + id;
  }
}
