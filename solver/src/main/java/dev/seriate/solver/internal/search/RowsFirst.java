package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Completes an engine for a normal form that {@link NormalForm#omitsMisses omits misses}. Fewer
 * reads never violate more, so a refutation stands. An order stands if it breaks none of the
 * misses; otherwise those that it breaks are stated, and the engine goes again.
 */
public record RowsFirst(Procedure engine) implements Procedure {
  /** After so many such orders, all are stated. */
  private static final int MOST_ROUNDS = 6;

  /** So they are if an order breaks more than this, and one in so many absences. */
  private static final int FEW_BROKEN = 50;

  /** That share. */
  private static final int ABSENCES_PER_BROKEN = 200;

  @Override
  public Outcome decide(Task task) {
    Tuning tuning = task.budget().tuning();
    NormalForm form = task.form();
    int absences = form.history().absences().size();
    for (int round = 1; ; round++) {
      Outcome outcome =
          engine.decide(new Task(form, task.level(), task.prune(), task.budget(), task.notes()));
      if (!form.omitsMisses() || !(outcome instanceof Outcome.Ordered ordered)) {
        return outcome;
      }
      BitSet broken = broken(form.history(), ordered.order());
      if (broken.isEmpty()) {
        return outcome;
      } else if (round >= tuning.of(MOST_ROUNDS)
          || broken.cardinality()
              > tuning.of(FEW_BROKEN) + absences / tuning.of(ABSENCES_PER_BROKEN)) {
        broken.set(0, absences);
      }
      task.budget().report("stating what scans missed, round " + round);
      form = form.stating(broken);
      form.suggestOrder(Arrays.stream(ordered.order()).map(form::node).toArray());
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
