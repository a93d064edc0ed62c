package dev.seriate.harness.internal;

import dev.seriate.workloads.internal.Draft;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands a ledger's transactions on as they end, from a thread of its own, so that no session waits
 * for the output.
 */
public final class Drain {
  private static final long PAUSE_NANOS = 2_000_000;

  private final Ledger ledger;
  private final Consumer<List<Draft>> output;
  private final Thread thread = new Thread(this::run, "seriate-recorder");
  private volatile boolean ending;
  private volatile @Nullable RuntimeException failure;
  private long count;

  private Drain(Ledger ledger, Consumer<List<Draft>> output) {
    this.ledger = ledger;
    this.output = output;
  }

  public static Drain start(Ledger ledger, Consumer<List<Draft>> output) {
    Drain drain = new Drain(ledger, output);
    drain.thread.setDaemon(true);
    drain.thread.start();
    return drain;
  }

  private void run() {
    try {
      while (!ending) {
        pass(ledger.drain());
        LockSupport.parkNanos(PAUSE_NANOS);
      }
      pass(ledger.drain());
      pass(ledger.snapshot());
    } catch (RuntimeException | Error e) {
      failure = e instanceof RuntimeException known ? known : new IllegalStateException(e);
      ledger.close();
    }
  }

  private void pass(List<Draft> drafts) {
    if (!drafts.isEmpty()) {
      drafts.forEach(draft -> draft.setId(++count));
      output.accept(drafts);
    }
  }

  /** Throws what the output threw, if it did. */
  public void check() {
    RuntimeException failed = failure;
    if (failed != null) {
      throw failed;
    }
  }

  /** Hands on the rest, the open transactions last. The ledger must be closed. */
  public void finish() {
    ending = true;
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    check();
  }
}
