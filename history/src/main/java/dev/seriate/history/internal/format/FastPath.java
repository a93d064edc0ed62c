package dev.seriate.history.internal.format;

import java.io.IOException;

/**
 * The fast path for formats with one record a line. A {@link Tokenizer} recognises the simple lines
 * that programs write, straight from the bytes. Any other line goes to the format's general reader,
 * which also takes over the rest of the file once a record spans lines. Results and errors are the
 * same as with the general reader alone.
 */
public final class FastPath {
  /** After so many bytes, the history's final size is estimated from the file's. */
  private static final int SAMPLE_BYTES = 2_000_000;

  /** A format with a record on each line. */
  public interface Format {
    Tokenizer tokenizer();

    /**
     * Takes the tokens of a line. Returns false, having done nothing, if the general reader is
     * needed.
     */
    boolean takeTokens(Chunk chunk, int from, int to, long line);

    /**
     * Takes a line as text. Returns false, having done nothing, to get all the rest as a stream.
     */
    boolean takeText(String text, long line) throws IOException;

    /** Makes room for so many times what has been read. */
    void expect(double factor);
  }

  private final Format format;
  private long line = 1;

  private FastPath(Format format) {
    this.format = format;
  }

  /** Reads as far as it can, and leaves an unread text at the line where it stopped. */
  public static void read(TextInput text, Format format) throws IOException {
    ByteInput in = text.rawBytes();
    if (in == null) {
      return;
    }
    FastPath lines = new FastPath(format);
    long size = in.size();
    long done = 0;
    Chunk chunk;
    int stop = 0;
    try (Chunks chunks = new Chunks(in, format)) {
      chunks.start();
      for (chunk = chunks.next(); chunk != null; chunk = chunks.next()) {
        stop = lines.take(chunk);
        if (stop < chunk.length) {
          break;
        }
        if (done < SAMPLE_BYTES && done + stop >= SAMPLE_BYTES) {
          format.expect((double) size / (done + stop));
        }
        done += stop;
        chunks.recycle(chunk);
      }
    }
    if (chunk != null) {
      in.unread(chunk.bytes, stop, chunk.length);
    }
    text.resumeAt(lines.line);
  }

  /** Returns how many of a chunk's bytes were taken. */
  private int take(Chunk chunk) throws IOException {
    long[] tokens = chunk.tokens;
    for (int at = 0; at < chunk.tokenCount; line++) {
      long header = tokens[at++];
      int count = Chunk.tokens(header);
      if (count != 0
          && !(count > 0 && format.takeTokens(chunk, at, at + count, line))
          && !takeText(chunk, Chunk.start(header))) {
        return Chunk.start(header);
      }
      at += Math.max(0, count);
    }
    return chunk.length;
  }

  private boolean takeText(Chunk chunk, int start) throws IOException {
    String text = chunk.line(start);
    return text != null
        && format.takeText(
            line == 1 && text.startsWith("\uFEFF") ? " " + text.substring(1) : text, line);
  }
}
