package dev.seriate.kernel.internal;

/** A certificate does not prove what it claims. */
public final class Rejected extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Rejected(String reason) {
    super(reason, null, false, false);
  }

  static void unless(boolean holds, String reason) {
    if (!holds) {
      throw new Rejected(reason);
    }
  }
}
