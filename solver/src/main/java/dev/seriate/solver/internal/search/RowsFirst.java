package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Decides a history whose normal form omits what scans missed by value. Fewer reads never violate
 * more, so a refutation stands. An order stands if it breaks none of those misses; otherwise the
 * ones that it breaks are added, and the search goes again.
 */
final class RowsFirst implements Strategy {
  /** After so many orders that break a miss, all misses are added. */
  private static final int MOST_ORDERS = 6;

  /** All are added at once if an order breaks more than this, plus the share below. */
  private static final int FEW_BROKEN = 50;

  /** One in so many of the misses. */
  private static final int MISSES_PER_BROKEN = 200;

  private final Problem problem;
  private Search relaxed;
  private int orders;

  RowsFirst(Problem problem) {
    this.problem = problem;
    relaxed = problem.search().relaxed(problem.form());
  }

  @Override
  public Outcome advance(long effort) {
    Tuning tuning = problem.tuning();
    int absences = problem.history().absences().size();
    while (true) {
      Outcome outcome = relaxed.decide(problem.question(), problem.round() + 1);
      if (!relaxed.form().omitsMisses() || !(outcome instanceof Outcome.Ordered ordered)) {
        return outcome;
      }
      BitSet broken = broken(problem.history(), ordered.order());
      if (broken.isEmpty()) {
        return outcome;
      } else if (++orders >= tuning.of(MOST_ORDERS)
          || broken.cardinality()
              > tuning.of(FEW_BROKEN) + absences / tuning.of(MISSES_PER_BROKEN)) {
        broken.set(0, absences);
      }
      problem.budget().report("adding what scans missed, round " + orders);
      NormalForm form = relaxed.form().stating(broken);
      form.suggestOrder(Arrays.stream(ordered.order()).map(form::node).toArray());
      relaxed = problem.search().relaxed(form);
    }
  }

  /** Returns the indexes of the absences that a serial order does not give their readers. */
  private static BitSet broken(Recording history, int[] order) {
    int[] held = new int[history.keys().size()];
    Arrays.setAll(held, history::initialVersion);
    BitSet broken = new BitSet();
    for (int t : order) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (!history.isRead(op)) {
          held[history.key(op)] = history.value(op);
        } else if (history.readsAbsence(op)
            && !history.absences().serves(held[history.key(op)], history.value(op))) {
          broken.set(history.absences().index(history.value(op)));
        }
      }
    }
    return broken;
  }
}
