package dev.seriate.cli;

import dev.seriate.history.Transaction;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.jdbc.internal.DatabaseRun;
import dev.seriate.jdbc.internal.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a recording as it is made, and shows how far it is. */
final class RecordedLines implements DatabaseRun.Listener, AutoCloseable {
  private final Writer out;
  private final Console console;
  private final long total;
  private @Nullable Progress progress;
  private long written;

  RecordedLines(Writer out, Console console, long total) {
    this.out = out;
    this.console = console;
    this.total = total;
  }

  @Override
  public void started(Server server, List<List<Long>> initial) {
    server.warnings().forEach(console::warn);
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("product", server.product());
    about.put("version", server.version());
    about.put("asked", server.asked().toString());
    about.put("isolation", server.isolation());
    about.put("transactional", server.transactional());
    Map<String, Object> header = new LinkedHashMap<>();
    header.put("initial", initial);
    header.put("database", about);
    write(header);
    progress = new Progress(console);
    showCount();
  }

  @Override
  public void ended(Transaction transaction) {
    write(NativeWriter.tree(transaction));
    written++;
    showCount();
  }

  private void showCount() {
    if (progress != null) {
      progress.accept(
          "recorded "
              + written
              + (total == Long.MAX_VALUE ? "" : " of " + total)
              + " transactions");
    }
  }

  private void write(Map<String, ?> line) {
    try {
      out.append(JsonTrees.write(line)).append('\n').flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    if (progress != null) {
      progress.close();
    }
  }
}
