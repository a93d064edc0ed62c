package dev.seriate.history.internal.format;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Turns the simple lines of one format into longs, straight from the bytes. It knows nothing of the
 * history, so each core can have one. A line that it does not recognise is no error: the general
 * reader gets it.
 */
public abstract class Tokenizer {
  /** So many digits always fit in a long, and one more often does. */
  private static final int SAFE_DIGITS = 18;

  /** Whole lines. No token holds a line feed, so scanning needs no other bound. */
  protected byte[] bytes = new byte[0];

  protected int at;

  protected long[] tokens = new long[0];
  protected int count;

  /** What {@link #integer} read last. */
  protected long number;

  /**
   * Scans a line from its first byte that is not blank. Returns whether it is recognised so far.
   */
  protected abstract boolean line();

  /** Gives each line of a chunk a {@link Chunk#header}, and its tokens if it is recognised. */
  final void tokenize(Chunk chunk) {
    bytes = chunk.bytes;
    tokens = chunk.tokens;
    count = 0;
    for (at = 0; at < chunk.length; at++) {
      next();
    }
    chunk.tokens = tokens;
    chunk.tokenCount = count;
  }

  private void next() {
    int start = at;
    int header = count;
    emit(0);
    boolean recognised = endsHere() || (line() && endsHere());
    if (!recognised) {
      count = header + 1;
      at = start;
      while (bytes[at] != '\n') {
        at++;
      }
    }
    tokens[header] = Chunk.header(start, recognised ? count - header - 1 : Chunk.OTHER);
  }

  private boolean endsHere() {
    if (peek() == '\r' && bytes[at + 1] == '\n') {
      at++;
    }
    return bytes[at] == '\n';
  }

  protected final void emit(long token) {
    if (count == tokens.length) {
      tokens = Arrays.copyOf(tokens, 2 * count + 64);
    }
    tokens[count++] = token;
  }

  /** Skips spaces, and returns the byte after them. */
  protected final int peek() {
    int c = bytes[at];
    while (c == ' ') {
      c = bytes[++at];
    }
    return c;
  }

  protected final boolean accept(char c) {
    if (peek() != c) {
      return false;
    }
    at++;
    return true;
  }

  /** Takes a word if it comes next, with no space before it. */
  protected final boolean accept(byte[] word) {
    byte[] text = bytes;
    int start = at;
    for (int i = 0; i < word.length; i++) {
      if (text[start + i] != word[i]) {
        return false;
      }
    }
    at = start + word.length;
    return true;
  }

  /** Reads a 64-bit integer with no + or leading zero. The caller checks what follows. */
  protected final boolean integer() {
    byte[] text = bytes;
    int first = text[at] == '-' ? at + 1 : at;
    int end = first;
    long value = 0;
    for (int digit = text[end] - '0'; digit >= 0 && digit <= 9; digit = text[++end] - '0') {
      value = 10 * value + digit;
    }
    if (end == first
        || (text[first] == '0' && end > at + 1)
        || (end - first > SAFE_DIGITS && (end - first > SAFE_DIGITS + 1 || value < 0))) {
      return false;
    }
    number = first > at ? -value : value;
    at = end;
    return true;
  }

  protected static byte[] ascii(String word) {
    return word.getBytes(StandardCharsets.ISO_8859_1);
  }
}
