package dev.seriate.solver.internal.search.merge;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.internal.model.Recording;

/**
 * Estimates how far the sessions can drift apart, from how often their transactions conflict.
 *
 * <p>With many conflicts, two transactions that ran far apart are almost surely joined by a chain
 * of dependencies, so only near ones can be swapped. That distance is the <em>horizon</em>.
 */
final class Contention {
  /**
   * The least horizon, in transactions of each session: sessions drift this far however often they
   * conflict.
   */
  private static final int LEAST_HORIZON_PER_SESSION = 4;

  /**
   * The window's depth, in horizons. A writer beyond it is taken to have run earlier than the
   * heads.
   */
  private static final int HORIZONS_IN_WINDOW = 4;

  /**
   * Two transactions further apart than this are taken to have run in the order of their depths.
   */
  final int horizon;

  /** How far the window reaches. */
  final int depth;

  /** By key, how many reads and then how many writes it has. */
  final int[] counts;

  /** For each version, whether it is read, written, and written again, as bits. t0 counts. */
  private final byte[] uses;

  private static final int READ = 1;
  private static final int WRITTEN = 2;
  private static final int REPEATED = 4;

  Contention(SessionQueues queues, Tuning tuning) {
    Recording history = queues.history;
    counts = new int[2 * history.keys().size()];
    uses = new byte[history.versions().size()];
    for (int key = 0; key < history.keys().size(); key++) {
      uses[history.initialVersion(key)] = WRITTEN;
    }
    for (int t : queues.members.items()) {
      count(history, t);
    }
    double conflicts = 1;
    for (int i = 0; i < counts.length; i += 2) {
      conflicts += 2.0 * counts[i] * counts[i + 1];
    }
    // The descendants of a transaction spread through the sessions at this rate, like an epidemic.
    double rate = Math.sqrt(conflicts / queues.sessions) / queues.size();
    double spread = 2 * Math.log(queues.sessions + 1.0) / rate;
    horizon =
        (int)
            Math.min(
                queues.size(),
                (double) tuning.of(LEAST_HORIZON_PER_SESSION) * queues.sessions + spread);
    depth = (int) Math.min(Integer.MAX_VALUE / 4, (long) tuning.of(HORIZONS_IN_WINDOW) * horizon);
  }

  private void count(Recording history, int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int write = history.isRead(op) ? 0 : 1;
      int use = uses[history.value(op)];
      counts[2 * history.key(op) + write]++;
      uses[history.value(op)] = (byte) (use | (write == 0 ? READ : WRITTEN | (use & WRITTEN) << 1));
    }
  }

  boolean isRepeated(int version) {
    return (uses[version] & REPEATED) != 0;
  }

  /** Returns whether a committed transaction, or t0, wrote each version that was read. */
  boolean explainsReads() {
    for (byte use : uses) {
      if (use == READ) {
        return false;
      }
    }
    return true;
  }
}
