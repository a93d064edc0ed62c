package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.Finding;
import java.util.List;
import java.util.Optional;

/** Everything that a view shows about one history. */
public record Report(
    String file, Level level, Recording history, Finding finding, List<String> warnings) {
  /** Returns the verdict in words. */
  public String verdict() {
    return finding instanceof Finding.Ordered
        ? "serializable"
        : finding instanceof Finding.Refuted ? "not serializable" : "unknown";
  }

  /** Says that a stronger level was seen to fail, if one was. */
  public Optional<String> note() {
    Level failed = finding instanceof Finding.Ordered ordered ? ordered.failedLevel() : null;
    return failed == null
        ? Optional.empty()
        : Optional.of(
            "The history is not "
                + failed.longName()
                + ": no serial order keeps the order of "
                + (failed == Level.SESSION
                    ? "each session; --level session"
                    : "sessions and real time; --level strict")
                + " shows why.");
  }
}
