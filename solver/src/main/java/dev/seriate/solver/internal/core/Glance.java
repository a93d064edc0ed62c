package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.StuckLists;
import dev.seriate.solver.internal.search.lists.ListSchedule;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import org.jspecify.annotations.Nullable;

/** Looks for a violation without a search whose effort has no bound. It may miss one. */
public final class Glance {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  /** Rounds times transactions, of pruning for one that needs a weaker level. */
  private static final int PLAINER_WORK = 30_000;

  private Glance() {}

  /** Returns a violation of an isolation, if one is soon found. */
  public static @Nullable Suspect at(
      NormalForm form, Isolation isolation, Level level, Budget budget) {
    Conflict conflict = conflict(form, isolation, level, budget);
    return conflict == null ? null : Suspect.close(form.history(), conflict, isolation, level);
  }

  static @Nullable Conflict conflict(
      NormalForm form, Isolation isolation, Level level, Budget budget) {
    Tuning tuning = budget.tuning();
    int size = form.history().size();
    boolean tiny = size <= tuning.of(TINY_CORE);
    if (!tiny && form.defects().isEmpty()) {
      if (isolation == Isolation.SERIALIZABLE
          && StuckLists.applies(Task.aside(form, level, budget))) {
        return conflict(StuckLists::decide, form, isolation, level, budget);
      } else if (!isolation.includes(Isolation.SNAPSHOT)
          && ListSchedule.suits(form.history(), budget.tuning())
          && ListSchedule.prefix(form.history(), level, budget).order() != null) {
        return null;
      }
    }
    if (!tiny
        && !isolation.includes(Isolation.PREFIX)
        && (form.omitsMisses() || form.hasAmbiguousReads())) {
      // The weak engine would search for their sources.
      Part plain = withoutAmbiguousReads(form);
      Conflict conflict =
          conflict(Portfolio::briefly, NormalForm.of(plain.history()), isolation, level, budget);
      return conflict == null ? null : plain.ofTheWhole(conflict);
    }
    int rounds = Math.max(3, tuning.of(PLAINER_WORK) / Math.max(1, size));
    Procedure engine =
        tiny ? Portfolio.inRounds(false, 1) : task -> Portfolio.byPruning(task, rounds);
    return conflict(engine, form, isolation, level, budget);
  }

  private static @Nullable Conflict conflict(
      Procedure engine, NormalForm form, Isolation isolation, Level level, Budget budget) {
    return form.history().size() > 0
            && Isolations.by(engine, isolation).decideAny(Task.aside(form, level, budget))
                instanceof Outcome.Refuted refuted
        ? refuted.conflict()
        : null;
  }

  private static Part withoutAmbiguousReads(NormalForm form) {
    Recording history = form.history();
    return Part.of(
        history,
        t -> true,
        op ->
            history.kind(op) != Recording.READ
                || !(form.isRepeated(history.value(op))
                    || (form.omitsMisses() && history.readsAbsence(op))));
  }
}
