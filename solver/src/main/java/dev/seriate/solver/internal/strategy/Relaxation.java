package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.strategy.guess.DryRun;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A history without its ambiguous reads. Fewer reads never violate more, so a violation here is one
 * of the whole, and is found without the search that those reads would need.
 */
public final class Relaxation {
  private Relaxation() {}

  /** Returns a conflict among the reads with one source, if a bounded effort finds one. */
  public static @Nullable Conflict refute(NormalForm form, Level level, Budget budget) {
    if (!form.hasRepeatedValues()) {
      return null;
    }
    ForcedOrder forced = ForcedOrder.of(form, Level.SERIALIZABLE);
    BitSet plain = new BitSet();
    boolean drops = false;
    for (int read = 0; read < form.readCount(); read++) {
      if (forced.source(read) == ForcedOrder.AMBIGUOUS) {
        drops = true;
      } else {
        plain.set(form.readOp(read));
      }
    }
    if (!drops) {
      return null;
    }
    Recording whole = form.history();
    IntPredicate kept = op -> !whole.isRead(op) || plain.get(op);
    NormalForm relaxed = NormalForm.of(whole.select(Graph.identity(whole.size()), kept));
    Attempt attempt = new Attempt(relaxed, level, new DryRun(relaxed), budget);
    attempt.prepare(true);
    if (attempt.finish(Attempt.boundedEffort(relaxed)) != Attempt.State.REFUTED) {
      return null;
    }
    Conflict conflict = Objects.requireNonNull(attempt.outcome().conflict());
    int[] ops = IntStream.range(0, whole.opCount()).filter(kept).toArray();
    BitSet blamed = new BitSet();
    Arrays.stream(conflict.reads()).forEach(read -> blamed.set(ops[relaxed.readOp(read)]));
    return new Conflict(
        IntStream.range(0, form.readCount())
            .filter(read -> blamed.get(form.readOp(read)))
            .toArray(),
        Arrays.stream(relaxed.transactions(conflict.nodes())).map(form::node).toArray());
  }
}
