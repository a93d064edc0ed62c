package dev.seriate.history.internal.format;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file into chunks of whole lines and has them tokenized ahead of the reader, on every core.
 * The cuts depend on the bytes alone. Whichever thread needs a chunk reads it, and so gunzips it.
 */
final class Chunks implements AutoCloseable {
  private static final int CHUNK_BYTES = 1 << 18;

  /** More would only wait for the one thread that builds the history. */
  private static final int MOST_THREADS = 4;

  private static final int MOST_AHEAD = 8;

  private final ByteInput in;
  private final FastPath.Format format;
  private final Tokenizer own;

  /** Held while a chunk is read and queued. It guards the input and the start of the next line. */
  private final ReentrantLock reading = new ReentrantLock();

  private byte[] carried = new byte[0];

  // This object's monitor guards the rest.
  private final Deque<Chunk> queue = new ArrayDeque<>();
  private final Set<Chunk> ready = new HashSet<>();
  private final Deque<Chunk> spare = new ArrayDeque<>();
  private boolean ended;
  private @Nullable Throwable failure;

  Chunks(ByteInput in, FastPath.Format format) {
    this.in = in;
    this.format = format;
    own = format.tokenizer();
  }

  void start() {
    int threads =
        in.isShort() ? 1 : Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    for (int i = 1; i < threads; i++) {
      Thread thread = new Thread(this::help, "seriate-reader");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void help() {
    try {
      Tokenizer tokenizer = format.tokenizer();
      while (awaitRoom()) {
        prepare(tokenizer);
      }
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        failure = e;
        notifyAll();
      }
    }
  }

  private synchronized boolean awaitRoom() {
    while (!ended && queue.size() >= MOST_AHEAD) {
      pause();
    }
    return !ended;
  }

  /** Waits. An interrupt does not stop the reading; its flag stays set for the caller. */
  @SuppressWarnings("WaitNotInLoop") // Each caller loops.
  private void pause() {
    boolean interrupted = Thread.interrupted();
    try {
      wait();
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void prepare(Tokenizer tokenizer) {
    Chunk chunk;
    reading.lock();
    try {
      synchronized (this) {
        if (ended) {
          return;
        }
        chunk = spare.isEmpty() ? new Chunk() : spare.pop();
      }
      boolean more = fill(chunk);
      synchronized (this) {
        ended = !more;
        queue.add(chunk);
      }
    } finally {
      reading.unlock();
    }
    tokenizer.tokenize(chunk);
    synchronized (this) {
      ready.add(chunk);
      notifyAll();
    }
  }

  /**
   * Returns false at the end, and at a line too long for a chunk, which the general reader gets.
   */
  private boolean fill(Chunk chunk) {
    int filled = carried.length;
    int end = 0;
    boolean more = true;
    chunk.bytes = ByteArrays.ensureCapacity(chunk.bytes, filled, 0);
    System.arraycopy(carried, 0, chunk.bytes, 0, filled);
    for (int wanted = in.isShort() ? in.head().length + 1 : CHUNK_BYTES;
        more && end == 0;
        wanted *= 2) {
      chunk.bytes = ByteArrays.ensureCapacity(chunk.bytes, wanted, filled);
      filled += in.fill(chunk.bytes, filled, wanted - filled);
      end = filled;
      while (end > 0 && chunk.bytes[end - 1] != '\n') {
        end--;
      }
      more = filled >= wanted && (end > 0 || 2 * wanted <= Limits.TOKEN_CHARS);
    }
    chunk.length = end;
    carried = Arrays.copyOfRange(chunk.bytes, end, filled);
    return more;
  }

  /** Returns the next chunk, or null. The caller prepares one whenever it would have to wait. */
  @Nullable Chunk next() {
    while (true) {
      synchronized (this) {
        if (failure instanceof Error error) {
          throw error;
        } else if (failure != null) {
          throw new IllegalStateException(failure);
        } else if (queue.isEmpty() && ended) {
          return null;
        } else if (!queue.isEmpty() && ready.remove(queue.getFirst())) {
          notifyAll();
          return queue.removeFirst();
        } else if (ended
            || queue.size() >= MOST_AHEAD
            || (reading.isLocked() && !queue.isEmpty())) {
          pause();
          continue;
        }
      }
      prepare(own);
    }
  }

  synchronized void recycle(Chunk chunk) {
    spare.push(chunk);
  }

  /** Gives back to the input whatever was read ahead of the chunks handed out. */
  @Override
  public void close() {
    reading.lock();
    try {
      synchronized (this) {
        ended = true;
        notifyAll();
        in.unread(carried, 0, carried.length);
        while (!queue.isEmpty()) {
          Chunk chunk = queue.removeLast();
          in.unread(chunk.bytes, 0, chunk.length);
        }
      }
    } finally {
      reading.unlock();
    }
  }
}
