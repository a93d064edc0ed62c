package dev.seriate.history.internal.format;

import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The characters of a text file, strictly decoded, with a bound on the size of one record. */
final class TextInput extends Reader {
  private final ByteInput in;
  private final Reading reading;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private boolean started;
  private boolean ended;
  private long line = 1;
  private long recordLine = 1;
  private long recordChars;

  /** For {@link #next}. */
  private final char[] buffer = new char[1 << 13];

  private int at;
  private int filled;

  TextInput(ByteInput in, Reading reading) {
    this.in = in;
    this.reading = reading;
    decoder = charset(in.head()).newDecoder();
  }

  /** Tells the encoding by a byte-order mark, or by the zeros that ASCII leaves in UTF-16. */
  static Charset charset(byte[] head) {
    if (head.length < 4) {
      return head.length >= 2 && head[0] == -1 && head[1] == -2
          ? StandardCharsets.UTF_16LE
          : StandardCharsets.UTF_8;
    } else if (head[0] == -1 && head[1] == -2) {
      return head[2] == 0 && head[3] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    } else if (head[0] == 0 && head[1] == 0 && head[2] == -2 && head[3] == -1) {
      return Charset.forName("UTF-32BE");
    } else if ((head[0] == -2 && head[1] == -1)
        || (head[0] == 0 && head[1] > 0 && head[2] == 0 && head[3] > 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return head[0] > 0 && head[1] == 0 && head[2] > 0 && head[3] == 0
        ? StandardCharsets.UTF_16LE
        : StandardCharsets.UTF_8;
  }

  /** Notes that a record starts at a line. */
  void startRecord(long atLine) {
    recordLine = atLine;
    recordChars = 0;
  }

  /** Returns whether the reader asked for more than there is. A fault met then is a cut. */
  boolean ended() {
    return ended;
  }

  /** Returns whether the file ended inside a character or a gzip stream. */
  boolean wasCut() {
    return ended && (bytes.hasRemaining() || in.wasCut());
  }

  /** Returns the start of the text, leniently decoded, whatever has been consumed. */
  String head() {
    return new String(in.head(), decoder.charset());
  }

  long lastLine() {
    return line;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    CharBuffer chars = CharBuffer.wrap(into, offset, length);
    while (chars.position() == offset) {
      CoderResult result = decoder.decode(bytes, chars, false);
      if (chars.position() > offset) {
        break;
      } else if (result.isError()) {
        throw reading.error(
            line,
            String.format(
                "expected %s text, found byte 0x%02X; if the file is in a legacy code page such as Windows-1252, save it as UTF-8",
                decoder.charset(), bytes.get()));
      }
      int count = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
      bytes.position(bytes.position() + Math.max(0, count)).flip();
      if (count < 0) {
        ended = true;
        return -1;
      }
    }
    if (!started && into[offset] == '\uFEFF') {
      into[offset] = ' ';
    }
    started = true;
    int end = chars.position();
    for (int i = offset; i < end; i++) {
      line += into[i] == '\n' ? 1 : 0;
    }
    recordChars += end - offset;
    if (recordChars > Limits.RECORD_CHARS) {
      throw reading.error(
          recordLine,
          "expected a record of at most "
              + Limits.RECORD_CHARS
              + " characters, which is the limit");
    }
    return end - offset;
  }

  /** Returns the next character without consuming it, or -1. */
  int peek() throws IOException {
    if (at == filled) {
      at = 0;
      filled = Math.max(0, read(buffer, 0, buffer.length));
    }
    return at < filled ? buffer[at] : -1;
  }

  int next() throws IOException {
    int c = peek();
    at += c < 0 ? 0 : 1;
    return c;
  }

  /** Returns the next line without its end, which may be LF, CRLF or CR; or null. */
  @Nullable String nextLine(long number) throws IOException {
    startRecord(number);
    StringBuilder text = new StringBuilder();
    int c = next();
    for (; c >= 0 && c != '\n' && c != '\r'; c = next()) {
      text.append((char) c);
    }
    if (c == '\r' && peek() == '\n') {
      next();
    }
    return c < 0 && text.isEmpty() ? null : text.toString();
  }

  @Override
  public void close() {}
}
