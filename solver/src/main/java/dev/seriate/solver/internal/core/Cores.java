package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import java.time.Duration;
import java.util.function.Supplier;

/** The way from a conflict to a core: it is closed, shrunk and certified. */
public final class Cores {
  /** Shrinking leaves the rest of the time for certifying. */
  private static final double SHRINKING = 0.8;

  /** The choice of a violation leaves the rest of that for shrinking it. */
  private static final double CHOOSING = 0.5;

  /** After an interrupt, the best core so far gets this long for a plain argument. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private Cores() {}

  /**
   * Returns a core that the kernel has confirmed.
   *
   * @throws LimitReached if no certificate was found within the limits
   * @throws IllegalStateException if the kernel rejects one, which is a fault of this program
   */
  public static Core of(
      NormalForm form, Conflict conflict, Level level, boolean minimize, Budget budget) {
    return of(form, conflict, Isolation.SERIALIZABLE, level, minimize, budget);
  }

  /** Returns such a core for any isolation. */
  public static Core of(
      NormalForm form,
      Conflict conflict,
      Isolation isolation,
      Level level,
      boolean minimize,
      Budget budget) {
    return of(form, conflict, isolation, level, minimize, budget, () -> {});
  }

  /**
   * Does the same, and runs a listener at the first confirmation. No limit is thrown after that.
   */
  public static Core of(
      NormalForm form,
      Conflict conflict,
      Isolation isolation,
      Level level,
      boolean minimize,
      Budget budget,
      Runnable listener) {
    Recording whole = form.history();
    Suspect closed = Suspect.close(whole, conflict, isolation, level);
    Confirmation confirmation = new Confirmation(whole, listener);
    if (!minimize) {
      return confirmation.accept(Certifier.certify(whole, closed, level, false, budget));
    }
    Budget shrinking = budget.share(SHRINKING);
    Suspect smallest = closed;
    try {
      confirmation.offer(closed, budget);
      Suspect plainer = PlainerViolation.than(closed, form, level, shrinking);
      Suspect chosen = Severest.among(form, plainer, shrinking.share(CHOOSING));
      Shrinker shrinker =
          new Shrinker(chosen, shrinking, smaller -> confirmation.offer(smaller, budget));
      boolean minimal = shrinker.shrink(level);
      smallest = shrinker.smallest();
      Budget rest =
          Thread.currentThread().isInterrupted()
              ? Budget.of(GRACE, stage -> {}).tuned(budget.tuning())
              : budget;
      return confirmation.accept(
          despiteInterrupt(
              () -> Certifier.certify(whole, shrinker.smallest(), level, minimal, rest)));
    } catch (LimitReached | OutOfMemoryError e) {
      // A certificate that an engine gave takes no time to find.
      Core first = confirmation.first();
      return first != null && smallest.certificate() == null
          ? first
          : confirmation.accept(Certifier.certifyPlainly(whole, smallest, budget));
    }
  }

  /**
   * Shrinks and certifies one violation, with no look at any other. It throws as {@link #of} does.
   */
  public static Core shrunk(Recording whole, Suspect suspect, Level level, Budget budget) {
    Shrinker shrinker = new Shrinker(suspect, budget, smaller -> {});
    boolean minimal = shrinker.shrink(level);
    return Certifier.certify(whole, shrinker.smallest(), level, minimal, budget);
  }

  /** Finishes some short work on an interrupted thread, which is interrupted again afterwards. */
  public static <T> T despiteInterrupt(Supplier<T> work) {
    boolean interrupted = Thread.interrupted();
    try {
      return work.get();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
