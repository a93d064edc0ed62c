package dev.seriate.history.internal.format.research;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The transactions of current dbcop, held back to the end of the file: only then is it known
 * whether version 0 of a variable is a write's or the initial state.
 */
final class DbcopSessions {
  private static final Value ZERO = new Value.Int(0);
  private static final int READ_OF_ZERO = -1;

  private final Reading reading;
  private final RecordingBuilder builder;
  private final List<Head> heads = new ArrayList<>();

  /** The kind, key and version of each event. */
  private final IntArrayList events = new IntArrayList();

  private final BitSet zeroWritten = new BitSet();
  private int session;
  private int place;

  private record Head(int session, int place, long line, boolean committed, int end) {}

  DbcopSessions(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  /** Adds an event to the open transaction. A read of null is of the initial state. */
  void event(byte kind, Value variable, Value version) {
    int key = builder.key(variable);
    events.add(kind);
    events.add(key);
    if (kind == Recording.READ && version.equals(ZERO)) {
      events.add(READ_OF_ZERO);
      return;
    } else if (version.equals(ZERO)) {
      zeroWritten.set(key);
    }
    events.add(
        builder.version(key, version instanceof Value.Null ? builder.defaultInitial() : version));
  }

  void endTransaction(long line, boolean committed) {
    heads.add(new Head(session, place++, line, committed, events.size()));
  }

  void endSession() {
    session++;
    place = 0;
  }

  boolean isEmpty() {
    return heads.isEmpty();
  }

  /** Adds the transactions that were ended to the history. */
  void finish() {
    int at = 0;
    for (Head head : heads) {
      builder.begin(new Value.Text(head.session + "." + head.place), reading.source(), head.line);
      builder.session(new Value.Int(head.session));
      builder.status(head.committed ? Status.COMMITTED : Status.ABORTED);
      for (; at < head.end; at += 3) {
        int key = events.getInt(at + 1);
        int version = events.getInt(at + 2);
        if (version == READ_OF_ZERO) {
          version = builder.version(key, zeroWritten.get(key) ? ZERO : builder.defaultInitial());
        }
        builder.add((byte) events.getInt(at), key, version);
      }
    }
  }
}
