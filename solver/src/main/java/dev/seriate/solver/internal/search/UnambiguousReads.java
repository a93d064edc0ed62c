package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.BitSet;

/**
 * Decides the history without the reads that have several possible sources. Fewer reads never
 * violate more, so a violation here is one of the whole, found with no search among sources.
 */
public final class UnambiguousReads implements Strategy {
  /** So few transactions are decided whole sooner than they are copied. */
  private static final int FEW_TRANSACTIONS = 500;

  private final Part relaxed;
  private final Turns turns;

  UnambiguousReads(Problem problem) {
    relaxed = of(problem.form());
    turns =
        new Turns(
            new Problem(
                problem.search().beside(relaxed.history(), problem.budget()),
                problem.question(),
                Problem.Role.VARIANT));
  }

  /** Returns the history with only the reads that have one source. */
  public static Part of(NormalForm form) {
    ForcedOrder forced = ForcedOrder.of(form, Level.SERIALIZABLE);
    BitSet plain = new BitSet();
    for (int read = 0; read < form.readCount(); read++) {
      if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
        plain.set(form.readOp(read));
      }
    }
    Recording whole = form.history();
    return Part.of(whole, t -> true, op -> !whole.isRead(op) || plain.get(op));
  }

  static boolean applies(Problem problem) {
    return problem.isLost()
        && problem.role() != Problem.Role.GUESS
        && problem.prunes()
        && problem.form().size() > problem.tuning().of(FEW_TRANSACTIONS)
        && problem.form().hasAmbiguousReads();
  }

  @Override
  public Outcome advance(long effort) {
    Outcome outcome = turns.advance(effort);
    if (outcome instanceof Outcome.Refuted refuted) {
      return new Outcome.Refuted(() -> relaxed.ofTheWhole(refuted.conflict()));
    }
    return outcome instanceof Outcome.Ordered ? Outcome.Open.SPENT : outcome;
  }
}
