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
  private final boolean redraws;
  private final long started = System.nanoTime();
  private final @Nullable Timer timer;
  private volatile String stage = "reading";
  private boolean confirmed;
  private boolean shown;
  private boolean closed;

  Progress(Console console) {
    this.console = console;
    redraws = console.terminal() && !console.screen().dumb();
    timer = redraws ? new Timer("progress", true) : null;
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

  /** Says at once that there is a violation, and goes on saying so while it is shrunk. */
  synchronized void confirm() {
    if (!confirmed && console.terminal() && !redraws) {
      console.say("a violation is confirmed; shrinking it, which Ctrl-C cuts short");
    }
    confirmed = true;
    show();
  }

  synchronized void show() {
    if (!closed && redraws) {
      shown = true;
      String line =
          (confirmed ? "Violation confirmed; shrinking. Ctrl-C shows it now" : stage)
              + " ("
              + (System.nanoTime() - started) / 1_000_000_000
              + " s)";
      // A line that wraps could not be cleared.
      int room = console.screen().columns() == 0 ? line.length() : console.screen().columns() - 1;
      console.err().append(CLEAR_LINE).append(line, 0, Math.min(room, line.length())).flush();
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
