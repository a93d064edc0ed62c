package dev.seriate.history;

import dev.seriate.history.internal.format.detect.Loader;
import dev.seriate.history.internal.format.detect.ReadOptions;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads histories from files, folders and streams. By default the content tells the format, the
 * text encoding and whether it is gzipped. Immutable and safe to share between threads.
 */
public final class HistoryReader {
  private final ReadOptions options;

  /** Creates a reader with the default options. */
  public HistoryReader() {
    this(new ReadOptions(null, null, false, false));
  }

  private HistoryReader(ReadOptions options) {
    this.options = options;
  }

  /** Returns a reader that takes every input to be in one format. */
  public HistoryReader withFormat(Format format) {
    return new HistoryReader(
        new ReadOptions(format, options.initial(), false, options.allowTruncated()));
  }

  /** Returns a reader for which registers start with a value, unless the file declares another. */
  public HistoryReader withInitial(@Nullable Object value) {
    Value initial = Value.of(value);
    if (initial instanceof Value.Items) {
      throw new IllegalArgumentException("expected a value other than a list, found " + initial);
    }
    return new HistoryReader(
        new ReadOptions(options.format(), initial, false, options.allowTruncated()));
  }

  /** Returns a reader that, given a file cut off in its last record, keeps the records before. */
  public HistoryReader allowingTruncated() {
    return new HistoryReader(new ReadOptions(options.format(), options.initial(), false, true));
  }

  /**
   * Reads a file, or a folder of Cobra, dbcop or Jepsen.
   *
   * @throws InvalidHistoryException if it is unreadable, malformed or holds no transaction
   */
  public History read(Path path) {
    return Loader.load(path, options);
  }

  /**
   * Reads a stream to its end, and leaves it open.
   *
   * @param name what messages call the stream
   * @throws InvalidHistoryException if it is unreadable, malformed or holds no transaction
   */
  public History read(InputStream in, String name) {
    return Loader.load(in, name, options);
  }
}
