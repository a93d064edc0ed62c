package dev.seriate.solver.internal.core;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Confirmed;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A violating sub-history, with what the kernel has confirmed about it.
 *
 * @param confirmed its refutation, for the user's history and question
 * @param minimal whether no transaction can be taken away
 * @param belowLevel a witness for the core at the level below its certificate's, if one was found
 * @param weakest a refutation of the core for the weakest isolation that it was seen to violate
 * @param belowIsolation a witness for the core at the isolation below that, if one was found
 * @param closedInTime whether it lacks writes that real time rules out as sources
 * @param severer another violation, too long to show first, which breaks a weaker isolation
 */
public record Core(
    Confirmed confirmed,
    boolean minimal,
    @Nullable Confirmed belowLevel,
    Confirmed weakest,
    @Nullable Confirmed belowIsolation,
    boolean closedInTime,
    @Nullable Core severer) {
  /** Returns the same, with a longer violation that breaks a weaker isolation. */
  Core beside(Core longer) {
    return new Core(confirmed, minimal, belowLevel, weakest, belowIsolation, closedInTime, longer);
  }

  /** Returns its transactions, with the operations that play a part. */
  public Recording history() {
    return confirmed.refutation().core();
  }

  public Certificate certificate() {
    return confirmed.refutation().certificate();
  }

  /**
   * Returns the isolation that the certificate is about, which may be weaker than was asked for.
   */
  public Isolation isolation() {
    return confirmed.refutation().question().isolation();
  }

  /** Returns the level that the certificate shows it to violate. */
  public Level needs() {
    return confirmed.refutation().question().level();
  }

  public String confirmedBy() {
    return certificate().method();
  }

  /** Returns whether it is confirmed that the core violates no weaker level. */
  public boolean needsIsWeakest() {
    return needs() == Level.SERIALIZABLE || belowLevel != null;
  }

  /** Returns the weakest isolation that it is confirmed to violate, at the level asked for. */
  public Isolation breaks() {
    return weakest.refutation().question().isolation();
  }

  /** Returns whether it is confirmed that the core violates no weaker isolation. */
  public boolean breaksIsWeakest() {
    return breaks() == Isolation.READ_COMMITTED || belowIsolation != null;
  }

  /** Returns the strongest isolation that allows the core, if one is known to. */
  public Optional<Isolation> allowedBy() {
    return Optional.ofNullable(belowIsolation).map(witness -> witness.question().isolation());
  }
}
