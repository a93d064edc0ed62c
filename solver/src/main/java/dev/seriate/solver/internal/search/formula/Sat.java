package dev.seriate.solver.internal.search.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.internal.model.Remedy;
import java.util.Arrays;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.IConstr;
import org.sat4j.specs.ISolver;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.IVecInt;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/** Plain Sat4j, on DIMACS literals and under a budget. */
public final class Sat {
  private final ISolver solver = SolverFactory.newDefault();
  private boolean contradictory;

  public Sat(Budget budget) {
    // A limit in conflicts starts no timer thread; the listener watches the clock.
    solver.setTimeoutOnConflicts(Integer.MAX_VALUE);
    solver.setSearchListener(
        new SearchListenerAdapter<ISolverService>() {
          private static final long serialVersionUID = 1L;

          @Override
          public void conflictFound(IConstr clause, int level, int trailLevel) {
            budget.check();
          }
        });
  }

  /** Declares a variable, so that it has a value even if no clause holds it. */
  void declare(int variable) {
    solver.registerLiteral(variable);
  }

  public void add(int... clause) {
    try {
      solver.addClause(new VecInt(clause));
    } catch (ContradictionException e) {
      contradictory = true;
    }
  }

  public boolean solve(int... assumptions) {
    try {
      return !contradictory && solver.isSatisfiable(new VecInt(assumptions), true);
    } catch (TimeoutException e) {
      throw new LimitReached(
          "the search met more conflicts than Sat4j can count; " + Remedy.OTHER_ENGINE.text("z3"));
    }
  }

  public boolean holds(int literal) {
    return solver.model(Math.abs(literal)) == literal > 0;
  }

  /**
   * Returns the assumptions that the latest refutation used: none if the clauses alone have no
   * model.
   */
  public int[] failedAssumptions() {
    IVecInt failed = contradictory ? null : solver.unsatExplanation();
    return failed == null ? new int[0] : Arrays.copyOf(failed.toArray(), failed.size());
  }
}
