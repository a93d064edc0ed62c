package dev.seriate.history.internal.model;

import dev.seriate.history.Status;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Outcomes that are assumed for unknown transactions with swaps.
 *
 * <p>Any other unknown transaction needs no such cases, since it can stand last in an order and do
 * no harm. A swap cannot: it takes effect only where its comparison holds.
 */
public final class Assumption {
  public static final Assumption NONE = new Assumption(new BitSet(), new BitSet());

  private final BitSet tookEffect;
  private final BitSet hadNone;

  private Assumption(BitSet tookEffect, BitSet hadNone) {
    this.tookEffect = tookEffect;
    this.hadNone = hadNone;
  }

  /** Returns whether a transaction is unknown and has a swap. */
  public static boolean isOpen(Recording history, int t) {
    if (history.status(t) == Status.UNKNOWN) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (history.isSwap(op)) {
          return true;
        }
      }
    }
    return false;
  }

  static boolean anyOpen(Recording history) {
    for (int t = 0; history.committed() < history.size() && t < history.size(); t++) {
      if (isOpen(history, t)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a transaction committed, or is assumed to have taken effect. */
  public static boolean isCertain(Recording history, int t) {
    if (history.status(t) == Status.UNKNOWN) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (history.isAssumed(op)) {
          return true;
        }
      }
    }
    return history.status(t) == Status.COMMITTED;
  }

  /** Returns this, and that some more transactions took effect, or had none. */
  public Assumption and(boolean effect, int... transactions) {
    BitSet more = (BitSet) (effect ? tookEffect : hadNone).clone();
    Arrays.stream(transactions).forEach(more::set);
    return effect ? new Assumption(more, hadNone) : new Assumption(tookEffect, more);
  }

  public boolean covers(int t) {
    return tookEffect.get(t) || hadNone.get(t);
  }

  /**
   * Returns a history, numbered alike, with no open swaps. One that had no effect aborted, and the
   * comparisons of one that took effect bind. Any other is a plain write, which allows more orders
   * than the swap does.
   */
  public Recording appliedTo(Recording history) {
    byte[] kinds = history.opKinds.clone();
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t);
          history.status(t) == Status.UNKNOWN && op < history.firstOp(t + 1);
          op++) {
        if (history.isSwap(op)) {
          kinds[op] = tookEffect.get(t) ? Recording.BINDS : Recording.READ;
        }
      }
    }
    return new Recording(history, history.times(), history.headers.aborting(hadNone), kinds);
  }
}
