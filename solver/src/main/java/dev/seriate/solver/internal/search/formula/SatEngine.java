package dev.seriate.solver.internal.search.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.formula.PairVariables;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The direct encoding, as the paper states it: a variable for each pair of transactions, C-rule as
 * unit clauses, a clause for each V-rule disjunction, and transitivity for each three.
 */
public final class SatEngine extends FormulaEngine {
  private static final int CLAUSE_BYTES = 110;

  public SatEngine() {
    super(Engine.SAT);
  }

  @Override
  void requireUsable(ForcedOrder forced) {
    requireFit(new PairVariables(forced.nodeCount()).transitivityClauseCount(), CLAUSE_BYTES);
  }

  @Override
  Outcome solve(CvFormula formula, Budget budget, Notes notes) {
    int nodes = formula.forced().nodeCount();
    PairVariables pairs = new PairVariables(nodes);
    // A rule's clause also has a guard, which costs as much as a few clauses.
    requireFit(pairs.transitivityClauseCount() + 5.0 * formula.disjunctions(budget), CLAUSE_BYTES);
    budget.report("encoding " + nodes + " transactions");
    Sat sat = new Sat(budget);
    IntStream.rangeClosed(1, pairs.count()).forEach(sat::declare);
    GuardedRules rules = new GuardedRules(sat, pairs);
    formula.emit(rules, budget);
    pairs.transitivity(sat::add, budget);
    budget.report("solving");
    if (!sat.solve(rules.origins.keySet().stream().mapToInt(Integer::intValue).toArray())) {
      return refuted(
          formula.forced(),
          Arrays.stream(sat.failedAssumptions())
              .map(Math::abs)
              .mapToObj(rules.origins::get)
              .toList(),
          budget);
    }
    // In a total order, a transaction's position is the number of its predecessors.
    long[] positions = new long[nodes];
    for (int b = 0; b < nodes; b++) {
      for (int a = 0; a < b; a++) {
        positions[sat.holds(pairs.before(a, b)) ? b : a]++;
      }
    }
    notes.count("clauses", rules.origins.size() + (long) pairs.transitivityClauseCount());
    return ordered(formula.forced(), positions);
  }

  /** Adds each rule's clause under an assumption, so that a refutation names those it used. */
  private static final class GuardedRules implements CvFormula.Sink {
    final Map<Integer, CvFormula.Origin> origins = new LinkedHashMap<>();
    final Sat sat;
    final PairVariables pairs;
    int variables;

    GuardedRules(Sat sat, PairVariables pairs) {
      this.sat = sat;
      this.pairs = pairs;
      variables = pairs.count();
    }

    @Override
    public int before(int a, int b) {
      return pairs.before(a, b);
    }

    @Override
    public int newSelector(int read, int source) {
      return ++variables;
    }

    @Override
    public void clause(CvFormula.Origin origin, int... literals) {
      int[] guarded = Arrays.copyOf(literals, literals.length + 1);
      guarded[literals.length] = - ++variables;
      origins.put(variables, origin);
      sat.add(guarded);
    }
  }
}
