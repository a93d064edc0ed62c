package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Reading;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Warns where :index and :time contradict the order of the file, which counts as real time. */
final class JepsenOrderWarnings {
  private final Reading reading;
  private long lastIndex = -1;
  private long lastTime = -1;
  private long backwardLine;
  private String backwardFields = "";
  private boolean overlapsInFile;
  private boolean overlapsInTime;
  private long latestStart = -1;
  private long latestEnd = -1;

  /** Invocations that are logged after a transaction that began later, with its start time. */
  private final Map<JepsenOp, Long> overtaken = new HashMap<>();

  JepsenOrderWarnings(Reading reading) {
    this.reading = reading;
  }

  /** Returns whether :index puts an operation before another, and :time does not contradict it. */
  static boolean precedes(JepsenOp op, JepsenOp other) {
    return precedes(op.index(), op.time(), other.index(), other.time());
  }

  private static boolean precedes(long index, long time, long otherIndex, long otherTime) {
    return index >= 0 && index < otherIndex && (time < 0 || otherTime < 0 || time <= otherTime);
  }

  void next(JepsenOp op) {
    long index = op.index();
    long time = op.time();
    if (precedes(index, time, lastIndex, lastTime)) {
      runsBackwards(op, time >= 0 && time < lastTime ? ":index and :time run" : ":index runs");
    }
    lastIndex = index;
    lastTime = time;
  }

  void invoked(JepsenOp op, boolean anyOpen) {
    overlapsInFile |= anyOpen;
    overlapsInTime |= lastTime >= 0 && lastTime < latestEnd;
    if (lastTime >= 0 && lastTime < latestStart) {
      overtaken.put(op, latestStart);
    }
  }

  void completed(@Nullable JepsenOp invocation, boolean committed) {
    if (invocation != null && !overtaken.isEmpty()) {
      // Threads log a little late, but not so late that whole transactions change places.
      Long laterStart = overtaken.remove(invocation);
      if (laterStart != null && lastTime >= 0 && lastTime < laterStart) {
        runsBackwards(invocation, ":time runs");
      }
    }
    if (committed) {
      latestEnd = Math.max(latestEnd, lastTime);
      latestStart = Math.max(latestStart, invocation == null ? -1 : invocation.time());
    }
  }

  private void runsBackwards(JepsenOp op, String fields) {
    if (backwardFields.isEmpty()) {
      backwardLine = op.line();
      backwardFields = fields;
    }
  }

  void warn() {
    if (!backwardFields.isEmpty()) {
      reading.warn(
          backwardLine,
          backwardFields
              + " backwards here, against the order of the file; sessions and real time follow the file, so sort the operations if that is not the order in which they happened");
    } else if (overlapsInTime && !overlapsInFile) {
      reading
          .builder()
          .warn(
              reading.source().name()
                  + ": no two operations overlap in the file, though their times do; if invocations were logged after the fact, the strict level demands an order that never held");
    }
  }
}
