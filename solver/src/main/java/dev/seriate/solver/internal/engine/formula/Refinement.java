package dev.seriate.solver.internal.engine.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The direct encoding without its transitivity clauses: solve, forbid the cycles of the model, and
 * repeat. It shares no search with the default engine, and so gives a second opinion on cores that
 * are too large to enumerate.
 */
public final class Refinement implements CvFormula.Sink {
  private static final long MOST_DISJUNCTIONS = 1_000_000;

  private final Sat sat;
  private final Predicate<CvFormula.Origin> wanted;
  private final Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();

  /** By variable: the ends of its edge, or -1 for a selector. False says nothing about an edge. */
  private final IntArrayList froms = IntArrayList.of(-1);

  private final IntArrayList tos = IntArrayList.of(-1);
  private final BitSet units = new BitSet();

  private Refinement(Predicate<CvFormula.Origin> wanted, Budget budget) {
    this.wanted = wanted;
    sat = new Sat(budget);
  }

  public static boolean fits(NormalForm form, Budget budget) {
    return CvFormula.full(ForcedOrder.of(form, Level.SERIALIZABLE)).disjunctions(budget)
        <= MOST_DISJUNCTIONS;
  }

  /** Returns whether the wanted clauses of the unpruned formula admit an order. */
  public static boolean satisfiable(
      NormalForm form, Level level, Predicate<CvFormula.Origin> wanted, Budget budget) {
    CvFormula formula = CvFormula.full(ForcedOrder.of(form, level));
    if (!fits(form, budget)) {
      throw new LimitReached(
          "the core has more than " + MOST_DISJUNCTIONS + " V-rule disjunctions");
    }
    Refinement refinement = new Refinement(wanted, budget);
    formula.emit(refinement, budget);
    while (refinement.sat.solve()) {
      if (!refinement.forbidCycles(formula.forced().nodeCount(), budget)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int before(int a, int b) {
    return pairs.computeIfAbsent((long) a << 32 | b, pair -> newVariable(a, b));
  }

  @Override
  public int newSelector(int read, int source) {
    return newVariable(-1, -1);
  }

  private int newVariable(int from, int to) {
    froms.add(from);
    tos.add(to);
    sat.declare(froms.size() - 1);
    return froms.size() - 1;
  }

  @Override
  public void clause(CvFormula.Origin origin, int... literals) {
    if (wanted.test(origin)) {
      units.set(literals.length == 1 ? literals[0] : 0);
      sat.add(literals);
    }
  }

  /** Adds a clause against a shortest cycle through each edge that closes one in a search. */
  private boolean forbidCycles(int nodes, Budget budget) {
    int[] sources =
        IntStream.range(0, froms.size())
            .map(variable -> variable > 0 && sat.holds(variable) ? froms.getInt(variable) : -1)
            .toArray();
    Groups outgoing = Groups.ofIndexes(nodes, sources, sources.length);
    int[] nextEdge = outgoing.starts().clone();
    byte[] state = new byte[nodes]; // 0 unseen, 1 on the stack, 2 finished
    int[] via = new int[nodes];
    IntArrayList stack = new IntArrayList();
    boolean any = false;
    for (int root = 0; root < nodes; root++) {
      for (stack.push(root); !stack.isEmpty(); ) {
        int node = stack.topInt();
        state[node] = nextEdge[node] == outgoing.end(node) ? (byte) 2 : 1;
        if (state[node] == 2) {
          stack.popInt();
          continue;
        }
        int edge = outgoing.item(nextEdge[node]++);
        if (state[tos.getInt(edge)] == 0) {
          stack.push(tos.getInt(edge));
        } else if (state[tos.getInt(edge)] == 1) {
          budget.check();
          forbid(edge, outgoing, via);
          any = true;
        }
      }
    }
    return any;
  }

  private void forbid(int closing, Groups outgoing, int[] via) {
    int start = tos.getInt(closing);
    int goal = froms.getInt(closing);
    IntArrayList reached = IntArrayList.of(start);
    via[start] = closing;
    for (int head = 0; via[goal] == 0; head++) {
      int node = reached.getInt(head);
      for (int i = outgoing.start(node); i < outgoing.end(node); i++) {
        int next = tos.getInt(outgoing.item(i));
        if (via[next] == 0) {
          via[next] = outgoing.item(i);
          reached.add(next);
        }
      }
    }
    IntArrayList clause = IntArrayList.of(-closing);
    for (int node = goal; node != start; node = froms.getInt(via[node])) {
      if (!units.get(via[node])) {
        clause.add(-via[node]);
      }
    }
    sat.add(clause.toIntArray());
    reached.forEach(node -> via[node] = 0);
  }
}
