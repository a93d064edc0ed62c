package dev.seriate.kernel.internal;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * A statement about a supposed serial order. Transactions and operations are numbered as in the
 * core.
 *
 * <p>Every transaction that did not abort is taken to be in the order. That loses nothing: an
 * unknown one that had no effect can stand last, where no read and no level objects to it.
 */
public sealed interface Fact {
  /** The transaction t0, which writes the initial state. */
  int INITIAL = -1;

  Fact negated();

  // Both spell out equals and hashCode: the generated ones take 25 ms to link.

  /** One transaction precedes another. */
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
