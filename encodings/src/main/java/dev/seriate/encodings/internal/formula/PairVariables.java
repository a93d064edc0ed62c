package dev.seriate.encodings.internal.formula;

import dev.seriate.encodings.internal.Budget;
import java.util.function.Consumer;

/**
 * The direct encoding's variables: one for each pair of nodes, true if the lower one comes first.
 * Its negation is the other order, so totality and antisymmetry need no clause.
 */
public final class PairVariables {
  private final int nodes;

  public PairVariables(int nodes) {
    this.nodes = nodes;
  }

  public int count() {
    return Math.toIntExact((long) nodes * (nodes - 1) / 2);
  }

  /** Returns the literal for "a precedes b". */
  public int before(int a, int b) {
    return a > b ? -before(b, a) : b * (b - 1) / 2 + a + 1;
  }

  public double transitivityClauseCount() {
    return Math.rint((double) nodes * (nodes - 1) * (nodes - 2) / 3);
  }

  /** Gives, for each three nodes, the two clauses that forbid a cycle through them. */
  public void transitivity(Consumer<int[]> clauses, Budget budget) {
    for (int a = 0; a < nodes; a++) {
      for (int b = a + 1; b < nodes; b++) {
        budget.check();
        for (int c = b + 1; c < nodes; c++) {
          clauses.accept(new int[] {-before(a, b), -before(b, c), before(a, c)});
          clauses.accept(new int[] {before(a, b), before(b, c), -before(a, c)});
        }
      }
    }
  }
}
