package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Derivation;
import dev.seriate.solver.internal.proof.ProofLog;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * States, as clauses, everything that a forced order leaves open. A variable either selects a
 * read's source or adds an edge.
 *
 * <p>For example, if a reads x from b, and c also writes x, the clause is "c before b, or a before
 * c". If a forced path leads from b to c, the first edge closes a cycle, and a clause forbids it.
 * Cycles through up to three added edges are forbidden at the start, and longer ones when a model
 * has them.
 */
final class Choices {
  /** The most steps spent on stating the rules and the short cycles, before giving up. */
  private static final int MOST_STEPS = 10_000_000;

  /** The most instances of V-rule that are stated up front. */
  private static final int MOST_CHOICES = 50_000;

  /**
   * The most instances of V-rule for each transaction. With more, most cycles are long and most
   * instances never matter.
   */
  private static final int CHOICES_PER_NODE = 4;

  /** The steps charged for keeping and simplifying one clause. */
  private static final int STEPS_PER_CLAUSE = 40;

  private final ForcedOrder forced;
  private final NormalForm form;
  private final Graph graph;
  private final int[] start;
  private final BitSet optional;
  private final Budget budget;
  private final Descendants descendants;

  /** Reachability without the edges of reads that may be dropped. */
  private final Descendants lastingDescendants;

  private final ProofLog log = new ProofLog();
  private final List<Clause> clauses = new ArrayList<>();
  private final Long2IntOpenHashMap edges = new Long2IntOpenHashMap();
  private final Int2ObjectMap<Fact> selectors = new Int2ObjectOpenHashMap<>();

  /** By variable: the ends of its edge, or -1. */
  private final IntArrayList tails = IntArrayList.of(-1);

  private final IntArrayList heads = IntArrayList.of(-1);
  private long steps;
  private int asked;

  /**
   * @param start a topological order of the graph
   * @param optional the operations that may be dropped later, which each clause then names
   */
  Choices(ForcedOrder forced, Graph graph, int[] start, BitSet optional, Budget budget) {
    this.forced = forced;
    this.graph = graph;
    this.start = start;
    this.optional = optional;
    this.budget = budget;
    form = forced.form();
    descendants = new Descendants(graph);
    lastingDescendants = optional.isEmpty() ? descendants : new Descendants(without(optional));
  }

  /** Returns whether there are few enough instances of V-rule to state them all. */
  static boolean areFew(ForcedOrder forced, Tuning tuning) {
    NormalForm form = forced.form();
    long left = Math.min(tuning.of(MOST_CHOICES), (long) tuning.of(CHOICES_PER_NODE) * form.size());
    for (int read = 0; read < form.readCount() && left >= 0; read++) {
      int rivals = form.writersOfKey().size(form.readKey(read)) - (forced.source(read) < 0 ? 0 : 1);
      // A list settles the order of the appenders that it shows.
      left -= form.isImplied(read) ? 0 : (long) forced.candidateCount(read) * rivals;
    }
    return left >= 0;
  }

  /** Returns the rules and the short cycles, or null if they are too many. */
  @Nullable List<Clause> state() {
    for (int read = 0; read < form.readCount() && affordable(); read++) {
      stateRules(read);
    }
    Groups leaving = Groups.ofIndexes(graph.nodeCount(), tails.elements(), tails.size());
    int[][] next = new int[tails.size()][];
    for (int edge = 0; edge < next.length && affordable(); edge++) {
      boolean open = tails.getInt(edge) >= 0 && !leads(edge, edge);
      next[edge] = open ? successors(edge, leaving) : new int[0];
      if (!open && tails.getInt(edge) >= 0) {
        forbid(edge);
      }
    }
    for (int edge = 0; edge < next.length && affordable(); edge++) {
      stateCycles(edge, next);
    }
    return affordable() ? List.copyOf(clauses) : null;
  }

  private boolean affordable() {
    if ((++asked & 0xFF) == 0) {
      budget.check();
    }
    return steps() <= budget.tuning().of(MOST_STEPS);
  }

  private void stateRules(int read) {
    if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
      stateVRule(read, forced.source(read), 0);
      return;
    }
    IntArrayList some = new IntArrayList();
    int op = form.readOp(read);
    for (int source : forced.candidates(read)) {
      int selector = newVariable(-1, -1);
      boolean initial = source == NormalForm.INITIAL;
      selectors.put(
          selector, new Fact.From(op, initial ? Fact.INITIAL : form.transaction(source), true));
      some.add(selector);
      if (!initial) {
        add(
            IntArrayList.of(-selector, edge(source, form.reader(read))),
            IntList.of(op),
            why -> why.cRule(read, source));
      }
      stateVRule(read, source, selector);
    }
    add(some, IntList.of(op), why -> why.sources(read));
  }

  private void stateVRule(int read, int source, int selector) {
    int reader = form.reader(read);
    int key = form.readKey(read);
    for (int writer : form.writersOfKey().get(key)) {
      if (!affordable()) {
        return;
      } else if (writer == reader || writer == source || isSettled(source, reader, writer)) {
        continue;
      }
      IntArrayList literals = IntArrayList.of(edge(reader, writer));
      if (source != NormalForm.INITIAL) {
        literals.add(edge(writer, source));
      }
      if (selector != 0) {
        literals.add(-selector);
      }
      add(
          literals,
          IntList.of(form.readOp(read), form.writeOp(form.write(writer, key))),
          why -> why.vRule(read, source, writer));
    }
  }

  private boolean isSettled(int source, int reader, int writer) {
    return lastingDescendants.leads(reader, writer)
        || (source != NormalForm.INITIAL && lastingDescendants.leads(writer, source));
  }

  private int[] successors(int edge, Groups leaving) {
    IntArrayList next = new IntArrayList();
    for (int node : descendants.from(heads.getInt(edge))) {
      next.addElements(next.size(), leaving.items(), leaving.start(node), leaving.size(node));
      steps += 1 + leaving.size(node);
    }
    return next.toIntArray();
  }

  /** States the cycles in which an edge is the lowest, unless a shorter one lies among them. */
  private void stateCycles(int first, int[][] next) {
    for (int second : next[first]) {
      if (second <= first || next[second].length == 0 || !affordable()) {
        continue;
      } else if (leads(second, first)) {
        forbid(first, second);
        continue;
      }
      steps += next[second].length;
      for (int third : next[second]) {
        if (third > first
            && next[third].length > 0
            && leads(third, first)
            && !leads(first, third)
            && !leads(third, second)) {
          forbid(first, second, third);
        }
      }
    }
  }

  /** Returns whether a forced path leads from the end of one edge to the start of another. */
  private boolean leads(int edge, int next) {
    return descendants.leads(heads.getInt(edge), tails.getInt(next));
  }

  private void forbid(int... cycle) {
    add(
        negated(IntList.of(cycle)),
        optional.isEmpty() ? IntList.of() : readsOn(walk(cycle)),
        why -> why.cycle(walk(cycle)));
  }

  /** Joins some edges by forced paths, in the form that {@link Derivation#cycle} takes. */
  private int[] walk(int[] cycle) {
    IntArrayList walk = new IntArrayList();
    int at = heads.getInt(cycle[cycle.length - 1]);
    for (int edge : cycle) {
      walk.addElements(walk.size(), descendants.path(at, tails.getInt(edge)));
      walk.add(~tails.getInt(edge));
      at = heads.getInt(edge);
    }
    return walk.toIntArray();
  }

  private IntList readsOn(int[] walk) {
    IntArrayList ops = new IntArrayList();
    for (int step : walk) {
      if (step >= 0 && forced.read(step) >= 0) {
        ops.add(form.readOp(forced.read(step)));
      }
    }
    return ops;
  }

  private static IntArrayList negated(IntList variables) {
    IntArrayList literals = new IntArrayList(variables.size());
    for (int i = 0; i < variables.size(); i++) {
      literals.add(-variables.getInt(i));
    }
    return literals;
  }

  /**
   * Returns a serial order from a model, or null if its edges close cycles.
   *
   * @param cycles takes a clause against each of those; null if none is wanted
   */
  int @Nullable [] order(BitSet model, BitSet dropped, @Nullable Consumer<Clause> cycles) {
    DynamicOrder order = new DynamicOrder(dropped.isEmpty() ? graph : without(dropped), start);
    boolean acyclic = true;
    for (int edge = model.nextSetBit(0); edge >= 0; edge = model.nextSetBit(edge + 1)) {
      if (tails.getInt(edge) < 0 || order.assume(tails.getInt(edge), heads.getInt(edge), edge)) {
        continue;
      }
      acyclic = false;
      if (cycles == null) {
        break;
      }
      int[] walk = order.cycle.toIntArray();
      order.cycleLiterals.add(edge);
      cycles.accept(add(negated(order.cycleLiterals), readsOn(walk), why -> why.cycle(walk)));
      budget.check();
    }
    steps += order.visits() + 10L * (start.length + graph.firstArc(start.length));
    return acyclic ? order.toArray() : null;
  }

  private Graph without(BitSet dropped) {
    IntArrayList kept = new IntArrayList(forced.edgeCount());
    for (int arc = 0; arc < graph.firstArc(start.length); arc++) {
      int read = forced.read(graph.edge(arc));
      if (read < 0 || !dropped.get(form.readOp(read))) {
        kept.add(graph.edge(arc));
      }
    }
    return new Graph(forced, kept);
  }

  private Clause add(IntArrayList literals, IntList ops, ProofLog.Origin origin) {
    IntArrayList needs = new IntArrayList();
    for (int i = 0; i < ops.size(); i++) {
      if (optional.get(ops.getInt(i))) {
        needs.add(ops.getInt(i));
      }
    }
    int[] own = Clause.distinct(literals);
    Clause clause = new Clause(own, Clause.distinct(needs), log.given(own, origin));
    clauses.add(clause);
    steps += STEPS_PER_CLAUSE;
    return clause;
  }

  private int edge(int from, int to) {
    long pair = (long) from << 32 | to;
    if (!edges.containsKey(pair)) {
      edges.put(pair, newVariable(from, to));
    }
    return edges.get(pair);
  }

  private int newVariable(int tail, int head) {
    tails.add(tail);
    heads.add(head);
    return variables();
  }

  /** Returns the proof that ends in a clause of the log. */
  Conflict conflict(int empty) {
    return log.conflict(
        empty,
        variable ->
            tails.getInt(variable) < 0
                ? selectors.get(variable)
                : new Fact.Before(
                    form.transaction(tails.getInt(variable)),
                    form.transaction(heads.getInt(variable))),
        forced,
        budget);
  }

  ProofLog log() {
    return log;
  }

  int variables() {
    return tails.size() - 1;
  }

  int clauseCount() {
    return clauses.size();
  }

  long steps() {
    return steps + descendants.steps() + (optional.isEmpty() ? 0 : lastingDescendants.steps());
  }
}
