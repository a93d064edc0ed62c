package dev.seriate.solver.internal.search.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;

/** Z3 through JavaSMT. Only {@link Z3Session} names their classes, which may be absent. */
public final class Z3Engine extends FormulaEngine {
  public Z3Engine() {
    super(Engine.Z3);
  }

  @Override
  void requireUsable(ForcedOrder forced) {
    try {
      // Initialising this class unpacks and loads the native library.
      Class.forName("com.microsoft.z3.Native");
      Class.forName("org.sosy_lab.java_smt.SolverContextFactory");
    } catch (ClassNotFoundException | LinkageError e) {
      throw new LimitReached(
          "Z3 cannot be loaded here ("
              + (e.getCause() == null ? e : e.getCause())
              + "); it needs java-smt and z3-turnkey on the class path, a supported platform and a writable temporary folder. The other engines work without it");
    }
  }

  @Override
  Outcome solve(CvFormula formula, Budget budget, Notes notes) {
    // Z3's memory is native, but the heap's size is the best sign of what the user can spare.
    requireFit((double) formula.disjunctions(budget) + formula.forced().nodeCount(), 1_500);
    budget.report("solving with Z3");
    Z3Session.Answer answer = Z3Session.solve(formula, budget);
    long[] positions = answer.positions();
    return positions != null
        ? ordered(formula.forced(), positions)
        : refuted(formula.forced(), answer.core(), budget);
  }
}
