package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Selection;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.strategy.Portfolio;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks a violating sub-history by deletion: first its reads, then the writes that serve none of
 * them, then the transactions with nothing left. Fewer operations never violate more, so what was
 * needed once stays needed. Taking away a reader or a source would take away a needed read, which
 * makes the result minimal in transactions too.
 */
final class Shrinker {
  private final Level level;
  private final Budget budget;

  /** The smallest violating sub-history so far. */
  private Recording core;

  Shrinker(Recording violating, Level level, Budget budget) {
    this.level = level;
    this.budget = budget;
    core = violating;
  }

  Recording core() {
    return core;
  }

  /** Returns the part of a history that the default engine blames, or null if it serializes. */
  static @Nullable Recording blamed(Recording history, Level level, Budget budget) {
    NormalForm form = NormalForm.of(history);
    if (!form.defects().isEmpty()) {
      return Selection.ofDefects(form).close();
    }
    return Portfolio.engine(false).decide(Task.aside(form, level, budget))
            instanceof Outcome.Refuted refuted
        ? Selection.of(form, refuted.conflict()).close()
        : null;
  }

  /** Shrinks. If time runs out, {@link #core} is still a violating sub-history. */
  void run() {
    // An engine's conflict shrinks far faster than deletion does, while it shrinks at all.
    for (Recording smaller = blamed(core, level, budget);
        smaller != null && smaller.opCount() < core.opCount(); ) {
      core = smaller;
      smaller = blamed(core, level, budget);
    }
    Recording withReads = core;
    BitSet reads =
        shrink(
            where(withReads.opCount(), withReads::isRead),
            kept -> withReads.select(all(withReads), op -> !withReads.isRead(op) || kept.get(op)));
    BitSet shown = Selection.shown(withReads, reads);
    IntPredicate needed =
        op -> withReads.isRead(op) ? reads.get(op) : shown.get(withReads.value(op));
    shrink(
        where(withReads.opCount(), op -> !withReads.isRead(op) && !needed.test(op)),
        kept -> withReads.select(all(withReads), op -> needed.test(op) || kept.get(op)));
    Recording withOps = core;
    IntPredicate idle = t -> withOps.firstOp(t) == withOps.firstOp(t + 1);
    shrink(
        where(withOps.size(), idle),
        kept ->
            withOps.select(where(withOps.size(), t -> !idle.test(t) || kept.get(t)), op -> true));
  }

  /** Deletes runs of items, doubling a run's length after a success and halving it otherwise. */
  private BitSet shrink(int[] items, Function<BitSet, Recording> build) {
    BitSet kept = new BitSet();
    Arrays.stream(items).forEach(kept::set);
    int run = 1;
    for (int at = 0; at < items.length; ) {
      budget.report(
          "shrinking the core, "
              + kept.cardinality()
              + " of "
              + items.length
              + " left, "
              + (items.length - at)
              + " to try");
      int end = Math.min(items.length, at + run);
      BitSet fewer = (BitSet) kept.clone();
      fewer.clear(items[at], items[end - 1] + 1);
      Recording candidate = build.apply(fewer);
      if (violates(candidate, level, budget)) {
        core = candidate;
        kept = fewer;
        at = end;
        run *= 2;
      } else {
        at += end - at == 1 ? 1 : 0;
        run = Math.max(1, run / 4);
      }
    }
    return kept;
  }

  static boolean violates(Recording history, Level level, Budget budget) {
    NormalForm form = NormalForm.of(history);
    return !form.defects().isEmpty()
        || Portfolio.engine(true).decide(Task.aside(form, level, budget))
            instanceof Outcome.Refuted;
  }

  private static int[] all(Recording history) {
    return Graph.identity(history.size());
  }

  private static int[] where(int count, IntPredicate test) {
    return IntStream.range(0, count).filter(test).toArray();
  }
}
