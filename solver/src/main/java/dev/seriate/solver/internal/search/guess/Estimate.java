package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A topological order that is the best guess at a serial one.
 *
 * @param order all nodes, instants included
 * @param misses how many reads it leaves unsatisfied
 * @param balanced whether it comes from the edges alone, not from times or the order of the file
 */
public record Estimate(int[] order, int misses, boolean balanced) {
  /**
   * Tries the file's order, a suggested one, the times and the balance of the edges. Null if there
   * is a cycle.
   */
  public static @Nullable Estimate best(NormalForm form, Graph graph, DryRun dryRun) {
    int[] listed = graph.sort(new int[0]);
    if (listed == null) {
      return null;
    }
    Estimate best = of(listed, dryRun);
    if (best.misses > 0 && form.suggestedOrder().length > 0) {
      best = best.or(Objects.requireNonNull(graph.sort(form.suggestedOrder())), false, dryRun);
    }
    if (best.misses > 0 && form.history().hasTimes()) {
      best = best.or(Objects.requireNonNull(graph.sort(byTime(form))), false, dryRun);
    }
    return best.misses == 0 ? best : best.or(graph.balance(listed), true, dryRun);
  }

  public static Estimate of(int[] order, DryRun dryRun) {
    return new Estimate(order, dryRun.run(order, Integer.MAX_VALUE), false);
  }

  /** Returns another order instead, if it misses fewer reads. */
  public Estimate or(int[] other, boolean otherIsBalanced, DryRun dryRun) {
    int otherMisses = dryRun.run(other, misses);
    return otherMisses < misses ? new Estimate(other, otherMisses, otherIsBalanced) : this;
  }

  /** A writer takes effect near its end; a reader often sees a snapshot from its start. */
  private static int[] byTime(NormalForm form) {
    long[] times = new long[form.size()];
    for (int node = 0; node < times.length; node++) {
      long start = form.history().start(form.transaction(node));
      long end = form.history().times().recordedEnd(form.transaction(node));
      boolean readOnly = form.firstWrite(node) == form.firstWrite(node + 1);
      times[node] = start != Long.MIN_VALUE && (readOnly || end == Long.MAX_VALUE) ? start : end;
    }
    return Groups.sortedBy(times);
  }
}
