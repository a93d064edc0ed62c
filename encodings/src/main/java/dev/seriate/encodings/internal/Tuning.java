package dev.seriate.encodings.internal;

/**
 * Lets tests and benchmarks vary how hard things are tried, which never changes a verdict.
 *
 * <p>A threshold is a private constant of the class that it steers, read through {@link #of}. Tests
 * replace thresholds with tiny ones, and so run on small histories the code meant for large ones.
 */
public class Tuning {
  public static final Tuning DEFAULT = new Tuning();

  protected Tuning() {}

  /** Returns the value to use for a threshold. */
  public int of(int usual) {
    return usual;
  }

  /**
   * Returns whether an entry of the portfolio may take a turn. It is asked once the entry applies.
   */
  public boolean allows(String entry) {
    return true;
  }

  /** Is told that an entry of the portfolio has found an order or a refutation. */
  public void decidedBy(String entry) {}
}
