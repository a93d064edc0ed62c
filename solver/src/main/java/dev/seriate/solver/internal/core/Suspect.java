package dev.seriate.solver.internal.core;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import org.jspecify.annotations.Nullable;

/**
 * A sub-history that an engine holds to violate an isolation at a level. It is a {@link Core} once
 * the kernel agrees.
 *
 * @param certificate why, if the engine could say
 */
public record Suspect(
    Recording history, Isolation isolation, Level level, @Nullable Certificate certificate) {
  /** Closes a conflict into a sub-history, at the weakest level that its certificate needs. */
  public static Suspect close(
      Recording whole, Conflict conflict, Isolation isolation, Level level) {
    return of(Part.closing(whole, conflict), conflict, isolation, level);
  }

  /** Closes a conflict with serializability. */
  public static Suspect close(Recording whole, Conflict conflict, Level level) {
    return close(whole, conflict, Isolation.SERIALIZABLE, level);
  }

  /** Returns the same with another certificate, at the weakest level that this needs. */
  Suspect provenBy(Certificate other) {
    return new Suspect(history, isolation, Certificates.weakestLevel(other, level), other);
  }

  static Suspect of(Part closed, Conflict conflict, Isolation isolation, Level level) {
    Certificate certificate = conflict.certificate();
    Recording history = closed.history();
    if (certificate == null) {
      return new Suspect(
          history,
          isolation,
          history.sessions().size() > 0 || history.hasTimes() ? level : Level.SERIALIZABLE,
          null);
    }
    return new Suspect(
        history,
        isolation,
        Certificates.weakestLevel(certificate, level),
        Certificates.renumber(certificate, closed::transaction, closed::op));
  }
}
