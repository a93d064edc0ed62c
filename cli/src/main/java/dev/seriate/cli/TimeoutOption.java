package dev.seriate.cli;

import java.time.Duration;
import picocli.CommandLine.Option;

/** The {@code --timeout} option of every command that searches. */
final class TimeoutOption {
  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up on a history after this long (default: 600; 0 for no limit).")
  double seconds = 600;

  /** Returns the limit; zero is none. */
  Duration limit() {
    if (seconds < 0 || Double.isNaN(seconds)) {
      throw new UsageException("--timeout: expected 0 or more seconds, found " + seconds);
    }
    return Duration.ofNanos((long) Math.ceil(seconds * 1e9));
  }
}
