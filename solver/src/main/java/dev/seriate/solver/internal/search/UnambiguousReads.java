package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.BitSet;

/**
 * Decides the history without its ambiguous reads. Fewer reads never violate more, so a violation
 * here is one of the whole, and is found without the search that those reads would need.
 */
public final class UnambiguousReads implements Strategy {
  /** So few are decided sooner than a part or a variant of them is set up. */
  private static final int FEW_NODES = 500;

  private final Part relaxed;
  private final Portfolio portfolio;

  UnambiguousReads(Problem problem) {
    NormalForm form = problem.form();
    ForcedOrder forced = ForcedOrder.of(form, Level.SERIALIZABLE);
    BitSet plain = new BitSet();
    for (int read = 0; read < form.readCount(); read++) {
      if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
        plain.set(form.readOp(read));
      }
    }
    Recording whole = form.history();
    relaxed = Part.of(whole, t -> true, op -> !whole.isRead(op) || plain.get(op));
    portfolio =
        new Portfolio(
            problem.variant(
                Task.aside(
                    NormalForm.of(relaxed.history()), problem.task().level(), problem.budget())));
  }

  static boolean applies(Problem problem) {
    return problem.isLost()
        && problem.role() != Problem.Role.GUESS
        && problem.task().prune()
        && problem.form().size() > problem.tuning().of(FEW_NODES)
        && problem.form().hasAmbiguousReads();
  }

  /** Returns what one round finds. */
  public static Outcome briefly(Task task) {
    if (!task.form().hasAmbiguousReads()) {
      return Outcome.Open.SPENT;
    }
    UnambiguousReads strategy = new UnambiguousReads(Problem.asked(task, false));
    return strategy.ofTheWhole(strategy.portfolio.run(1));
  }

  @Override
  public Outcome advance(long effort) {
    return ofTheWhole(portfolio.advance(effort));
  }

  private Outcome ofTheWhole(Outcome outcome) {
    if (outcome instanceof Outcome.Refuted refuted) {
      return new Outcome.Refuted(() -> relaxed.ofTheWhole(refuted.conflict()));
    }
    return outcome instanceof Outcome.Ordered ? Outcome.Open.SPENT : outcome;
  }
}
