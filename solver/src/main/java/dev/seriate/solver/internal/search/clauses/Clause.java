package dev.seriate.solver.internal.search.clauses;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A clause that holds while some operations stay in the history.
 *
 * @param literals as in DIMACS, each once
 * @param needs those operations, ascending; only ones that may be dropped are listed
 * @param number its number in the log
 */
record Clause(int[] literals, int[] needs, int number) {
  boolean holdsWithout(BitSet dropped) {
    for (int op : needs) {
      if (dropped.get(op)) {
        return false;
      }
    }
    return true;
  }

  boolean isTrueIn(BitSet model) {
    for (int literal : literals) {
      if (model.get(Math.abs(literal)) == literal > 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns some values ascending, each once. It reorders the list. */
  static int[] distinct(IntArrayList values) {
    int[] sorted = values.elements();
    Arrays.sort(sorted, 0, values.size());
    int count = 0;
    for (int i = 0; i < values.size(); i++) {
      if (count == 0 || sorted[count - 1] != sorted[i]) {
        sorted[count++] = sorted[i];
      }
    }
    return Arrays.copyOf(sorted, count);
  }
}
