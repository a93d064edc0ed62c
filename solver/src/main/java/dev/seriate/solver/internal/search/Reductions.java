package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.search.task.Outcome;
import org.jspecify.annotations.Nullable;

/** The entries that settle a question by an easier one. */
final class Reductions {
  /** So few transactions are decided sooner than a stronger isolation is tried. */
  private static final int FEW_TRANSACTIONS = 12;

  private Reductions() {}

  /** Up to causal some such reads are allowed, and the graph tells the others apart. */
  static boolean hasImpossibleRead(Problem problem) {
    return !problem.isWeak() && !problem.form().defects().isEmpty();
  }

  static Outcome impossibleRead(Problem problem) {
    NormalForm form = problem.form();
    Tuning tuning = problem.tuning();
    return new Outcome.Refuted(() -> Conflict.ofDefects(form, tuning));
  }

  /**
   * A serial order is valid at every isolation, and its tighter rules guide a search. Read atomic
   * needs that only where values repeat, and the two below it not at all.
   */
  static boolean serializableHelps(Problem problem) {
    Isolation asked = problem.question().isolation();
    return !problem.question().demandsSerialOrder()
        && problem.prunes()
        && problem.history().size() > problem.tuning().of(FEW_TRANSACTIONS)
        && !problem.search().tried().contains(problem.question().at(Isolation.SERIALIZABLE))
        && (asked.includes(Isolation.CAUSAL)
            || (asked == Isolation.READ_ATOMIC && problem.form().hasAmbiguousReads()));
  }

  /** Gives serializability one round. */
  static Outcome serializableFirst(Problem problem) {
    Search search = problem.search().fork();
    if (search.decide(problem.question().at(Isolation.SERIALIZABLE), 1)
        instanceof Outcome.Ordered ordered) {
      problem.search().notes().adopt(search.notes());
      return ordered;
    }
    return Outcome.Open.SPENT;
  }

  static boolean mayCountLostUpdates(Problem problem) {
    return problem.question().isolation() == Isolation.SNAPSHOT
        && problem.prunes()
        && problem.form().hasAmbiguousReads();
  }

  static Outcome lostUpdates(Problem problem) {
    return of(Counting.ofOneKey(problem.form()));
  }

  /** Returns the refutation that a certificate is, if there is one. */
  static Outcome of(@Nullable Certificate certificate) {
    return certificate == null
        ? Outcome.Open.SPENT
        : new Outcome.Refuted(() -> Conflict.of(certificate));
  }

  /** Prefix and snapshot isolation are serializability of the transactions' halves. */
  static Outcome split(Problem problem) {
    Search.OfHalves halves = problem.search().halves(problem.question().isolation());
    Outcome outcome =
        halves.search().decide(problem.question().at(Isolation.SERIALIZABLE), problem.round() + 1);
    if (outcome instanceof Outcome.Open) {
      return outcome;
    }
    problem.search().notes().adopt(halves.search().notes());
    Halves whole = new Halves(halves.split());
    return outcome instanceof Outcome.Refuted refuted
        ? new Outcome.Refuted(() -> whole.join(refuted.conflict()))
        : whole.join(((Outcome.Ordered) outcome).order());
  }
}
