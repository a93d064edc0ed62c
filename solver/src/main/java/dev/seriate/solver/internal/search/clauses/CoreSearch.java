package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.formula.Sat;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks a violating history to the operations that it needs, as one finds a minimal unsatisfiable
 * subset, with one incremental Sat4j.
 *
 * <p>Each clause has a selector, which is assumed while the operations behind it stay. The search
 * leaves out one operation at a time. If the rest is still unsatisfiable, all that the refutation
 * did not use is dropped. If it has a model, that operation is needed, and <em>model rotation</em>
 * finds more needed ones without a call to the solver, by flipping one variable at a time.
 */
public final class CoreSearch {
  /**
   * After so many models with a cycle that no clause forbade yet, the search stops with what it
   * has.
   */
  private static final int MOST_CYCLIC_MODELS = 200;

  private final Recording history;
  private final BitSet optional;
  private final Choices choices;
  private final Elimination elimination;
  private final Budget budget;
  private final Sat solver;

  /** The solver's clauses. The selector of each is numbered by its place, after the variables. */
  private final List<Clause> clauses = new ArrayList<>();

  /** The places of the clauses that are on or off for good. */
  private final BitSet fixed = new BitSet();

  private final BitSet declared = new BitSet();
  private final BitSet dropped = new BitSet();
  private final BitSet needed = new BitSet();

  /** The versions that the reads still kept show, whose writes must stay. */
  private BitSet shown;

  private int cyclicModels;

  private CoreSearch(
      Recording history, BitSet optional, Choices choices, List<Clause> given, Budget budget) {
    this.history = history;
    this.optional = optional;
    this.choices = choices;
    this.budget = budget;
    shown = shown();
    elimination = new Elimination(given, choices.variables(), choices.log(), budget);
    solver = new Sat(budget);
    elimination.remaining().forEach(this::add);
  }

  /** Returns a search in a violating history, or null if it has no choices or too many. */
  public static @Nullable CoreSearch of(NormalForm form, Level level, Budget budget) {
    if (!form.defects().isEmpty()) {
      return null;
    }
    ForcedOrder forced = ForcedOrder.of(form, level);
    Graph graph = Graph.of(forced);
    int[] start = graph.sort(new int[0]);
    if (start == null || !Choices.areFew(forced, budget.tuning())) {
      return null;
    }
    BitSet optional = optional(form.history());
    Choices choices = new Choices(forced, graph, start, optional, budget);
    List<Clause> given = optional.isEmpty() ? null : choices.state();
    return given == null ? null : new CoreSearch(form.history(), optional, choices, given, budget);
  }

  /**
   * Returns the operations whose removal just removes clauses: a transaction's only read of a
   * register, and its only write. Otherwise another would take the place of the one removed.
   */
  private static BitSet optional(Recording history) {
    BitSet optional = new BitSet();
    for (int t = 0; t < history.size(); t++) {
      Int2IntMap firsts = new Int2IntOpenHashMap();
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int access = history.isRead(op) ? history.key(op) : ~history.key(op);
        if (firsts.containsKey(access)) {
          optional.clear(firsts.get(access));
        } else {
          firsts.put(access, op);
          optional.set(op, !history.isList(history.key(op)));
        }
      }
    }
    return optional;
  }

  /** Returns operations that can go, all together. */
  public BitSet dropped() {
    return dropped;
  }

  /** Returns operations without each of which the rest is serializable. */
  public BitSet needed() {
    return needed;
  }

  /** Settles the reads and then the writes, unless long cycles turn out to matter too often. */
  public void run() {
    for (boolean reads : new boolean[] {true, false}) {
      for (int op = 0; op < history.opCount(); op++) {
        if (history.isRead(op) == reads && isOpen(op) && !settle(op)) {
          return;
        }
      }
    }
  }

  private boolean isOpen(int op) {
    return optional.get(op)
        && !dropped.get(op)
        && !needed.get(op)
        && (history.isRead(op) || !shown.get(history.value(op)));
  }

  /** Finds out whether an operation is needed. Returns false if the search gives up. */
  private boolean settle(int op) {
    budget.report(
        "shrinking the core, "
            + (history.opCount() - dropped.cardinality())
            + " operations, "
            + needed.cardinality()
            + " needed");
    BitSet without = droppedAnd(op);
    while (solve(without)) {
      BitSet model = new BitSet();
      declared.stream().filter(solver::holds).forEach(model::set);
      if (choices.order(
              elimination.extend(model, without),
              without,
              cycle -> elimination.restore(cycle, this::add))
          != null) {
        needed.set(op);
        rotateModel(model);
        return true;
      } else if (++cyclicModels > budget.tuning().of(MOST_CYCLIC_MODELS)) {
        return false;
      }
    }
    keepOnly(solver.failedAssumptions());
    return true;
  }

  private boolean solve(BitSet without) {
    IntArrayList selectors = new IntArrayList();
    for (int i = fixed.nextClearBit(0); i < clauses.size(); i = fixed.nextClearBit(i + 1)) {
      Clause clause = clauses.get(i);
      int literal = clause.holdsWithout(without) ? selector(i) : -selector(i);
      // A selector that can no longer change stays out of the learnt clauses if it is a unit.
      if (!clause.holdsWithout(dropped) || Arrays.stream(clause.needs()).allMatch(needed::get)) {
        fixed.set(i);
        solver.add(literal);
      } else {
        selectors.add(literal);
      }
    }
    return solver.solve(selectors.toIntArray());
  }

  /** Drops all but what some selectors need, and the writes that could serve that. */
  private void keepOnly(int[] selectors) {
    BitSet unused = (BitSet) optional.clone();
    unused.andNot(needed);
    for (int used : selectors) {
      if (used > 0) {
        for (int op : clauses.get(used - selector(0)).needs()) {
          unused.clear(op);
        }
      }
    }
    unused.stream().filter(history::isRead).forEach(dropped::set);
    shown = shown();
    unused.stream()
        .filter(op -> !history.isRead(op) && !shown.get(history.value(op)))
        .forEach(dropped::set);
  }

  /**
   * Flips one variable of a false clause at a time, for as long as that shows more to be needed.
   */
  private void rotateModel(BitSet first) {
    List<Clause> kept = clauses.stream().filter(clause -> clause.holdsWithout(dropped)).toList();
    Deque<BitSet> models = new ArrayDeque<>(List.of(first));
    while (!models.isEmpty()) {
      BitSet model = models.pop();
      List<Clause> broken = kept.stream().filter(clause -> !clause.isTrueIn(model)).toList();
      if (!broken.isEmpty() && (markNeeded(model, broken) || model.equals(first))) {
        for (int literal : broken.get(0).literals()) {
          BitSet neighbour = (BitSet) model.clone();
          neighbour.flip(Math.abs(literal));
          if (!neighbour.equals(first)) {
            models.push(neighbour);
          }
        }
      }
    }
  }

  /** Marks the operations that all false clauses need, where the model then gives an order. */
  private boolean markNeeded(BitSet model, List<Clause> broken) {
    boolean any = false;
    for (int op : broken.get(0).needs()) {
      if (isOpen(op)
          && broken.stream().allMatch(clause -> Arrays.binarySearch(clause.needs(), op) >= 0)) {
        budget.check();
        BitSet without = droppedAnd(op);
        needed.set(op, choices.order(elimination.extend(model, without), without, null) != null);
        any |= needed.get(op);
      }
    }
    return any;
  }

  private BitSet droppedAnd(int op) {
    BitSet without = (BitSet) dropped.clone();
    without.set(op);
    return without;
  }

  private BitSet shown() {
    BitSet reads = new BitSet();
    for (int op = 0; op < history.opCount(); op++) {
      reads.set(op, history.isRead(op) && !dropped.get(op));
    }
    return Part.shown(history, reads);
  }

  private int selector(int clause) {
    return choices.variables() + 1 + clause;
  }

  private void add(Clause clause) {
    IntArrayList literals = IntArrayList.of(-selector(clauses.size()));
    clauses.add(clause);
    for (int literal : clause.literals()) {
      declared.set(Math.abs(literal));
      literals.add(literal);
    }
    solver.add(literals.toIntArray());
  }
}
