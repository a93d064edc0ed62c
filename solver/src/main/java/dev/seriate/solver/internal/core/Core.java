package dev.seriate.solver.internal.core;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import org.jspecify.annotations.Nullable;

/**
 * A sub-history whose violation the kernel has confirmed.
 *
 * @param history its transactions, with the operations that play a part
 * @param needs the level that the certificate shows it to violate
 * @param minimal whether no transaction can be taken away
 * @param weakerOrder a replayed order of the core at the level below that, if one was found
 */
public record Core(
    Recording history,
    Level needs,
    Certificate certificate,
    boolean minimal,
    int @Nullable [] weakerOrder) {
  public String confirmedBy() {
    return certificate.method();
  }

  /** Returns whether it is confirmed that the core violates no weaker level. */
  public boolean needsIsWeakest() {
    return needs == Level.SERIALIZABLE || weakerOrder != null;
  }

  /** Returns the level below one that is not the plain one. */
  public static Level below(Level level) {
    return level == Level.STRICT ? Level.SESSION : Level.SERIALIZABLE;
  }
}
