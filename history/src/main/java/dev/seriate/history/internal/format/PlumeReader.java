package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads Plume's text: one operation a line. The lines of a transaction need not be adjacent. */
final class PlumeReader {
  private static final long ABORTED_WRITES = -1;

  private final Reading reading;
  private final RecordingBuilder builder;
  private final Map<Long, Gathered> transactions = new LinkedHashMap<>();
  private long latest;

  private record Gathered(long line, long session, PendingOps ops) {}

  PlumeReader(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  void read(TextInput text) throws IOException {
    if (!LineScanner.forEachLine(text, reading, this::readLine) && latest != ABORTED_WRITES) {
      // The lost line may have been part of it.
      transactions.remove(latest);
    }
    transactions.forEach(
        (id, gathered) -> {
          builder.begin(new Value.Int(id), reading.source(), gathered.line);
          if (id == ABORTED_WRITES) {
            builder.status(Status.ABORTED);
          } else {
            builder.session(new Value.Int(gathered.session));
          }
          gathered.ops.flush(builder);
        });
  }

  private void readLine(LineScanner line) {
    String word = line.word("r or w");
    byte kind = PendingOps.kind(word);
    if (kind != Recording.READ && kind != Recording.WRITE) {
      throw reading.expected(line.number(), "r or w", word);
    }
    line.require('(', "(");
    int key = builder.key(line.wideInteger("an integer as the key"));
    line.require(',', "a comma after the key");
    int version = builder.version(key, line.wideInteger("an integer as the value"));
    line.require(',', "a comma after the value");
    long session = line.integer("an integer as the session");
    line.require(',', "a comma after the session");
    long id = line.integer("an integer as the transaction");
    line.require(')', ") after the transaction");
    if (!line.atEnd()) {
      throw line.expected("one operation a line");
    }
    Gathered gathered =
        transactions.computeIfAbsent(
            id, first -> new Gathered(line.number(), session, new PendingOps()));
    if (gathered.session != session && id != ABORTED_WRITES) {
      throw reading.expected(
          line.number(),
          "transaction " + id + " to stay in session " + gathered.session,
          "session " + session);
    }
    latest = id;
    gathered.ops.add(kind, key, version);
  }
}
