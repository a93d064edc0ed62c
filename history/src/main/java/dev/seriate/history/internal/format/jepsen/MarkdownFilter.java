package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.ByteInput;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Blanks a history's title, its Markdown fences and the prose outside them. Line numbers stay. */
public final class MarkdownFilter extends InputStream {
  private final TextInput text;
  private final int titleLines;
  private final Reading reading;
  private ByteBuffer pending = ByteBuffer.allocate(0);
  private long line;
  private boolean fenced;
  private boolean afterFence;

  private MarkdownFilter(TextInput text, int titleLines, Reading reading) {
    this.text = text;
    this.titleLines = titleLines;
    this.reading = reading;
  }

  static TextInput strip(TextInput text, int titleLines, Reading reading) throws IOException {
    return new TextInput(new ByteInput(new MarkdownFilter(text, titleLines, reading)), reading);
  }

  public static boolean isFence(String stripped) {
    return stripped.startsWith("```") || stripped.startsWith("~~~");
  }

  @Override
  public int read() throws IOException {
    return fill() ? pending.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!pending.hasRemaining()) {
      String next = text.nextLine(++line);
      if (next == null) {
        return false;
      }
      pending = StandardCharsets.UTF_8.encode(isDropped(next.strip()) ? "\n" : next + "\n");
    }
    return true;
  }

  private boolean isDropped(String stripped) {
    if (isFence(stripped)) {
      fenced = !fenced;
      afterFence = !fenced && line > titleLines;
    } else if (line > titleLines && !afterFence) {
      return false;
    }
    if (!stripped.startsWith(";") && JepsenLine.holdsOperation(stripped)) {
      throw reading.error(
          line,
          "expected no operation in a title or outside the code fence; put it with the others, on a line of its own, or delete it");
    }
    return true;
  }
}
