package dev.seriate.history.internal.format;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Some whole lines of a file, and their tokens. */
public final class Chunk {
  /** Stands for a line's number of tokens if the tokenizer did not recognise it. */
  static final int OTHER = -1;

  public byte[] bytes = new byte[0];
  int length;

  /** For each line its header, and then its tokens. */
  public long[] tokens = new long[0];

  int tokenCount;

  static long header(int start, int tokens) {
    return (long) tokens << 32 | start;
  }

  static int start(long header) {
    return (int) header;
  }

  static int tokens(long header) {
    return (int) (header >> 32);
  }

  /** Returns the line at an offset with its end, or null unless it is one line of UTF-8. */
  @Nullable String line(int start) {
    int end = start;
    for (; bytes[end] != '\n'; end++) {
      if (bytes[end] == '\r' && bytes[end + 1] != '\n') {
        return null;
      }
    }
    String line = new String(bytes, start, end + 1 - start, StandardCharsets.UTF_8);
    return line.indexOf('\uFFFD') < 0 ? line : null;
  }
}
