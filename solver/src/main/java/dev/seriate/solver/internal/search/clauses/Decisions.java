package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.minisat.core.IPhaseSelectionStrategy;
import org.sat4j.minisat.orders.VarOrderHeap;

/**
 * Picks Sat4j's decisions so that its model stays close to the order at hand.
 *
 * <p>A long move drags many transactions along and breaks reads that have no clause yet. So the
 * literals that need one are ruled out first, longest first, and come true only when forced. Next
 * come the cheapest repairs. The rest go by activity, each as the current order has it.
 */
@SuppressWarnings("serial") // Sat4j's classes are Serializable, but these are never stored.
final class Decisions extends VarOrderHeap {
  /** A move over more ranks than this counts as long at first. */
  private static final int LONG_MOVE = 32;

  /** After so many conflicts, moves four times as long are allowed. */
  private static final int CONFLICTS_PER_WIDENING = 200;

  private final DynamicOrder order;
  private final Transitivity transitivity;
  private final IntArrayFIFOQueue wishes = new IntArrayFIFOQueue();

  /**
   * The literals to avoid, each packed with its negated distance in the high half, so that sorting
   * puts far ones first.
   */
  private final LongArrayList avoided = new LongArrayList();

  private int[] placeOfVariable = new int[0];
  private int nextAvoided;

  /** A move is long beyond this. It grows when conflicts show the starting order to be poor. */
  private long longMove;

  private final int conflictsPerWidening;

  private int conflicts;

  Decisions(DynamicOrder order, Transitivity transitivity, Tuning tuning) {
    super(new Phases());
    longMove = tuning.of(LONG_MOVE);
    conflictsPerWidening = tuning.of(CONFLICTS_PER_WIDENING);
    this.order = order;
    this.transitivity = transitivity;
  }

  void wish(int literal) {
    wishes.enqueue(literal);
  }

  void avoid(int literal, int distance) {
    if (distance > longMove) {
      avoided.add((long) -distance << 32 | literal);
    }
  }

  /** Says how far the starting order typically is from satisfying a read that it misses. */
  void expectMoves(int typical) {
    longMove = Math.max(longMove, 4L * typical);
  }

  void onConflict() {
    if (++conflicts > conflictsPerWidening + avoided.size() / 4 && longMove < Integer.MAX_VALUE) {
      conflicts = 0;
      longMove *= 4;
    }
  }

  @Override
  public void init() {
    super.init();
    Arrays.sort(avoided.elements(), 0, avoided.size());
    placeOfVariable = new int[lits.nVars() + 1];
    Arrays.fill(placeOfVariable, Integer.MAX_VALUE);
    for (int i = 0; i < avoided.size(); i++) {
      placeOfVariable[LiteralsUtils.var((int) avoided.getLong(i))] = i;
    }
    nextAvoided = 0;
    conflicts = 0;
  }

  @Override
  public void undo(int variable) {
    super.undo(variable);
    nextAvoided = Math.min(nextAvoided, placeOfVariable[variable]);
  }

  @Override
  public int select() {
    for (;
        nextAvoided < avoided.size() && -(avoided.getLong(nextAvoided) >> 32) > longMove;
        nextAvoided++) {
      if (lits.isUnassigned((int) avoided.getLong(nextAvoided))) {
        return LiteralsUtils.neg((int) avoided.getLong(nextAvoided));
      }
    }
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

  /** Remembers each selector's last value, from one call of the solver to the next too. */
  private static final class Phases implements IPhaseSelectionStrategy {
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
}
