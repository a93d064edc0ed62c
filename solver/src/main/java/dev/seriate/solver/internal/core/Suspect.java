package dev.seriate.solver.internal.core;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Refutation;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A sub-history that an engine holds to violate a question. It is a {@link Core} once the kernel
 * agrees.
 *
 * @param certificate why, if the engine could say
 */
public record Suspect(Recording history, Question question, @Nullable Certificate certificate) {
  /** Closes a conflict into a sub-history, at the weakest level that its certificate needs. */
  public static Suspect close(Recording whole, Conflict conflict, Question question) {
    return of(Part.closing(whole, conflict), conflict, question);
  }

  /** Returns a refutation, to be shrunk further. */
  public static Suspect of(Refutation refutation) {
    return new Suspect(refutation.core(), refutation.question(), refutation.certificate());
  }

  static Suspect of(Part closed, Conflict conflict, Question question) {
    Certificate certificate = conflict.certificate();
    Recording history = closed.history();
    if (certificate == null) {
      return new Suspect(
          history,
          history.sessions().size() > 0 || history.hasTimes()
              ? question
              : question.at(Level.SERIALIZABLE),
          null);
    }
    return new Suspect(history, question, null)
        .provenBy(Certificates.renumber(certificate, closed::transaction, closed::op));
  }

  /** Returns the same with another certificate, at the weakest level that this needs. */
  Suspect provenBy(Certificate other) {
    return new Suspect(history, question.at(Certificates.weakestLevel(other, level())), other);
  }

  Isolation isolation() {
    return question.isolation();
  }

  Level level() {
    return question.level();
  }

  int size() {
    return history.size();
  }

  /** Counts its transactions, but for the appenders that a list only brings along. */
  int argued() {
    BitSet argued = certificate == null ? new BitSet() : Conflict.of(certificate).transactions();
    for (int op = 0; op < history.opCount(); op++) {
      if (history.kind(op) != Recording.APPEND) {
        argued.set(history.owner(op));
      }
    }
    return argued.cardinality();
  }

  /** The shorter of two has fewer transactions in its argument, and then fewer in all. */
  boolean isShorterThan(Suspect other) {
    int fewer = other.argued() - argued();
    return fewer != 0 ? fewer > 0 : size() < other.size();
  }
}
