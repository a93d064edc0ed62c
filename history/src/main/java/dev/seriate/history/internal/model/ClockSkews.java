package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import java.time.Duration;

/** Puts another clock skew on a recording's times. */
final class ClockSkews {
  private ClockSkews() {}

  static Times apply(Recording history, Duration skew) {
    Times times = history.times();
    if (!history.timesArePlaces() || skew.isZero()) {
      return new Times(
          times.starts,
          times.ends,
          history.size(),
          new Clock(times.clock().unit(), skew, Clock.Origin.USER),
          history::describe);
    }
    // Places in a Jepsen file are no durations, so its :time takes over.
    Stamps starts = new Stamps(Long.MIN_VALUE);
    Stamps ends = new Stamps(Long.MAX_VALUE);
    for (int t = 0; t < history.size(); t++) {
      long start = history.headers.startClocks.getLong(t);
      long end = history.headers.clocks.getLong(t);
      if ((times.starts.has(t) && start < 0) || (times.ends.has(t) && end < 0)) {
        throw new InvalidHistoryException(
            history.describe(t)
                + ": expected a :time in nanoseconds on each operation, which a clock skew needs");
      }
      if (times.starts.has(t)) {
        starts.set(t, start);
      }
      if (times.ends.has(t)) {
        ends.set(t, Math.max(start, end));
      }
    }
    return new Times(
        starts, ends, history.size(), new Clock(1, skew, Clock.Origin.USER), history::describe);
  }
}
