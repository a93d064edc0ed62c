package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;

/** Decides prefix or snapshot isolation with an engine for serializability. */
record BySplit(Isolation isolation, Procedure engine) implements Procedure {
  @Override
  public Outcome decide(Task task) {
    if (isolation == Isolation.SNAPSHOT && task.prune() && task.form().hasAmbiguousReads()) {
      // With no effort to spend, it counts single keys alone: lost updates.
      Certificate count = Counting.refute(task.form(), 0);
      if (count != null) {
        return new Outcome.Refuted(() -> Conflict.of(count));
      }
    }
    task.budget().report("splitting the transactions");
    Split split = new Split(task.form().history(), isolation);
    Notes notes = new Notes(task.notes().engine());
    Outcome outcome =
        engine.decide(
            new Task(
                NormalForm.lean(split.halves(), task.budget().tuning()),
                task.level(),
                task.prune(),
                task.budget(),
                notes));
    task.notes().adopt(notes);
    if (outcome instanceof Outcome.Ordered ordered) {
      return new Halves(split).join(ordered.order());
    }
    return outcome instanceof Outcome.Refuted refuted
        ? new Outcome.Refuted(() -> new Halves(split).join(refuted.conflict()))
        : outcome;
  }
}
