package dev.seriate.history;

import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import java.io.IOException;
import java.io.Writer;

/**
 * Writes histories so that {@link HistoryReader} reads them back. Immutable and safe to share
 * between threads.
 */
public final class HistoryWriter {
  private final Format format;

  /** Creates a writer of native JSON Lines. */
  public HistoryWriter() {
    this(Format.JSONL);
  }

  private HistoryWriter(Format format) {
    this.format = format;
  }

  /**
   * Returns a writer of another format. {@link Format#TEXT} leaves out {@link Transaction#fields}.
   *
   * @throws IllegalArgumentException unless it is {@link Format#JSONL} or {@link Format#TEXT}
   */
  public HistoryWriter withFormat(Format format) {
    if (format != Format.JSONL && format != Format.TEXT) {
      throw new IllegalArgumentException("expected JSONL or TEXT to write, found " + format);
    }
    return new HistoryWriter(format);
  }

  /** Writes a history, one transaction a line. It neither flushes nor closes {@code out}. */
  public void write(History history, Writer out) throws IOException {
    if (format == Format.TEXT) {
      NotationWriter.write(history, out);
    } else {
      NativeWriter.write(history, out);
    }
  }
}
