package dev.seriate.history.internal.format.research;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Remedy;

/**
 * Reads the binary format of dbcop in 2019. A damaged length field cannot cause a large allocation.
 */
public final class BincodeReader {
  private static final int EVENT_BYTES = 18;

  private final byte[] bytes;
  private final Reading reading;
  private final RecordingBuilder builder;
  private final PendingOps ops = new PendingOps();
  private int at = 40;

  public BincodeReader(byte[] bytes, Reading reading) {
    this.bytes = bytes;
    this.reading = reading;
    builder = reading.builder();
  }

  public void read() {
    for (int text = 0; text < 3; text++) {
      long length = count(1);
      if (length < 0 || length > bytes.length - at) {
        return;
      }
      at += (int) length;
    }
    long sessions = count(8);
    for (int session = 0; session < sessions; session++) {
      long transactions = count(9);
      for (int place = 0; place < transactions; place++) {
        if (!readTransaction(session, place)) {
          return;
        }
      }
      if (transactions < 0) {
        return;
      }
    }
    if (sessions >= 0 && at < bytes.length) {
      throw reading.expected(at, "the end of the file", bytes.length - at + " more bytes");
    }
  }

  private boolean readTransaction(int session, int place) {
    int start = at;
    long events = count(EVENT_BYTES);
    if (events < 0) {
      return false;
    } else if (events > (bytes.length - at - 1) / EVENT_BYTES || at == bytes.length) {
      reading.truncated(start);
      return false;
    }
    for (int event = 0; event < events; event++, at += EVENT_BYTES) {
      byte kind = flag(at) ? Recording.WRITE : Recording.READ;
      if (flag(at + 17)) {
        int key = builder.key(number(at + 1));
        ops.addInteger(kind, key, number(at + 9));
      }
    }
    builder.begin(new Value.Text(session + "." + place), reading.source(), start);
    builder.session(new Value.Int(session));
    builder.status(flag(at++) ? Status.COMMITTED : Status.ABORTED);
    ops.flush(builder);
    return true;
  }

  /** Reads the length of a list, or returns -1 if the file is cut off there. */
  private long count(int leastItemBytes) {
    if (at + 8 > bytes.length) {
      reading.truncated(Math.min(at, bytes.length));
      return -1;
    }
    long count = number(at);
    int left = bytes.length - at - 8;
    if (count < 0 || (count > left / leastItemBytes && !reading.allowTruncated())) {
      throw reading.error(
          at,
          "expected a length that fits the "
              + left
              + " bytes left, found "
              + Long.toUnsignedString(count)
              + "; "
              + Remedy.IF_CUT_OFF.text("records in it"));
    }
    at += 8;
    return count;
  }

  private boolean flag(int offset) {
    if (bytes[offset] != 0 && bytes[offset] != 1) {
      throw reading.expected(offset, "the byte 0 or 1", bytes[offset] & 0xFF);
    }
    return bytes[offset] == 1;
  }

  private long number(int offset) {
    long number = 0;
    for (int i = 7; i >= 0; i--) {
      number = number << 8 | (bytes[offset + i] & 0xFF);
    }
    return number;
  }
}
