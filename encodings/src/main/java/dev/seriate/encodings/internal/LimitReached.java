package dev.seriate.encodings.internal;

import dev.seriate.history.internal.model.Remedy;

/** A time or size limit ended the work. The message gives the reason and the remedy. */
public final class LimitReached extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LimitReached(String reasonAndRemedy) {
    super(reasonAndRemedy, null, false, false);
  }

  /** Returns what to say when the heap runs out. */
  public static String outOfMemory() {
    return "the heap ran out; " + Remedy.MORE_HEAP.text();
  }
}
