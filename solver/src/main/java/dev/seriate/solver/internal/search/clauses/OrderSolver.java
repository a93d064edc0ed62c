package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.ProofLog;
import dev.seriate.solver.internal.proof.ProvingSolver;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;
import java.util.function.IntFunction;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.minisat.core.LearnedConstraintsEvaluationType;
import org.sat4j.minisat.restarts.LubyRestarts;

/**
 * One incremental Sat4j over pairwise order variables, made on demand, with transitivity built in.
 * After a satisfiable call, the dynamic order agrees with the model.
 */
final class OrderSolver implements ProvingSolver.Watcher {
  /** A cycle of at most so many literals is kept as a clause, which then propagates. */
  private static final int LONGEST_KEPT_CYCLE = 8;

  /** The conflicts in one unit of Luby's restart sequence. */
  private static final int RESTART_CONFLICTS = 50;

  private final ProofLog log = new ProofLog();
  private final ProvingSolver solver;
  private final DynamicOrder order;
  private final Transitivity transitivity;
  private final Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();
  private final Decisions decisions;

  /** The ranks of the order that the search started from. */
  private final int[] ranks;

  private int variables;

  OrderSolver(DynamicOrder order, Budget budget) {
    this.order = order;
    Tuning tuning = budget.tuning();
    ranks = Graph.ranks(order.toArray());
    solver = new ProvingSolver(log, budget);
    transitivity =
        new Transitivity(solver.getVocabulary(), order, log, tuning.of(LONGEST_KEPT_CYCLE));
    decisions = new Decisions(order, transitivity, tuning);
    solver.setOrder(decisions);
    solver.watch(this);
    solver.setRestartStrategy(new LubyRestarts(tuning.of(RESTART_CONFLICTS)));
    solver.setLearnedConstraintsDeletionStrategy(LearnedConstraintsEvaluationType.LBD2);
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
    solver.declare(++variables);
    return variables;
  }

  void addClause(ProofLog.Origin origin, int... literals) {
    solver.add(log.given(literals, origin));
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
    onRestart();
    return solver.solve(effort);
  }

  /** Adds short cycles as clauses, which then propagate. */
  @Override
  public void onRestart() {
    transitivity.newClauses.values().forEach(solver::add);
    transitivity.newClauses.clear();
  }

  @Override
  public void onConflict() {
    decisions.onConflict();
  }

  /** Returns a variable's value in the latest model. */
  boolean value(int variable) {
    return solver.model(variable);
  }

  /** Returns the proof of a refutation, given what the variables that order nothing stand for. */
  Conflict conflict(IntFunction<Fact> selectors, ForcedOrder forced, Budget budget) {
    NormalForm form = forced.form();
    return log.conflict(
        solver.empty(),
        variable -> {
          int first = transitivity.first(LiteralsUtils.posLit(variable));
          return first < 0
              ? selectors.apply(variable)
              : new Fact.Before(
                  form.transaction(first),
                  form.transaction(transitivity.first(LiteralsUtils.negLit(variable))));
        },
        forced,
        budget);
  }

  @Override
  public long steps() {
    return order.visits();
  }

  /** Returns the effort so far. */
  long allSteps() {
    return solver.steps();
  }

  long conflicts() {
    return solver.conflicts();
  }

  int variables() {
    return variables;
  }
}
