package dev.seriate.cli;

import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows the stage of long work on one line of a terminal, and nothing anywhere else. */
final class Progress implements Consumer<String>, AutoCloseable {
  private static final String CLEAR_LINE = "\r\u001b[K";

  private static final long QUIET_MILLIS = 2000;

  private final Console console;
  private final long started = System.nanoTime();
  private final @Nullable Timer timer;
  private volatile String stage = "reading";
  private boolean shown;
  private boolean closed;

  Progress(Console console) {
    this.console = console;
    timer = console.terminal() ? new Timer("progress", true) : null;
    if (timer != null) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          QUIET_MILLIS,
          250);
    }
  }

  @Override
  public void accept(String current) {
    stage = current;
  }

  synchronized void show() {
    if (!closed && console.terminal()) {
      shown = true;
      console
          .err()
          .append(CLEAR_LINE + stage + " (" + (System.nanoTime() - started) / 1_000_000_000 + " s)")
          .flush();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (timer != null) {
      timer.cancel();
    }
    if (shown) {
      console.err().append(CLEAR_LINE).flush();
    }
  }
}
