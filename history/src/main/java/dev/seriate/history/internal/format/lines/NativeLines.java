package dev.seriate.history.internal.format.lines;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Chunk;
import dev.seriate.history.internal.format.FastPath;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.Tokenizer;
import dev.seriate.history.internal.format.UnusedFields;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.io.IOException;

/** Builds native transactions from the tokens of a {@link JsonTokenizer}. */
public final class NativeLines implements FastPath.Format {
  /** If more than one line in so many needs Jackson, one parser for all the rest is faster. */
  private static final int LINES_PER_OTHER = 8;

  private static final int FEW_OTHERS = 16;

  private final Reading reading;
  private final RecordingBuilder builder;
  private final UnusedFields unusedFields;
  private final PendingOps ops = new PendingOps();
  private long others;

  private NativeLines(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
    unusedFields = new UnusedFields(reading);
  }

  public static void read(TextInput text, Reading reading) throws IOException {
    NativeLines lines = new NativeLines(reading);
    FastPath.read(text, lines);
    if (!text.isExhausted()) {
      new NativeReader(text, reading, lines.unusedFields).read();
    }
  }

  @Override
  public Tokenizer tokenizer() {
    return new JsonTokenizer();
  }

  @Override
  public void expect(double factor) {
    builder.expect(factor);
  }

  @Override
  public boolean takeTokens(Chunk chunk, int from, int to, long line) {
    long[] tokens = chunk.tokens;
    int at = from + 2 * JsonTokenizer.STATUS;
    Status status =
        tokens[at] == JsonTokenizer.NULL
            ? Status.COMMITTED
            : PendingOps.status(JsonTokenizer.text(chunk, tokens[at + 1]));
    if (status == null) {
      return false;
    }
    for (at = from + 2 * JsonTokenizer.FIELDS; at < to; ) {
      at = operation(chunk, at);
    }
    builder.begin(name(chunk, from + 2 * JsonTokenizer.ID), reading.source(), line);
    builder.status(status);
    if (tokens[from + 2 * JsonTokenizer.SESSION] != JsonTokenizer.NULL) {
      builder.session(name(chunk, from + 2 * JsonTokenizer.SESSION));
    }
    if (tokens[from + 2 * JsonTokenizer.START] != JsonTokenizer.NULL) {
      builder.start(tokens[from + 2 * JsonTokenizer.START + 1]);
    }
    if (tokens[from + 2 * JsonTokenizer.END] != JsonTokenizer.NULL) {
      builder.end(tokens[from + 2 * JsonTokenizer.END + 1]);
    }
    ops.flush(builder);
    return true;
  }

  /** Returns where the next operation starts. */
  private int operation(Chunk chunk, int at) {
    long[] tokens = chunk.tokens;
    byte kind = (byte) tokens[at];
    int key =
        tokens[at + 1] == JsonTokenizer.INTEGER
            ? builder.key(tokens[at + 2])
            : builder.key(JsonTokenizer.text(chunk, tokens[at + 2]));
    int next = at + 5;
    if (tokens[at + 3] == JsonTokenizer.INTEGER) {
      ops.addInteger(kind, key, tokens[at + 4]);
    } else if (tokens[at + 3] == JsonTokenizer.LIST) {
      int list = ListValues.EMPTY;
      for (int left = (int) tokens[at + 4]; left > 0; left--, next += 2) {
        list = builder.list(list, version(key, chunk, next));
      }
      ops.add(Recording.READ_LIST, key, list);
    } else {
      ops.add(kind, key, version(key, chunk, at + 3));
    }
    return next;
  }

  private int version(int key, Chunk chunk, int at) {
    return switch ((int) chunk.tokens[at]) {
      case JsonTokenizer.INTEGER -> builder.version(key, chunk.tokens[at + 1]);
      case JsonTokenizer.STRING ->
          builder.version(key, JsonTokenizer.text(chunk, chunk.tokens[at + 1]));
      default -> builder.nullVersion(key);
    };
  }

  private static Value name(Chunk chunk, int at) {
    return chunk.tokens[at] == JsonTokenizer.INTEGER
        ? new Value.Int(chunk.tokens[at + 1])
        : new Value.Text(JsonTokenizer.text(chunk, chunk.tokens[at + 1]));
  }

  @Override
  public boolean takeText(String text, long line) throws IOException {
    if (++others > FEW_OTHERS + line / LINES_PER_OTHER || !isWholeObject(text.strip())) {
      return false;
    }
    new NativeReader(TextInput.ofLine(text, line, reading), reading, unusedFields).read();
    return true;
  }

  /** Returns whether a line starts with a brace that its last character closes. */
  private static boolean isWholeObject(String text) {
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length() && text.charAt(0) == '{'; i++) {
      char c = text.charAt(i);
      if (quoted) {
        i += c == '\\' ? 1 : 0;
        quoted = c != '"';
      } else if (c == '"') {
        quoted = true;
      } else if (c == '{' || c == '[') {
        depth++;
      } else if ((c == '}' || c == ']') && --depth == 0) {
        return i == text.length() - 1;
      }
    }
    return false;
  }
}
