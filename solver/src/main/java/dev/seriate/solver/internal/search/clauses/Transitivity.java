package dev.seriate.solver.internal.search.clauses;

import dev.seriate.solver.internal.proof.ProofLog;
import dev.seriate.solver.internal.proof.ProvingSolver;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.minisat.constraints.cnf.UnitClause;
import org.sat4j.minisat.core.ILits;
import org.sat4j.minisat.core.Undoable;
import org.sat4j.specs.Constr;
import org.sat4j.specs.IVecInt;
import org.sat4j.specs.MandatoryLiteralListener;
import org.sat4j.specs.Propagatable;
import org.sat4j.specs.UnitPropagationListener;

/**
 * All transitivity clauses as one Sat4j constraint. It watches the order literals, and when they
 * close a cycle it hands that cycle to the solver as the violated clause.
 */
final class Transitivity implements Propagatable, Undoable {
  private final int shortCycle;

  private final ILits vocabulary;
  private final DynamicOrder order;
  private final ProofLog log;

  /** By Sat4j's internal literal: the node that it puts first. Its negation holds the other. */
  private final IntArrayList firsts = new IntArrayList();

  private Cycle cycle = new Cycle(new int[1], 0);

  /** The short cycles met since the solver last took them: their literals, and logged clauses. */
  final Map<IntList, Integer> newClauses = new LinkedHashMap<>();

  Transitivity(ILits vocabulary, DynamicOrder order, ProofLog log, int shortCycle) {
    this.shortCycle = shortCycle;
    this.vocabulary = vocabulary;
    this.order = order;
    this.log = log;
  }

  /** Makes a variable mean that a precedes b. */
  void define(int variable, int a, int b) {
    int literal = vocabulary.getFromPool(variable);
    while (firsts.size() < literal) {
      firsts.add(-1);
    }
    firsts.add(a);
    firsts.add(b);
    vocabulary.watch(literal, this);
    vocabulary.watch(literal ^ 1, this);
  }

  /** Returns the node that an internal literal puts first, or -1 if it is no order literal. */
  int first(int literal) {
    return literal < firsts.size() ? firsts.getInt(literal) : -1;
  }

  @Override
  public boolean propagate(UnitPropagationListener solver, int literal) {
    vocabulary.watch(literal, this);
    if (order.assume(first(literal), first(literal ^ 1), literal)) {
      vocabulary.undos(literal).push(this);
      return true;
    }
    order.cycleLiterals.add(literal);
    int[] literals = order.cycleLiterals.toIntArray();
    int[] clause = new int[literals.length];
    Arrays.setAll(clause, i -> -LiteralsUtils.toDimacs(literals[i]));
    Arrays.sort(clause);
    int[] steps = order.cycle.toIntArray();
    cycle = new Cycle(literals, log.given(clause, derivation -> derivation.cycle(steps)));
    if (clause.length <= shortCycle) {
      newClauses.putIfAbsent(IntArrayList.wrap(clause), cycle.number);
    }
    return false;
  }

  @Override
  public void undo(int literal) {
    order.retract();
  }

  @Override
  public Constr toConstraint() {
    return cycle;
  }

  @Override
  public boolean propagatePI(MandatoryLiteralListener listener, int literal) {
    throw new UnsupportedOperationException("prime implicants are never asked for");
  }

  /** A violated clause. Sat4j only asks it for the true literals behind the conflict. */
  private static final class Cycle extends UnitClause implements ProvingSolver.Logged {
    private final int[] literals;
    private final int number;

    Cycle(int[] literals, int number) {
      super(literals[0] ^ 1);
      this.literals = literals;
      this.number = number;
    }

    @Override
    public int number() {
      return number;
    }

    @Override
    public void calcReason(int implied, IVecInt reason) {
      for (int member : literals) {
        reason.push(member);
      }
    }
  }
}
