package dev.seriate.solver.internal.strategy.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.minisat.core.DataStructureFactory;
import org.sat4j.minisat.core.LearnedConstraintsEvaluationType;
import org.sat4j.minisat.core.Solver;
import org.sat4j.minisat.restarts.LubyRestarts;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.IConstr;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/**
 * One incremental Sat4j over pairwise order variables, made on demand, with transitivity built in.
 * After a satisfiable call, the dynamic order agrees with the model.
 */
final class OrderSolver {
  private final Solver<DataStructureFactory> solver =
      SolverFactory.newMiniLearningHeapRsatExpSimp();

  private final Dependencies dependencies;
  private final Transitivity transitivity;
  private final Budget budget;
  private final Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();

  private final Decisions decisions;

  /** The ranks of the order that the search started from. */
  private final int[] ranks;

  private int variables;
  private int lastConflict;
  private boolean contradictory;
  private long conflicts;
  private int decided;
  private final DynamicOrder order;
  private long lastStep;

  OrderSolver(DynamicOrder order, Dependencies dependencies, Budget budget) {
    ranks = Graph.ranks(order.toArray());
    this.dependencies = dependencies;
    this.budget = budget;
    this.order = order;
    Tuning.Clauses tuning = budget.tuning().clauses();
    transitivity =
        new Transitivity(solver.getVocabulary(), order, dependencies, tuning.shortCycle());
    decisions = new Decisions(order, transitivity, tuning);
    solver.setOrder(decisions);
    solver.setSearchListener(new Conflicts());
    solver.setRestartStrategy(new LubyRestarts(tuning.restartConflicts()));
    solver.setLearnedConstraintsDeletionStrategy(LearnedConstraintsEvaluationType.LBD2);
    // A limit in conflicts starts no timer thread; the listener watches the clock.
    solver.setTimeoutOnConflicts(Integer.MAX_VALUE);
  }

  /** Returns the literal for "a precedes b". */
  int before(int a, int b) {
    if (a > b) {
      return -before(b, a);
    }
    int variable = pairs.get((long) a << 32 | b);
    if (variable == 0) {
      variable = newVariable();
      pairs.put((long) a << 32 | b, variable);
      transitivity.define(variable, a, b);
      avoid(ranks[a] > ranks[b] ? variable : -variable, Math.abs(ranks[a] - ranks[b]));
    }
    return variable;
  }

  int newVariable() {
    solver.registerLiteral(++variables);
    return variables;
  }

  void addClause(int... literals) {
    for (int literal : literals) {
      dependencies.join(Math.abs(literals[0]), Math.abs(literal));
    }
    try {
      solver.addClause(new VecInt(literals));
    } catch (ContradictionException e) {
      contradictory = true;
      lastConflict = Math.abs(literals[0]);
    }
  }

  void expectMoves(int typical) {
    decisions.expectMoves(typical);
  }

  /** Asks that a literal be tried first in the next call. */
  void wish(int literal) {
    decisions.wish(LiteralsUtils.toInternal(literal));
  }

  /** Says how far from the starting order something must move to make a literal true. */
  void avoid(int literal, int distance) {
    decisions.avoid(LiteralsUtils.toInternal(literal), distance);
  }

  /** Returns whether the clauses have a model, or nothing if that takes more steps. */
  Optional<Boolean> solve(long effort) {
    lastStep = steps() + effort;
    keepCycles();
    try {
      return Optional.of(!contradictory && solver.isSatisfiable(false));
    } catch (TimeoutException e) {
      return contradictory ? Optional.of(false) : Optional.empty();
    }
  }

  /**
   * Adds short cycles as clauses, which then propagate. Sat4j takes them only with no decision
   * made.
   */
  private void keepCycles() {
    transitivity.newClauses.forEach(clause -> addClause(clause.toIntArray()));
    transitivity.newClauses.clear();
  }

  /** Returns a variable's value in the latest model. */
  boolean value(int variable) {
    return solver.model(variable);
  }

  /** Returns a variable of the conflict that ended a refutation. */
  int lastConflict() {
    return lastConflict;
  }

  /** Returns the effort so far. Sat4j clears a mark for each variable at each conflict. */
  long steps() {
    return order.visits()
        + 10 * solver.getStats().getPropagations()
        + conflicts * (200 + variables / 32);
  }

  long conflicts() {
    return conflicts;
  }

  int variables() {
    return variables;
  }

  @SuppressWarnings("serial")
  private final class Conflicts extends SearchListenerAdapter<ISolverService> {
    @Override
    public void conflictFound(IConstr clause, int level, int trailLevel) {
      lastConflict = LiteralsUtils.var(clause.get(0));
      if ((++conflicts & 0xFF) == 0) {
        budget.report("searching, " + conflicts + " conflicts");
      }
      decisions.onConflict();
      if (steps() > lastStep) {
        solver.expireTimeout();
      }
    }

    @Override
    public void restarting() {
      keepCycles();
      if (contradictory) {
        solver.expireTimeout();
      }
    }

    @Override
    public void assuming(int literal) {
      if ((++decided & 0x3F) == 0) {
        budget.check();
      }
    }
  }
}
