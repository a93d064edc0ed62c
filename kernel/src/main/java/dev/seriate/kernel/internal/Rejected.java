package dev.seriate.kernel.internal;

/** Carries a {@link Fault} out of a check. */
public final class Rejected extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Fault fault;

  Rejected(Fault fault) {
    super(fault.message(), null, false, false);
    this.fault = fault;
  }

  /** Rejects a certificate. */
  public Rejected(String reason) {
    this(Fault.of(Fault.Kind.CERTIFICATE, Fault.NONE, reason));
  }

  Fault fault() {
    return fault;
  }

  static void unless(boolean holds, String reason) {
    if (!holds) {
      throw new Rejected(reason);
    }
  }
}
