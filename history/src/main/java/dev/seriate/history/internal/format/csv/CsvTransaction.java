package dev.seriate.history.internal.format.csv;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Time;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the rows of one transaction have said so far. */
final class CsvTransaction {
  final Value id;
  final long line;
  final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** The kind, key and version or list of each operation. */
  private final IntArrayList ops = new IntArrayList();

  private final Reading reading;
  private @Nullable Value session;
  private @Nullable Status status;
  private @Nullable Time start;
  private @Nullable Time end;
  private boolean begun;
  private long endedOn;

  CsvTransaction(Value id, long line, Reading reading) {
    this.id = id;
    this.line = line;
    this.reading = reading;
  }

  boolean isClosed() {
    return endedOn > 0;
  }

  @Nullable Status status() {
    return status;
  }

  void status(Status given, long row) {
    if (status != null && status != given) {
      throw conflict(
          row,
          "outcome",
          status.name().toLowerCase(Locale.ROOT),
          given.name().toLowerCase(Locale.ROOT));
    }
    status = given;
  }

  void session(Value given, long row) {
    if (session != null && !session.equals(given)) {
      throw conflict(row, "session", Literals.spell(session), Literals.spell(given));
    }
    session = given;
  }

  void start(Time time, long row) {
    start = start == null || compare(time, start, row) < 0 ? time : start;
  }

  void end(Time time, long row) {
    end = end == null || compare(time, end, row) > 0 ? time : end;
  }

  private int compare(Time time, Time earlier, long row) {
    if (time.kind() != earlier.kind()) {
      throw conflict(row, "kind of time", earlier, time);
    }
    return time.number().compareTo(earlier.number());
  }

  InvalidHistoryException conflict(
      long row, String what, @Nullable Object one, @Nullable Object other) {
    return reading.expected(
        row,
        "one " + what + " for transaction " + Literals.spell(id) + ", which starts on line " + line,
        one + " and " + other);
  }

  void begin(long row) {
    if (begun || endedOn > 0) {
      throw reading.error(
          row,
          "expected begin only in the first row of transaction "
              + Literals.spell(id)
              + ", which starts on line "
              + line
              + "; each transaction needs an id of its own");
    }
    begun = true;
  }

  /** Takes a commit or an abort. */
  void close(Status outcome, long row) {
    status(outcome, row);
    endedOn = row;
  }

  /** Refuses an operation after the end. */
  void operate(long row) {
    if (endedOn > 0) {
      throw reading.error(
          row,
          "expected no operation of transaction "
              + Literals.spell(id)
              + " after its end on line "
              + endedOn
              + "; each transaction needs an id of its own");
    }
    begun = true;
  }

  void add(byte kind, int key, int value) {
    ops.add(kind);
    ops.add(key);
    ops.add(value);
  }

  void addTo(RecordingBuilder builder, Status outcome) {
    builder.begin(id, reading.source(), line);
    builder.status(outcome);
    Optional.ofNullable(session).ifPresent(builder::session);
    Optional.ofNullable(start).ifPresent(builder::start);
    Optional.ofNullable(end).ifPresent(builder::end);
    if (!fields.isEmpty()) {
      builder.fields(JsonTrees.write(fields));
    }
    for (int at = 0; at < ops.size(); at += 3) {
      if (ops.getInt(at) == PendingOps.DELETE) {
        builder.delete(ops.getInt(at + 1));
      } else {
        builder.add((byte) ops.getInt(at), ops.getInt(at + 1), ops.getInt(at + 2));
      }
    }
  }
}
