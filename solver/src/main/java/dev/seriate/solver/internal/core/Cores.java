package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;

/** The way from a conflict to a core: it is closed, shrunk and certified. */
public final class Cores {
  /** Shrinking leaves the rest of the time for certifying. */
  private static final double SHRINKING = 0.8;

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
    Recording whole = form.history();
    Suspect closed = Suspect.close(whole, conflict, isolation, level);
    if (!minimize) {
      return Certifier.certify(whole, closed, level, false, budget);
    }
    Budget shrinking = budget.share(SHRINKING);
    Shrinker shrinker =
        new Shrinker(PlainerViolation.than(closed, form, level, shrinking), shrinking);
    boolean minimal = shrinker.shrink(level);
    try {
      return Certifier.certify(whole, shrinker.smallest(), level, minimal, budget);
    } catch (LimitReached e) {
      // The engine's own certificate, if it gave one, takes no time to find.
      return Certifier.certify(whole, closed, level, false, budget);
    }
  }
}
