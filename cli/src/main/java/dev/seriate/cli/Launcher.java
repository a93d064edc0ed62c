package dev.seriate.cli;

import java.util.Optional;

/**
 * The program's side of its agreement with {@code bin/seriate}. A JVM has statuses of its own, such
 * as 1 when it cannot start, so under a launcher the program's are moved out of their way.
 */
final class Launcher implements Runnable {
  /** Set by a launcher: to its process id, or to nothing if it is not to be watched. */
  private static final String PROPERTY = "seriate.launcher";

  private static final int STATUS_OFFSET = 100;
  private static final long WATCH_MILLIS = 500;

  private final long pid;

  private Launcher(long pid) {
    this.pid = pid;
  }

  /** Returns what the JVM must exit with for the user to see a status. */
  static int exitCode(int status) {
    return System.getProperty(PROPERTY) == null ? status : STATUS_OFFSET + status;
  }

  /** Ends the JVM soon after the launcher is killed, which is a signal that it cannot pass on. */
  static void watch() {
    String pid = System.getProperty(PROPERTY, "");
    if (!pid.isEmpty()) {
      Thread watcher = new Thread(new Launcher(Long.parseLong(pid)), "launcher");
      watcher.setDaemon(true);
      watcher.start();
    }
  }

  /** Loads what watching needs. */
  static void rehearse() {
    new Launcher(0).isGone();
  }

  @Override
  public void run() {
    try {
      do {
        Thread.sleep(WATCH_MILLIS);
      } while (!isGone());
      System.exit(ExitStatus.INTERNAL_ERROR.code);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Looks among the ancestors, as a dead process counts as alive until its parent collects it. */
  private boolean isGone() {
    try {
      Optional<ProcessHandle> ancestor = ProcessHandle.current().parent();
      // Without any parent the JVM is in a container of its own, and cannot tell.
      boolean visible = ancestor.isPresent();
      while (ancestor.isPresent() && ancestor.get().pid() != pid) {
        ancestor = ancestor.get().parent();
      }
      return visible && ancestor.isEmpty();
    } catch (OutOfMemoryError | LinkageError heapIsFull) {
      return false;
    }
  }
}
