package dev.seriate.protocols;

/** A trace breaks a constraint of its protocol. */
public final class ConstraintViolation extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String constraint;

  /** Takes the constraint's name, and a sentence with the transactions and values that break it. */
  public ConstraintViolation(String constraint, String message) {
    super(message);
    this.constraint = constraint;
  }

  /** Returns the constraint's name. */
  public String constraint() {
    return constraint;
  }
}
