package dev.seriate.solver;

import java.util.Locale;

/** A way to reach a verdict. Every engine is exact; they differ in speed alone. */
public enum Engine {
  /** {@link #WIDTH} where its state space is small, and {@link #LAZY} otherwise. */
  AUTO,
  /** Pruning, guided scheduling, and clauses for Sat4j built as they are needed. */
  LAZY,
  /** The bounded-width search over chain-progress vectors. */
  WIDTH,
  /** The direct encoding on Sat4j, cubic in the number of transactions. */
  SAT,
  /** Integer positions on Z3. It needs JavaSMT and Z3 on the class path. */
  Z3;

  /** Returns the name used on the command line and in results. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
