package dev.seriate.jdbc.internal;

import java.time.Duration;

/** A request to stop, and waits that it bounds. A call into a driver cannot be interrupted. */
final class Stop {
  private volatile long requestedAt;
  private volatile boolean requested;

  synchronized void request() {
    if (!requested) {
      requestedAt = System.nanoTime();
      requested = true;
    }
  }

  boolean isRequested() {
    return requested;
  }

  /** Starts work that cannot keep the JVM alive. */
  static Thread background(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Waits for a thread until some time after the request, and returns whether it ended. */
  boolean await(Thread thread, Duration grace) {
    boolean interrupted = false;
    while (thread.isAlive() && !(requested && System.nanoTime() - requestedAt > grace.toNanos())) {
      try {
        thread.join(50);
      } catch (InterruptedException e) {
        interrupted = true;
        request();
        thread.interrupt();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }
}
