package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Task;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Decides the history without its ambiguous reads. Fewer reads never violate more, so a violation
 * here is one of the whole, and is found without the search that those reads would need.
 */
public final class UnambiguousReads implements Strategy {
  private final NormalForm form;
  private final NormalForm relaxed;
  private final int[] ops;
  private final Portfolio portfolio;

  UnambiguousReads(Problem problem) {
    form = problem.form();
    ForcedOrder forced = ForcedOrder.of(form, Level.SERIALIZABLE);
    BitSet plain = new BitSet();
    for (int read = 0; read < form.readCount(); read++) {
      if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
        plain.set(form.readOp(read));
      }
    }
    Recording whole = form.history();
    IntPredicate kept = op -> !whole.isRead(op) || plain.get(op);
    ops = IntStream.range(0, whole.opCount()).filter(kept).toArray();
    relaxed = NormalForm.of(whole.select(Graph.identity(whole.size()), kept));
    portfolio =
        new Portfolio(
            problem.variant(Task.aside(relaxed, problem.task().level(), problem.budget())));
  }

  static boolean applies(Problem problem) {
    return problem.isLost()
        && problem.role() != Problem.Role.GUESS
        && problem.task().prune()
        && problem.form().size() > problem.tuning().turns().fewNodes()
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
      return new Outcome.Refuted(() -> ofTheWhole(refuted.conflict()));
    }
    return outcome instanceof Outcome.Ordered ? Outcome.Open.SPENT : outcome;
  }

  private Conflict ofTheWhole(Conflict conflict) {
    BitSet blamed = new BitSet();
    Arrays.stream(conflict.reads()).forEach(read -> blamed.set(ops[relaxed.readOp(read)]));
    return new Conflict(
        IntStream.range(0, form.readCount())
            .filter(read -> blamed.get(form.readOp(read)))
            .toArray(),
        Arrays.stream(relaxed.transactions(conflict.nodes())).map(form::node).toArray());
  }
}
