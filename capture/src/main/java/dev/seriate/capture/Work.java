package dev.seriate.capture;

import dev.seriate.history.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One transaction of the application. Until it ends, its outcome is unknown. */
final class Work {
  final List<Access> accesses = Collections.synchronizedList(new ArrayList<>());
  final long start = System.nanoTime();
  volatile long end = Long.MAX_VALUE;
  volatile Status status = Status.UNKNOWN;
  volatile String label = "unknown";

  /** Whether a statement has failed, after which the server turns a commit into a rollback. */
  boolean failed;

  /** For each savepoint, how many statements came before it. */
  final Map<Object, Integer> savepoints = new HashMap<>();

  /** What follows a savepoint has no effect, and may have read what had none. */
  void rollBackTo(Object savepoint) {
    accesses
        .subList(Math.min(accesses.size(), savepoints.getOrDefault(savepoint, 0)), accesses.size())
        .clear();
    failed = false;
  }
}
