package dev.seriate.cli;

import org.jspecify.annotations.Nullable;

/**
 * Lets Ctrl-C end the shrinking of a confirmed violation without losing it. The JVM is held until
 * the result is out. At any other time the signal ends the JVM as usual.
 */
final class Interruption {
  /** How long the signal waits for a result, in case nobody reads it. */
  private static final long PATIENCE_MILLIS = 30_000;

  private final Thread worker = Thread.currentThread();
  private @Nullable Thread hook;
  private boolean working;
  private boolean signalled;

  /** From now on a signal interrupts the thread that made this. */
  synchronized void arm() {
    if (hook == null) {
      working = true;
      hook = new Thread(this::onSignal, "interruption");
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException exiting) {
        // The signal came before the verdict.
        hook = null;
      }
    }
  }

  private void onSignal() {
    synchronized (this) {
      signalled = true;
      if (working) {
        worker.interrupt();
      }
    }
    try {
      worker.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** From now on a signal only waits, since an interrupt would close the files being written. */
  synchronized void endWork() {
    working = false;
    if (signalled) {
      Thread.interrupted();
    }
  }

  /** Returns whether a signal is waiting. If so the caller must halt, since exit would block. */
  synchronized boolean disarm() {
    try {
      if (hook != null) {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
      return false;
    } catch (IllegalStateException exiting) {
      return true;
    }
  }
}
