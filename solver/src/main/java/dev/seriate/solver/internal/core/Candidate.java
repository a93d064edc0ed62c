package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A violation that may be shown. The shorter of two has fewer transactions in its argument, and
 * then fewer in all, so it reads shorter lists.
 *
 * @param reads the ones that it blames, in the history where it was found
 * @param argued its transactions, but for the appenders that a list only brings along
 */
record Candidate(Suspect suspect, BitSet reads, int argued) {
  static Candidate of(Suspect suspect, BitSet reads) {
    Recording history = suspect.history();
    Certificate certificate = suspect.certificate();
    BitSet argued = certificate == null ? new BitSet() : Conflict.of(certificate).transactions();
    for (int op = 0; op < history.opCount(); op++) {
      if (history.kind(op) != Recording.APPEND) {
        argued.set(history.owner(op));
      }
    }
    return new Candidate(suspect, reads, argued.cardinality());
  }

  /** Returns a violation of a history, if one is found at a glance. */
  static @Nullable Candidate in(NormalForm form, Isolation isolation, Level level, Budget budget) {
    Conflict conflict = Glance.conflict(form, isolation, level, budget);
    return conflict == null
        ? null
        : of(Suspect.close(form.history(), conflict, isolation, level), conflict.reads());
  }

  int size() {
    return suspect.history().size();
  }

  boolean isShorterThan(Candidate other) {
    return argued != other.argued ? argued < other.argued : size() < other.size();
  }
}
