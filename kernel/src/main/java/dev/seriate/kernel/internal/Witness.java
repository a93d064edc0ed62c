package dev.seriate.kernel.internal;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;

/**
 * What shows that a history has an isolation: a commit order, and a source for each read.
 *
 * @param order every committed transaction, and any unknown ones
 * @param sources by operation, for the reads of registers whose source is not the usual one, which
 *     is the latest before the reader that left the value; t0 is {@link Fact#INITIAL}
 */
public record Witness(int[] order, Int2IntMap sources) {
  /** Returns an order in which each read has its usual source. */
  public static Witness of(int[] order) {
    return new Witness(order, Int2IntMaps.EMPTY_MAP);
  }
}
