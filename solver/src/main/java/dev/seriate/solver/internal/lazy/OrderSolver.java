package dev.seriate.solver.internal.lazy;

import dev.seriate.encodings.internal.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.BitSet;
import java.util.Optional;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.minisat.core.DataStructureFactory;
import org.sat4j.minisat.core.Solver;
import org.sat4j.minisat.orders.VarOrderHeap;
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
  private final DynamicOrder order;
  private final Dependencies dependencies;
  private final Transitivity transitivity;
  private final Budget budget;
  private final Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();

  /** Literals to try first in the next call, each once. */
  private final IntArrayFIFOQueue wishes = new IntArrayFIFOQueue();

  private int variables;
  private int lastConflict;
  private boolean contradictory;
  private long conflicts;
  private long mostConflicts = Long.MAX_VALUE;

  OrderSolver(DynamicOrder order, Dependencies dependencies, Budget budget) {
    this.order = order;
    this.dependencies = dependencies;
    this.budget = budget;
    transitivity = new Transitivity(solver.getVocabulary(), order, dependencies);
    solver.setOrder(new Decisions());
    solver.setSearchListener(new Conflicts());
    solver.setRestartStrategy(new LubyRestarts(Integer.getInteger("luby", 100)));
    solver.setLearnedConstraintsDeletionStrategy(
        org.sat4j.minisat.core.LearnedConstraintsEvaluationType.LBD2);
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

  void wish(int literal) {
    wishes.enqueue(LiteralsUtils.toInternal(literal));
  }

  /** Returns whether the clauses have a model, or nothing once there were this many conflicts. */
  Optional<Boolean> solve(long mostConflicts) {
    this.mostConflicts = mostConflicts;
    try {
      return Optional.of(!contradictory && solver.isSatisfiable(true));
    } catch (TimeoutException e) {
      return Optional.empty();
    }
  }

  /** Returns a variable's value in the latest model. */
  boolean value(int variable) {
    return solver.model(variable);
  }

  /** Returns a variable of the conflict that ended a refutation. */
  int lastConflict() {
    return lastConflict;
  }

  long conflicts() {
    return conflicts;
  }

  int variables() {
    return variables;
  }

  /** Decides order variables as the current order has them, so that a decision moves nothing. */
  @SuppressWarnings("serial") // Sat4j's classes are Serializable, but these are never stored.
  private final class Decisions extends VarOrderHeap {
    Decisions() {
      super(new Phases());
    }

    @Override
    public int select() {
      while (!wishes.isEmpty()) {
        int wish = wishes.dequeueInt();
        if (lits.isUnassigned(wish)) {
          return wish;
        }
      }
      int literal = super.select();
      int first = transitivity.first(literal);
      return first < 0 || order.before(first, transitivity.first(literal ^ 1))
          ? literal
          : literal ^ 1;
    }
  }

  /** Remembers each variable's last value from one call to the next. */
  @SuppressWarnings("serial")
  private static final class Phases implements org.sat4j.minisat.core.IPhaseSelectionStrategy {
    private final BitSet positive = new BitSet();

    @Override
    public void assignLiteral(int literal) {
      positive.set(LiteralsUtils.var(literal), (literal & 1) == 0);
    }

    @Override
    public int select(int variable) {
      return positive.get(variable)
          ? LiteralsUtils.posLit(variable)
          : LiteralsUtils.negLit(variable);
    }

    @Override
    public void init(int variables) {}

    @Override
    public void init(int variable, int literal) {}

    @Override
    public void updateVar(int literal) {}

    @Override
    public void updateVarAtDecisionLevel(int literal) {}
  }

  @SuppressWarnings("serial")
  private final class Conflicts extends SearchListenerAdapter<ISolverService> {
    @Override
    public void conflictFound(IConstr clause, int level, int trailLevel) {
      lastConflict = LiteralsUtils.var(clause.get(0));
      if ((++conflicts & 0xFF) == 0) {
        budget.report("searching, " + conflicts + " conflicts");
      }
      if (conflicts > mostConflicts) {
        solver.expireTimeout();
      }
    }

    @Override
    public void assuming(int literal) {
      budget.check();
    }
  }
}
