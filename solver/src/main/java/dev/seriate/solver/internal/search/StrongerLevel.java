package dev.seriate.solver.internal.search;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;

/**
 * Decides a stronger level than was asked for. Sessions and times are the best hints there are, and
 * an order found with them is valid without.
 */
final class StrongerLevel {
  /** A conflict of more transactions is not decided again at the level that was asked for. */
  private static final int FEW_TRANSACTIONS = 500;

  private StrongerLevel() {}

  /** Returns whether a level says more about the history than the one asked for. */
  static boolean helps(Problem problem, Level level) {
    Recording history = problem.history();
    return problem.role() == Problem.Role.ASKED
        && problem.prunes()
        && !problem.level().includes(level)
        && (level == Level.STRICT ? history.hasTimes() : history.sessions().size() > 0);
  }

  static boolean anyHelps(Problem problem) {
    return helps(problem, Level.SESSION) || helps(problem, Level.STRICT);
  }

  static Outcome decide(Problem problem, Level level) {
    Outcome outcome = problem.search().decide(problem.question().at(level), problem.round() + 1);
    if (!(outcome instanceof Outcome.Refuted refuted)) {
      return outcome;
    }
    problem.search().notes().failures().put(level, refuted);
    Outcome here = withoutIt(problem, level, refuted);
    if (here instanceof Outcome.Open) {
      problem.search().notes().credit(Engine.LAZY);
    }
    return here;
  }

  /** A small conflict at the stronger level may be one at the level asked for too. */
  private static Outcome withoutIt(Problem problem, Level level, Outcome.Refuted refuted) {
    int few = problem.tuning().of(FEW_TRANSACTIONS);
    if (problem.form().size() <= few) {
      return Outcome.Open.SPENT;
    }
    Certificate certificate = refuted.conflict().certificate();
    if (certificate != null
        && problem.level().includes(Certificates.weakestLevel(certificate, level))) {
      return refuted;
    } else if (refuted.conflict().transactions().cardinality() > few) {
      return Outcome.Open.SPENT;
    }
    Part part = Part.closing(problem.history(), refuted.conflict());
    return part.history().size() <= few
            && Search.aside(part.history(), Portfolio.AUTOMATIC, problem.budget())
                    .decide(problem.question(), 1)
                instanceof Outcome.Refuted plainer
        ? new Outcome.Refuted(() -> part.ofTheWhole(plainer.conflict()))
        : Outcome.Open.SPENT;
  }
}
