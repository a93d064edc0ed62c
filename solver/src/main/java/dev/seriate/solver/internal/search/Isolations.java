package dev.seriate.solver.internal.search;

import dev.seriate.history.Isolation;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import java.util.List;

/** Picks the procedure for an isolation. */
public final class Isolations {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  private Isolations() {}

  /** Returns whether the split decides an isolation, so that every engine does. */
  public static boolean isSplit(Isolation isolation) {
    return isolation == Isolation.PREFIX || isolation == Isolation.SNAPSHOT;
  }

  /** Returns a procedure that uses an engine for serializability, where the isolation needs one. */
  public static Procedure by(Procedure engine, Isolation isolation) {
    return isolation == Isolation.SERIALIZABLE
        ? new RowsFirst(engine)
        : isSplit(isolation)
            ? new BySplit(isolation, new RowsFirst(engine))
            : new WeakEngine(isolation);
  }

  /** Returns the automatic engine, which may find nothing if its rounds are limited. */
  public static Procedure inRounds(Isolation isolation, int rounds) {
    return strongerFirst(isolation, by(Portfolio.inRounds(true, rounds), isolation));
  }

  /**
   * Gives the stronger isolations a round first. Their witnesses are valid here, and their tighter
   * rules guide a search. Read atomic needs that only where values repeat, and the two below it not
   * at all.
   */
  public static Procedure strongerFirst(Isolation isolation, Procedure procedure) {
    if (isolation == Isolation.SERIALIZABLE) {
      return procedure;
    }
    return new Procedure() {
      @Override
      public Outcome decide(Task task) {
        return decideAny(task);
      }

      @Override
      public Outcome decideAny(Task task) {
        boolean worthIt =
            task.prune()
                && task.form().size() > task.budget().tuning().of(TINY_CORE)
                && (isolation.includes(Isolation.CAUSAL)
                    || (isolation == Isolation.READ_ATOMIC && task.form().hasAmbiguousReads()));
        for (Isolation stronger : List.of(Isolation.SERIALIZABLE, Isolation.SNAPSHOT)) {
          Notes notes = new Notes(task.notes().engine());
          if (worthIt
              && !isolation.includes(stronger)
              && by(Portfolio.inRounds(true, 1), stronger)
                      .decideAny(new Task(task.form(), task.level(), true, task.budget(), notes))
                  instanceof Outcome.Ordered ordered) {
            task.notes().adopt(notes);
            return ordered;
          }
        }
        return procedure.decideAny(task);
      }
    };
  }
}
