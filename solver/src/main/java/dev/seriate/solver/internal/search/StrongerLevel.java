package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;

/**
 * Decides a stronger level than was asked for. Sessions and times are the best hints there are, and
 * an order found with them is valid without.
 */
final class StrongerLevel implements Strategy {
  /** So few are decided sooner than a part or a variant of them is set up. */
  private static final int FEW_NODES = 500;

  private final Task task;
  private final Level level;
  private final Portfolio portfolio;

  StrongerLevel(Problem problem, Level level) {
    this.level = level;
    task = problem.task();
    portfolio = new Portfolio(problem.variant(task.at(level)));
  }

  /** Returns whether a level says more about the history than the one asked for. */
  static boolean helps(Problem problem, Level level) {
    Recording history = problem.form().history();
    return problem.role() == Problem.Role.ASKED
        && problem.task().prune()
        && !problem.task().level().includes(level)
        && (level == Level.STRICT ? history.hasTimes() : history.sessions().size() > 0);
  }

  static boolean anyHelps(Problem problem) {
    return helps(problem, Level.SESSION) || helps(problem, Level.STRICT);
  }

  @Override
  public Outcome advance(long effort) {
    Outcome outcome = portfolio.advance(effort);
    if (!(outcome instanceof Outcome.Refuted refuted)) {
      return outcome;
    }
    task.notes().failures().put(level, refuted);
    Outcome here = withoutIt(refuted);
    if (here instanceof Outcome.Open) {
      task.notes().credit(Engine.LAZY);
    }
    return here;
  }

  /** A small conflict at this level may be one at the level asked for too. */
  private Outcome withoutIt(Outcome.Refuted refuted) {
    int few = task.budget().tuning().of(FEW_NODES);
    if (task.form().size() <= few) {
      return Outcome.Open.SPENT;
    }
    Certificate certificate = refuted.conflict().certificate();
    if (certificate != null
        && task.level().includes(Certificates.weakestLevel(certificate, level))) {
      return refuted;
    } else if (refuted.conflict().transactions().cardinality() > few) {
      return Outcome.Open.SPENT;
    }
    Part part = Part.closing(task.form().history(), refuted.conflict());
    return part.history().size() <= few
            && Portfolio.briefly(
                    Task.aside(NormalForm.of(part.history()), task.level(), task.budget()))
                instanceof Outcome.Refuted plainer
        ? new Outcome.Refuted(() -> part.ofTheWhole(plainer.conflict()))
        : Outcome.Open.SPENT;
  }
}
