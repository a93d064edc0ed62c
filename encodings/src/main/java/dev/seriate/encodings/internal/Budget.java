package dev.seriate.encodings.internal;

import dev.seriate.history.internal.model.Remedy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** The time left for one history, how hard to try things in it, and where progress is reported. */
public final class Budget {
  private final long started;
  private final Duration limit;
  private final long limitNanos;
  private final Consumer<String> progress;

  private final Tuning tuning;
  private final LongSupplier heldBack;

  private Budget(
      long started,
      Duration limit,
      Consumer<String> progress,
      Tuning tuning,
      LongSupplier heldBack) {
    this.heldBack = heldBack;
    this.tuning = tuning;
    this.started = started;
    this.limit = limit;
    this.progress = progress;
    limitNanos = limit.isZero() || limit.toDays() > 36_500 ? Long.MAX_VALUE : limit.toNanos();
  }

  /** Starts the clock. A zero limit is none. */
  public static Budget of(Duration limit, Consumer<String> progress) {
    return new Budget(System.nanoTime(), limit, progress, Tuning.DEFAULT, () -> 0);
  }

  public static Budget unlimited() {
    return of(Duration.ZERO, stage -> {});
  }

  /** Returns the same deadline without reports, for the many small runs within one stage. */
  public Budget quiet() {
    return new Budget(started, limit, stage -> {}, tuning, heldBack);
  }

  /** Returns a budget that ends once a share of the remaining time is used. */
  public Budget share(double share) {
    return limitNanos == Long.MAX_VALUE
        ? this
        : new Budget(
            started - (long) (remainingNanos() * (1 - share)), limit, progress, tuning, heldBack);
  }

  public Budget tuned(Tuning other) {
    return new Budget(started, limit, progress, other, heldBack);
  }

  /**
   * Returns a budget that ends early, by as many nanoseconds as the supplier says at each check.
   */
  public Budget holdingBack(LongSupplier nanos) {
    return new Budget(started, limit, progress, tuning, nanos);
  }

  public Tuning tuning() {
    return tuning;
  }

  public long remainingNanos() {
    return limitNanos - (System.nanoTime() - started) - heldBack.getAsLong();
  }

  /** Throws {@link LimitReached} if the time is up or the thread was interrupted. */
  public void check() {
    if (remainingNanos() <= 0) {
      String seconds = BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
      throw LimitReached.ofTime(
          "the time limit of " + seconds + " s was reached; " + Remedy.MORE_TIME.text());
    } else if (Thread.currentThread().isInterrupted()) {
      throw new LimitReached("the thread was interrupted");
    }
  }

  /** Reports a stage that must run whether or not the time is up. */
  public void announce(String stage) {
    progress.accept(stage);
  }

  /** Reports the stage and its progress, such as "pruning, round 3", then checks the time. */
  public void report(String stage) {
    progress.accept(stage);
    check();
  }
}
