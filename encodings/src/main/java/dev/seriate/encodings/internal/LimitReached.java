package dev.seriate.encodings.internal;

/** A time or size limit ended the work. The message gives the reason and the remedy. */
public final class LimitReached extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LimitReached(String reasonAndRemedy) {
    super(reasonAndRemedy, null, false, false);
  }
}
