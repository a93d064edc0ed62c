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
public final class TextInput extends Reader implements LongRecords.Decoder {
  private final ByteInput in;
  private final Reading reading;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();

  private boolean ended;
  private long firstLine = 1;
  private long line = 1;
  private long recordLine = 1;
  private long recordChars;
  private final LongRecords longRecords;
  private boolean afterReturn;

  /** How many characters have been handed out, and how many at the start are to be blanked. */
  private long position;

  private int blanked;

  /** For {@link #next}. */
  private final char[] buffer = new char[1 << 13];

  private int at;
  private int filled;

  public TextInput(ByteInput in, Reading reading) {
    this.in = in;
    this.reading = reading;
    longRecords = new LongRecords(reading);
    decoder = charset(in.head()).newDecoder();
  }

  /** Returns one line of a file as a text. */
  public static TextInput ofLine(String line, long number, Reading reading) {
    TextInput text = new TextInput(new ByteInput(line.getBytes(StandardCharsets.UTF_8)), reading);
    text.resumeAt(number);
    return text;
  }

  /** Returns the bytes of an unread UTF-8 text with no skipped title, and else null. */
  @Nullable ByteInput rawBytes() {
    return position == 0 && blanked == 0 && decoder.charset().equals(StandardCharsets.UTF_8)
        ? in
        : null;
  }

  /** Notes that the bytes before a line were taken by the {@link FastPath}. */
  void resumeAt(long number) {
    firstLine = number;
    line = number;
    recordLine = number;
  }

  public long firstLine() {
    return firstLine;
  }

  /** Returns whether the {@link FastPath} has read the whole file. */
  public boolean isExhausted() {
    return position == 0 && in.isExhausted();
  }

  /** Tells the encoding by a byte-order mark, or by the zeros that ASCII leaves in UTF-16. */
  public static Charset charset(byte[] head) {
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

  /** Notes that a record in brackets starts at a line, with the next character. */
  public void startRecord(long atLine) {
    startRecord(atLine, position - (filled - at));
  }

  /** Notes that a record in brackets starts at a line and an offset in the text. */
  public void startRecord(long atLine, long offset) {
    open(atLine, offset, false);
  }

  /** Notes that a row starts, whose reader keeps little more than its text. */
  public void startRow(long atLine) {
    open(atLine, -1, false);
  }

  private void open(long atLine, long offset, boolean isLine) {
    recordLine = atLine;
    recordChars = 0;
    longRecords.open(offset, atLine, isLine);
  }

  /** Turns the lines before an offset into blank ones. Nothing may have been read yet. */
  public void skipLines(int offset) {
    blanked = offset;
  }

  /**
   * Returns whether the reader asked for more than there is. A syntax error then means that the
   * file is cut off.
   */
  public boolean ended() {
    return ended;
  }

  /** Returns whether the file ended inside a character or a gzip stream. */
  public boolean wasCut() {
    return ended && (bytes.hasRemaining() || in.wasCut());
  }

  /** Returns the start of the text, leniently decoded, whatever has been consumed. */
  public String head() {
    return new String(in.head(), decoder.charset());
  }

  public long lastLine() {
    return line;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = longRecords.read(this, into, offset, length);
    if (count < 0) {
      ended = true;
      return -1;
    }
    if (position == 0 && firstLine == 1 && into[offset] == '\uFEFF') {
      into[offset] = ' ';
    }
    for (int i = offset; i < offset + Math.min(count, blanked - position); i++) {
      into[i] = into[i] == '\n' || into[i] == '\r' ? into[i] : ' ';
    }
    position += count;
    recordChars += count;
    if (recordChars > Limits.RECORD_CHARS && !longRecords.isMeasuredUpTo(position - count)) {
      throw RecordLimits.tooLong(reading, recordLine);
    }
    return count;
  }

  @Override
  public int decode(char[] into, int offset, int length) throws IOException {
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
        return -1;
      }
    }
    int end = chars.position();
    for (int i = offset; i < end; i++) {
      if (into[i] <= '\r') {
        boolean secondHalf = into[i] == '\n' && (i > offset ? into[i - 1] == '\r' : afterReturn);
        line += (into[i] == '\n' || into[i] == '\r') && !secondHalf ? 1 : 0;
      }
    }
    afterReturn = into[end - 1] == '\r';
    return end - offset;
  }

  /** Returns the next character without consuming it, or -1. */
  public int peek() throws IOException {
    if (at == filled) {
      at = 0;
      filled = Math.max(0, read(buffer, 0, buffer.length));
    }
    return at < filled ? buffer[at] : -1;
  }

  public int next() throws IOException {
    int c = peek();
    at += c < 0 ? 0 : 1;
    return c;
  }

  /** Returns the next line without its end, which may be LF, CRLF or CR; or null. */
  public @Nullable String nextLine(long number) throws IOException {
    open(number, position - (filled - at), true);
    StringBuilder text = new StringBuilder();
    int c = next();
    for (; c >= 0 && c != '\n' && c != '\r'; c = next()) {
      if (text.length() == text.capacity()) {
        text.ensureCapacity(longRecords.measured());
      }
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
