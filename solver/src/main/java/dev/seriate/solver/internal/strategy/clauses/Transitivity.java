package dev.seriate.solver.internal.strategy.clauses;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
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
  private final Dependencies dependencies;

  /** By Sat4j's internal literal: the node that it puts first. Its negation holds the other. */
  private final IntArrayList firsts = new IntArrayList();

  private int[] cycle = new int[0];

  /** The clauses of the cycles met since the solver last took them, in DIMACS literals. */
  final Set<IntList> newClauses = new LinkedHashSet<>();

  Transitivity(ILits vocabulary, DynamicOrder order, Dependencies dependencies, int shortCycle) {
    this.shortCycle = shortCycle;
    this.vocabulary = vocabulary;
    this.order = order;
    this.dependencies = dependencies;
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
    cycle = order.cycleLiterals.toIntArray();
    for (int other : cycle) {
      dependencies.join(LiteralsUtils.var(literal), LiteralsUtils.var(other));
    }
    if (cycle.length <= shortCycle) {
      newClauses.add(
          IntArrayList.toList(
              Arrays.stream(cycle).map(other -> -LiteralsUtils.toDimacs(other)).sorted()));
    }
    dependencies.usePath(LiteralsUtils.var(literal), order.cycleEdges);
    return false;
  }

  @Override
  public void undo(int literal) {
    order.retract();
  }

  @Override
  public Constr toConstraint() {
    return new Cycle(cycle);
  }

  @Override
  public boolean propagatePI(MandatoryLiteralListener listener, int literal) {
    throw new UnsupportedOperationException("prime implicants are never asked for");
  }

  /** A violated clause. Sat4j only asks it for the true literals behind the conflict. */
  private static final class Cycle extends UnitClause {
    private final int[] literals;

    Cycle(int[] literals) {
      super(literals[0] ^ 1);
      this.literals = literals;
    }

    @Override
    public void calcReason(int implied, IVecInt reason) {
      for (int member : literals) {
        reason.push(member);
      }
    }
  }
}
