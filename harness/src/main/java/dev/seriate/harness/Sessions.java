package dev.seriate.harness;

import dev.seriate.harness.internal.Load;
import dev.seriate.harness.internal.Rows;
import dev.seriate.history.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One run of a {@link Driver}. */
final class Sessions {
  /** How long an interrupted run waits for its open transactions. */
  private static final long GRACE_NANOS = 1_000_000_000;

  private final Store store;
  private final Recorder recorder;
  private final Load load;
  private final long transactions;
  private final long nanos;
  private final AtomicLong started = new AtomicLong();
  private final AtomicInteger sessions = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean stopped;
  private volatile int prepared;

  Sessions(Store store, Recorder recorder, Load load, long transactions, long nanos) {
    this.store = store;
    this.recorder = recorder;
    this.load = load;
    this.transactions = transactions;
    this.nanos = nanos;
  }

  void run(int count, long seed) {
    Long initial = load.initial();
    try {
      prepared = load.rows();
      store.prepare(prepared, initial == null ? null : initial.toString());
    } catch (Exception e) {
      throw unchecked(e);
    }
    for (int key = 0; initial != null && key < prepared; key++) {
      recorder.initial(key, initial);
    }
    SplittableRandom seeds = new SplittableRandom(seed);
    // A quick store could otherwise serve one thread before the next has started.
    Phaser ready = new Phaser(count);
    List<Thread> threads = new ArrayList<>();
    sessions.set(count);
    for (int i = 0; i < count; i++) {
      SplittableRandom random = seeds.split();
      int session = i;
      Thread thread = new Thread(() -> work(session, random, ready), "seriate-session-" + i);
      // A call into a store cannot always be interrupted.
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    await(threads);
    Throwable failed = failure.get();
    if (failed instanceof Error error) {
      throw error;
    } else if (failed != null) {
      throw unchecked(failed);
    }
  }

  private static RuntimeException unchecked(Throwable e) {
    return e instanceof RuntimeException known
        ? known
        : new IllegalStateException("the store failed: " + e, e);
  }

  private void await(List<Thread> threads) {
    boolean interrupted = false;
    long deadline = 0;
    for (Thread thread : threads) {
      while (thread.isAlive() && !(interrupted && System.nanoTime() - deadline > 0)) {
        try {
          thread.join(50);
        } catch (InterruptedException e) {
          deadline = interrupted ? deadline : System.nanoTime() + GRACE_NANOS;
          interrupted = true;
          stopped = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work(int first, SplittableRandom random, Phaser ready) {
    ready.arriveAndAwaitAdvance();
    long start = System.nanoTime();
    int session = first;
    try {
      for (long id = started.incrementAndGet();
          id <= transactions && !stopped && System.nanoTime() - start < nanos;
          id = started.incrementAndGet()) {
        Load.Program program = load.next(random, id);
        grow();
        session = run(program, session) ? session : sessions.getAndIncrement();
      }
    } catch (Exception | Error e) {
      failure.compareAndSet(null, e);
      stopped = true;
    }
  }

  private void grow() throws Exception {
    if (load.rows() > prepared) {
      synchronized (this) {
        int rows = load.rows();
        if (rows > prepared) {
          store.prepare(rows, null);
          prepared = rows;
        }
      }
    }
  }

  /**
   * Returns whether the session goes on. It does not after an unknown outcome, or a lost
   * connection.
   */
  private boolean run(Load.Program program, int session) throws Exception {
    try (Recorder.Transaction record = recorder.begin(null, session)) {
      Store.Transaction transaction = store.begin();
      boolean committing = false;
      try {
        program.run(new Rows(transaction, record));
        committing = true;
        transaction.commit();
      } catch (Exception e) {
        // Without a commit nothing takes effect, whatever the error was.
        boolean aborted = !committing || store.isAbort(e);
        boolean clean = rollBack(transaction);
        record.end(aborted ? Status.ABORTED : Status.UNKNOWN, e);
        if (e instanceof UnsupportedOperationException) {
          throw e;
        }
        return aborted && clean && !transaction.endedSession();
      } catch (Error e) {
        record.end(committing ? Status.UNKNOWN : Status.ABORTED, e);
        rollBack(transaction);
        throw e;
      }
      record.end(Status.COMMITTED, null);
      return true;
    }
  }

  private static boolean rollBack(Store.Transaction transaction) {
    try {
      transaction.abort();
      return true;
    } catch (Exception e) {
      return false;
    }
  }
}
