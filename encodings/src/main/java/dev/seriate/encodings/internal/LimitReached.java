package dev.seriate.encodings.internal;

import dev.seriate.history.internal.model.Remedy;

/** A time or size limit ended the work. The message gives the reason and the remedy. */
public final class LimitReached extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean time;

  public LimitReached(String reasonAndRemedy) {
    this(reasonAndRemedy, false);
  }

  private LimitReached(String reasonAndRemedy, boolean time) {
    super(reasonAndRemedy, null, false, false);
    this.time = time;
  }

  public static LimitReached ofTime(String reasonAndRemedy) {
    return new LimitReached(reasonAndRemedy, true);
  }

  /** Returns a limit itself, or the one that a full heap is. */
  public static LimitReached of(Throwable thrown) {
    return thrown instanceof LimitReached limit ? limit : new LimitReached(outOfMemory());
  }

  public boolean isTime() {
    return time;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  /** Returns what to say when the heap runs out. */
  public static String outOfMemory() {
    return "the heap ran out; " + Remedy.MORE_HEAP.text();
  }
}
