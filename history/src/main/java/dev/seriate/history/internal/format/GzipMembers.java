package dev.seriate.history.internal.format;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Expands all members of a gzip file. Java's reader takes a later member whose header is cut off or
 * damaged for the end of the file, so this one checks that only padding follows the last.
 */
final class GzipMembers extends GZIPInputStream {
  private static final int TRAILER_BYTES = 8;

  private final Counted source;

  /** How many bytes had been read when the inflater last got some. */
  private long filled;

  /** Takes the bytes that were already read, and the rest, which it does not close. */
  GzipMembers(byte[] start, InputStream rest) throws IOException {
    this(new Counted(start, rest), start.length);
  }

  private GzipMembers(Counted source, int bufferBytes) throws IOException {
    super(source, bufferBytes);
    this.source = source;
  }

  /** Returns how many compressed bytes have been read. */
  long compressed() {
    return source.count;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    filled = source.count;
  }

  /** Once the end has been reported, throws if that was not the end of the file. */
  void requireEnd() throws IOException {
    long end = filled - inf.getRemaining() + TRAILER_BYTES;
    if (source.dataEnd > end && source.ended) {
      throw new EOFException();
    }
    byte[] rest = new byte[4096];
    while (source.dataEnd <= end && !source.ended) {
      source.read(rest, 0, rest.length);
    }
    if (source.dataEnd > end) {
      throw new ZipException("what follows byte " + end + " is no gzip member");
    }
  }

  private static final class Counted extends InputStream {
    private final ByteArrayInputStream start;
    private final InputStream rest;
    long count;

    /** Where the last byte ends that is neither zero nor a line end, as padding is. */
    long dataEnd;

    boolean ended;

    Counted(byte[] start, InputStream rest) {
      this.start = new ByteArrayInputStream(start);
      this.rest = rest;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int got = (start.available() > 0 ? start : rest).read(into, offset, length);
      ended = got < 0;
      for (int i = got - 1; i >= 0; i--) {
        byte last = into[offset + i];
        if (last != 0 && last != '\n' && last != '\r') {
          dataEnd = count + i + 1;
          break;
        }
      }
      count += Math.max(0, got);
      return got;
    }

    /** Java's gzip reader silently drops later members unless more bytes are said to be there. */
    @Override
    public int available() {
      return 1;
    }
  }
}
