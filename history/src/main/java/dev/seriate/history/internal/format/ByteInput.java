package dev.seriate.history.internal.format;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The bytes of a file, gunzipped if need be, with a look at their start. */
public final class ByteInput {
  private static final int HEAD_BYTES = 1 << 16;

  private static final int MOST_BYTES = Integer.MAX_VALUE - 8;

  /** If one buffer of gzip data expands to this much, it may be a decompression bomb. */
  private static final int SUSPECT_BYTES = 32 * HEAD_BYTES;

  /** Bytes that were read ahead or put back, and are not yet handed out. */
  private final Deque<ByteBuffer> ahead = new ArrayDeque<>();

  private boolean probed;
  private InputStream in;
  private byte[] head;
  private int headUsed;

  private long expanded;
  private boolean gzipped;
  private boolean cut;
  private boolean atEnd;

  /** An error met while reading ahead. It is thrown when the reader gets that far. */
  private @Nullable IOException deferred;

  public ByteInput(InputStream raw) throws IOException {
    in = raw;
    head = new byte[0];
    head = readUpTo(HEAD_BYTES, HEAD_BYTES);
    if (head.length >= 3 && head[0] == 0x1F && head[1] == (byte) 0x8B && head[2] == 8) {
      byte[] start = head;
      try {
        in = new GzipMembers(start, raw);
      } catch (EOFException e) {
        throw new IOException("the gzip header is cut off", e);
      }
      gzipped = true;
      atEnd = false;
      head = new byte[0];
      head = readUpTo(HEAD_BYTES, HEAD_BYTES);
    }
  }

  /** Takes bytes that are known to be UTF-8, whatever they start with. */
  ByteInput(byte[] text) {
    in = new ByteArrayInputStream(text);
    head = new byte[0];
  }

  /** Returns the first bytes without consuming them. */
  public byte[] head() {
    return head;
  }

  /** Returns whether the gzip stream ended before its trailer. */
  public boolean wasCut() {
    return cut;
  }

  /** Reads at least one byte, or returns -1 at the end. */
  int read(byte[] into, int offset, int length) throws IOException {
    if (headUsed < head.length) {
      int count = Math.min(length, head.length - headUsed);
      System.arraycopy(head, headUsed, into, offset, count);
      headUsed += count;
      return count;
    } else if (gzipped && !probed && expanded > SUSPECT_BYTES) {
      probe();
    }
    ByteBuffer first = ahead.peek();
    if (first == null) {
      return readOn(into, offset, length);
    }
    int count = Math.min(length, first.remaining());
    first.get(into, offset, count);
    if (!first.hasRemaining()) {
      ahead.remove();
    }
    return count;
  }

  /** Returns whether the head is all there is. */
  boolean isShort() {
    return head.length < HEAD_BYTES;
  }

  /** Returns how many bytes an unread file is known to hold. */
  long size() {
    return head.length + (gzipped || isShort() ? 0L : available());
  }

  /** Reads until the range is full, the file ends or an error occurs. Returns the count. */
  int fill(byte[] into, int offset, int length) {
    int done = 0;
    try {
      for (int count = 0; count >= 0 && done < length; done += Math.max(0, count)) {
        count = read(into, offset + done, length - done);
      }
    } catch (IOException e) {
      deferred = e;
    }
    return done;
  }

  /** Puts bytes back, once the head has been read. */
  void unread(byte[] bytes, int from, int to) {
    if (from < to) {
      ahead.addFirst(ByteBuffer.wrap(bytes, from, to - from));
    }
  }

  /** Returns whether everything has been read, and ended as it should. */
  boolean isExhausted() {
    return atEnd && headUsed == head.length && ahead.isEmpty() && !cut;
  }

  /** Expands ahead, so that a bomb is refused before its records have filled the heap. */
  private void probe() throws IOException {
    probed = true;
    while (compressed() <= HEAD_BYTES && expanded <= Limits.GZIP_GRACE_BYTES) {
      byte[] chunk = new byte[HEAD_BYTES];
      int count = readOn(chunk, 0, chunk.length);
      if (count < 0) {
        return;
      }
      ahead.add(ByteBuffer.wrap(chunk, 0, count));
    }
  }

  /** Reads and discards the rest of the file, and throws if it exceeds a limit. */
  public void drain(boolean binary) throws IOException {
    ahead.clear();
    byte[] chunk = new byte[HEAD_BYTES];
    while ((binary || gzipped) && readOn(chunk, 0, chunk.length) >= 0) {
      if (binary && expanded > MOST_BYTES) {
        throw tooLarge();
      }
    }
  }

  private static IOException tooLarge() {
    return new IOException("a binary file may hold at most 2 GB, which is the limit");
  }

  private int readOn(byte[] into, int offset, int length) throws IOException {
    if (deferred != null) {
      throw deferred;
    }
    try {
      if (cut || atEnd) {
        return -1;
      }
      int count = in.read(into, offset, length);
      if (count < 0 && in instanceof GzipMembers members) {
        members.requireEnd();
      }
      atEnd = count < 0;
      expanded += Math.max(0, count);
      if (gzipped
          && expanded > Limits.GZIP_GRACE_BYTES
          && expanded > Limits.GZIP_RATIO * compressed()) {
        throw new IOException(
            "the gzip data expands more than "
                + Limits.GZIP_RATIO
                + " times, which is the limit; if it is a real history, gunzip it first");
      }
      return count;
    } catch (EOFException e) {
      cut = true;
      return -1;
    } catch (ZipException e) {
      throw new IOException(
          "the gzip data is damaged near byte " + compressed() + " (" + e.getMessage() + ")", e);
    }
  }

  public byte[] readAll() throws IOException {
    // A file says how much is left, which saves growing and copying the array.
    long size = gzipped ? HEAD_BYTES : (long) head.length + available();
    if (size > MOST_BYTES) {
      throw tooLarge();
    }
    byte[] all = readUpTo((int) size, MOST_BYTES);
    if (read(new byte[1], 0, 1) >= 0) {
      throw tooLarge();
    }
    return all;
  }

  private byte[] readUpTo(int expected, int most) throws IOException {
    byte[] bytes = new byte[expected];
    byte[] probe = new byte[1];
    int size = 0;
    while (size < most) {
      int count =
          size < bytes.length
              ? read(bytes, size, Math.min(HEAD_BYTES, bytes.length - size))
              : read(probe, 0, 1);
      if (count < 0) {
        break;
      } else if (size == bytes.length) {
        bytes = Arrays.copyOf(bytes, (int) Math.min(most, 2L * size + HEAD_BYTES));
        bytes[size] = probe[0];
      }
      size += count;
    }
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }

  /** Returns how many bytes are known to be left. A pipe cannot tell. */
  private int available() {
    try {
      return in.available();
    } catch (IOException e) {
      return 0;
    }
  }

  private long compressed() {
    return in instanceof GzipMembers members ? members.compressed() : 0;
  }
}
