package dev.seriate.history.internal.format;

/** Bounds on input, far above real use, that turn a runaway file into a quick refusal. */
public final class Limits {
  public static final int NESTING = 200;
  public static final int TOKEN_CHARS = 4_000_000;
  public static final int RECORD_CHARS = 64_000_000;

  /** Gzip may expand this many times, once it has produced {@link #GZIP_GRACE_BYTES}. */
  static final int GZIP_RATIO = 200;

  static final int GZIP_GRACE_BYTES = 16_000_000;

  private Limits() {}
}
