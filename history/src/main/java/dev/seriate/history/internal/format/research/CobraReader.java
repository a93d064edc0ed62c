package dev.seriate.history.internal.format.research;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.time.Duration;

/** Reads Cobra's logs, one file a session. */
public final class CobraReader {
  private static final long INITIAL_WRITER = 0xbebeebeeL;
  private static final long NULL_WRITER = 0xdeadbeefL;

  /** Each client has its own clock, and Cobra's verifier allows this much between them. */
  private static final Clock CLOCK =
      new Clock(Clock.MILLISECOND, Duration.ofMillis(100), Clock.Origin.FORMAT);

  private final PendingOps ops = new PendingOps();

  /** For each version, the write id that it was first seen with. */
  private long[] writeIds = new long[1024];

  private int versions;

  public static boolean isTag(byte tag) {
    return tag == 'S' || tag == 'C' || tag == 'W' || tag == 'R';
  }

  public void read(byte[] log, boolean cut, Reading reading) {
    String file = reading.source().name();
    Value session =
        new Value.Text(file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1));
    // Start and commit records may end in a timestamp, whose first byte is never a tag.
    int markSize = log.length > 9 && !isTag(log[9]) ? 17 : 9;
    int at = 0;
    while (at < log.length) {
      int next = readTransaction(log, at, markSize, reading);
      if (next < 0) {
        break;
      }
      reading.builder().session(session);
      at = next;
    }
    if (at < log.length || cut) {
      ops.clear();
      reading.truncated(at);
    }
  }

  /** Returns where the next transaction starts, or -1 if this one is cut off. */
  private int readTransaction(byte[] log, int start, int markSize, Reading reading) {
    RecordingBuilder builder = reading.builder();
    if (log[start] != 'S') {
      throw reading.expected(start, "the tag S, which starts a transaction", tag(log[start]));
    }
    int at = start + markSize;
    while (at < log.length && log[at] != 'C') {
      if (log[at] != 'W' && log[at] != 'R') {
        throw reading.expected(at, "the tag R, W or C", tag(log[at]));
      }
      boolean write = log[at] == 'W';
      int end = at + (write ? 25 : 33);
      if (end > log.length) {
        return -1;
      }
      int key = builder.key(number(log, end - 16));
      long writer = write ? 0 : number(log, at + 1);
      int version =
          writer == INITIAL_WRITER || writer == NULL_WRITER
              ? builder.nullVersion(key)
              : version(builder, key, number(log, end - 24), number(log, end - 8));
      ops.add(write ? Recording.WRITE : Recording.READ, key, version);
      at = end;
    }
    if (at + markSize > log.length) {
      return -1;
    }
    long id = number(log, start + 1);
    if (number(log, at + 1) != id) {
      throw reading.expected(
          at, "the commit of transaction " + id, "that of " + number(log, at + 1));
    }
    builder.begin(new Value.Int(id), reading.source(), start);
    if (markSize > 9) {
      builder.clock(CLOCK);
      builder.start(number(log, start + 9));
      builder.end(number(log, at + 9));
    }
    ops.flush(builder);
    return at + markSize;
  }

  /**
   * A write is known by its write id and value together. The value alone stands for the first such
   * pair of a key; any other with that value becomes "value@id".
   */
  private int version(RecordingBuilder builder, int key, long writeId, long value) {
    int version = builder.version(key, value);
    if (version >= versions) {
      versions = version + 1;
      writeIds = LongArrays.grow(writeIds, versions);
      writeIds[version] = writeId;
    }
    return writeIds[version] == writeId ? version : builder.version(key, value + "@" + writeId);
  }

  private static long number(byte[] log, int at) {
    return (long) log[at] << 56
        | (log[at + 1] & 0xFFL) << 48
        | (log[at + 2] & 0xFFL) << 40
        | (log[at + 3] & 0xFFL) << 32
        | (log[at + 4] & 0xFFL) << 24
        | (log[at + 5] & 0xFF) << 16
        | (log[at + 6] & 0xFF) << 8
        | (log[at + 7] & 0xFF);
  }

  private static String tag(byte tag) {
    return isTag(tag) ? String.valueOf((char) tag) : String.format("byte 0x%02X", tag);
  }
}
