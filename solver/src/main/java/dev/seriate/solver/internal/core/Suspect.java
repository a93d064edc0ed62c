package dev.seriate.solver.internal.core;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import org.jspecify.annotations.Nullable;

/**
 * A sub-history that an engine holds to violate a level. It is a {@link Core} once the kernel
 * agrees.
 *
 * @param certificate why, if the engine could say
 */
public record Suspect(Recording history, Level level, @Nullable Certificate certificate) {
  /** Closes a conflict into a sub-history, at the weakest level that its certificate needs. */
  public static Suspect close(Recording whole, Conflict conflict, Level level) {
    return of(Part.closing(whole, conflict), conflict, level);
  }

  static Suspect of(Part closed, Conflict conflict, Level level) {
    Certificate certificate = conflict.certificate();
    Recording history = closed.history();
    if (certificate == null) {
      return new Suspect(
          history,
          history.sessions().size() > 0 || history.hasTimes() ? level : Level.SERIALIZABLE,
          null);
    }
    return new Suspect(
        history,
        Certificates.weakestLevel(certificate, level),
        Certificates.renumber(certificate, closed::transaction, closed::op));
  }
}
