package dev.seriate.solver.internal.core;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Witness;
import org.jspecify.annotations.Nullable;

/**
 * A sub-history whose violation the kernel has confirmed.
 *
 * @param history its transactions, with the operations that play a part
 * @param isolation the one that the certificate is about, which may be weaker than was asked for
 * @param needs the level that the certificate shows it to violate
 * @param minimal whether no transaction can be taken away
 * @param weaker a checked witness for the core at the level below that, if one was found
 */
public record Core(
    Recording history,
    Isolation isolation,
    Level needs,
    Certificate certificate,
    boolean minimal,
    @Nullable Witness weaker,
    Reach reach) {
  public String confirmedBy() {
    return certificate.method();
  }

  /** Returns whether it is confirmed that the core violates no weaker level. */
  public boolean needsIsWeakest() {
    return needs == Level.SERIALIZABLE || weaker != null;
  }

  /** Returns the level below one that is not the plain one. */
  public static Level below(Level level) {
    return level == Level.STRICT ? Level.SESSION : Level.SERIALIZABLE;
  }
}
