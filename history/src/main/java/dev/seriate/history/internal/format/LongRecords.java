package dev.seriate.history.internal.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Measures a long record before its reader takes it apart, which needs many times the memory of its
 * text. So a record past a limit is refused as such, and does not first exhaust the heap.
 */
final class LongRecords {
  private static final int LONG_CHARS = 500_000;
  private static final int CHUNK_CHARS = 1 << 16;

  /** Gives the characters that follow those seen so far. */
  interface Decoder {
    int decode(char[] into, int offset, int length) throws IOException;
  }

  private final Reading reading;

  /** The part of the open record that was handed out. It starts at seenFrom in the text. */
  private char[] seen = new char[0];

  private int seenLength;
  private long seenFrom;

  /** Where the open record starts, or -1 if it is not to be measured. */
  private long start = -1;

  private long line;
  private boolean isLine;
  private int measured;
  private long measuredEnd = -1;

  /** What was decoded for a measurement, and is not yet handed out. */
  private final Deque<String> ahead = new ArrayDeque<>();

  private int aheadUsed;

  LongRecords(Reading reading) {
    this.reading = reading;
  }

  void open(long offset, long atLine, boolean endsWithLine) {
    start = offset;
    line = atLine;
    isLine = endsWithLine;
    measured = 0;
  }

  /** Returns the length of the open record, or 0 if it has not been measured. */
  int measured() {
    return measured;
  }

  /** Returns whether a character is part of a record that was found to be within the limits. */
  boolean isMeasuredUpTo(long offset) {
    return offset <= measuredEnd;
  }

  int read(Decoder source, char[] into, int offset, int length) throws IOException {
    int done = start < seenFrom ? seenLength : (int) Math.min(seenLength, start - seenFrom);
    if (done > 0) {
      System.arraycopy(seen, done, seen, 0, seenLength - done);
      seenLength -= done;
      seenFrom += done;
    }
    if (seenLength > LONG_CHARS) {
      measure(source);
    }
    int count =
        ahead.isEmpty() ? source.decode(into, offset, length) : takeAhead(into, offset, length);
    if (count > 0) {
      if (seenLength + count > seen.length) {
        seen = Arrays.copyOf(seen, 2 * (seenLength + count));
      }
      System.arraycopy(into, offset, seen, seenLength, count);
      seenLength += count;
    }
    return count;
  }

  private int takeAhead(char[] into, int offset, int length) {
    String first = ahead.getFirst();
    int count = Math.min(length, first.length() - aheadUsed);
    first.getChars(aheadUsed, aheadUsed + count, into, offset);
    aheadUsed += count;
    if (aheadUsed == first.length()) {
      ahead.removeFirst();
      aheadUsed = 0;
    }
    return count;
  }

  private void measure(Decoder source) throws IOException {
    RecordLimits limits =
        isLine ? RecordLimits.ofLine(reading, line) : RecordLimits.ofBrackets(reading, line);
    start = -1;
    boolean ended = limits.measure(new String(seen, 0, seenLength));
    int used = aheadUsed;
    for (String chunk : ahead) {
      ended = limits.measure(chunk.substring(used));
      used = 0;
    }
    char[] chars = new char[CHUNK_CHARS];
    try {
      if (!ended) {
        measureRest(source, limits, chars, true);
      }
    } catch (OutOfMemoryError e) {
      // If the record also exceeds a limit, report that, since more heap would not help.
      ahead.clear();
      measureRest(source, limits, chars, false);
      throw e;
    }
    measured = (int) limits.length();
    measuredEnd = seenFrom + measured;
  }

  private void measureRest(Decoder source, RecordLimits limits, char[] chars, boolean keep)
      throws IOException {
    for (boolean ended = false; !ended; ) {
      // Reads may be tiny, and a string for each would take many times the memory.
      int count = 0;
      for (int more = 0; more >= 0 && count < chars.length / 2; count += Math.max(0, more)) {
        more = source.decode(chars, count, chars.length - count);
      }
      if (count == 0) {
        return;
      }
      String chunk = new String(chars, 0, count);
      ended = limits.measure(chunk);
      if (keep) {
        ahead.add(chunk);
      }
    }
  }
}
