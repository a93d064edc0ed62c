package dev.seriate.kernel.internal;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * A statement about a supposed commit order. Transactions and operations are numbered as in the
 * core.
 *
 * <p>Every transaction that did not abort is taken to be in the order. That loses nothing: an
 * unknown one that had no effect can stand last, where no read and no level objects to it.
 *
 * <p>At prefix and snapshot isolation a committed transaction has a second <em>point</em> in the
 * order, its snapshot: it sees exactly the transactions before that.
 */
public sealed interface Fact {
  /** The transaction t0, which writes the initial state. */
  int INITIAL = -1;

  Fact negated();

  /** Returns the point that is a transaction's snapshot. */
  static int snapshot(int t) {
    return -2 - t;
  }

  /** Returns the transaction that a point is, or is the snapshot of. */
  static int owner(int point) {
    return point < INITIAL ? -2 - point : point;
  }

  // Both spell out equals and hashCode: the generated ones take 25 ms to link.

  /** One point precedes another. */
  record Before(int first, int second) implements Fact {
    @Override
    public Before negated() {
      return new Before(/* first= */ second, /* second= */ first);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Before that && first == that.first && second == that.second;
    }

    @Override
    public int hashCode() {
      return HashCommon.mix(first) + second;
    }
  }

  /** A read of a register has a source, or has another one. */
  record From(int read, int source, boolean holds) implements Fact {
    @Override
    public From negated() {
      return new From(read, source, !holds);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof From that
          && read == that.read
          && source == that.source
          && holds == that.holds;
    }

    @Override
    public int hashCode() {
      return HashCommon.mix(read) + 2 * source + (holds ? 1 : 0);
    }
  }
}
