package dev.seriate.history;

import java.util.Locale;

/**
 * What a reader must see. Each isolation implies those before it, and goes with any {@link Level}.
 * A read <em>shows</em> the transaction whose write it returned.
 */
public enum Isolation {
  /** Nobody: a read need only return what an earlier transaction left. */
  READ_COMMITTED,
  /** The writers that its earlier reads show. */
  MONOTONIC_ATOMIC_VIEW,
  /** The writers that any of its reads show, and those that the level puts before it. */
  READ_ATOMIC,
  /** Those, and in turn all that they must see. */
  CAUSAL,
  /** Everything in the commit order up to the latest of those. */
  PREFIX,
  /** As {@link #PREFIX}, counting also the earlier writers of the keys that it writes. */
  SNAPSHOT,
  /** Everything before it. */
  SERIALIZABLE;

  /** Returns whether this isolation is another one, or implies it. */
  public boolean includes(Isolation other) {
    return compareTo(other) >= 0;
  }

  /** Returns the name that results use, such as "read-atomic". */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
