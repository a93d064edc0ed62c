package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.ProofLog;
import dev.seriate.solver.internal.search.guess.DryRun;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Optional;

/**
 * The complete search: a SAT encoding whose clauses are added lazily, as counterexamples call for
 * them.
 *
 * <p>Each round runs the current order and finds the reads that it breaks. Say that a should read x
 * from b, but c writes x between them. The round adds the V-rule clause "c before b, or a before
 * c", and has Sat4j find a model close to the current order. That goes on until an order satisfies
 * every read or the clauses have no model. Each round adds a clause that the last model broke, so
 * the search ends.
 */
public final class ClauseSearch {
  /**
   * How many of a read's possible sources, the nearest, get a selector at first. It may have
   * thousands.
   */
  private static final int FIRST_SOURCES = 3;

  /** How many of the writers between a read and its source get a clause in one round. */
  private static final int WRITERS_PER_READ = 8;

  private final Tuning tuning;

  private final ForcedOrder forced;
  private final NormalForm form;
  private final DryRun dryRun;
  private final Budget budget;
  private final DynamicOrder dynamic;
  private final Int2ObjectMap<Fact> selectors = new Int2ObjectOpenHashMap<>();
  private final OrderSolver solver;
  private final Int2ObjectOpenHashMap<Choice> choices = new Int2ObjectOpenHashMap<>();
  private int[] order;

  /**
   * The rank of t0, which is -1, and then that of each node. A branch for t0 would be plainer, but
   * OpenJDK 17.0.15's optimising compiler moved the array's load above it, and crashed on index -1.
   */
  private final int[] ranks;

  private int rounds;
  private long clauses;
  private final boolean poorStart;

  /** Whether the clauses of the latest round still await a model. */
  private boolean solving;

  /** The sources offered so far to an ambiguous read, each with the variable that selects it. */
  private static final class Choice {
    final IntArrayList sources = new IntArrayList();
    final IntArrayList selectors = new IntArrayList();

    /**
     * The variable for "some source not offered yet", or 0. No clause denies it, so no proof uses
     * it.
     */
    int others;
  }

  /** Starts from a topological order; a poor one may be far from any serial order. */
  public ClauseSearch(
      ForcedOrder forced,
      Graph graph,
      int[] start,
      boolean poorStart,
      DryRun dryRun,
      Budget budget) {
    this.forced = forced;
    this.dryRun = dryRun;
    this.budget = budget;
    form = forced.form();
    order = start;
    ranks = new int[start.length + 1];
    ranks[0] = -1;
    this.poorStart = poorStart;
    tuning = budget.tuning();
    dynamic = new DynamicOrder(graph, start);
    solver = new OrderSolver(dynamic, budget);
  }

  /** Goes on for about so many steps. */
  public Outcome run(long effort) {
    long end = steps() + effort;
    do {
      if (!solving) {
        if (dryRun.run(order, Integer.MAX_VALUE) == 0) {
          return Outcome.Ordered.of(forced, order);
        }
        mendAll();
      }
      Optional<Boolean> satisfiable = solver.solve(end - steps());
      solving = satisfiable.isEmpty();
      if (!solving && !satisfiable.get()) {
        return new Outcome.Refuted(this::conflict);
      }
      order = solving ? order : dynamic.toArray();
    } while (steps() < end);
    return Outcome.Open.NOT_YET;
  }

  private long steps() {
    return solver.allSteps()
        + rounds * ((long) form.readCount() + form.writeCount() + order.length);
  }

  private void mendAll() {
    budget.report("searching, round " + ++rounds + ", " + dryRun.misses.size() + " reads to mend");
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank] + 1] = rank;
    }
    if (rounds == 1 && poorStart) {
      solver.expectMoves(typicalMove());
    }
    for (int i = 0; i < dryRun.misses.size(); i++) {
      mend(dryRun.misses.getInt(i), dryRun.seen.getInt(i));
      if ((i & 0xFF) == 0) {
        budget.check();
      }
    }
  }

  private Conflict conflict() {
    return solver.conflict(selectors::get, forced, budget);
  }

  public void count(Notes notes) {
    notes.count("rounds", rounds);
    notes.count("variables", solver.variables());
    notes.count("clauses", clauses);
    notes.count("conflicts", solver.conflicts());
  }

  /** Returns the median cost of a repair, over the missed reads that have one source. */
  private int typicalMove() {
    IntArrayList costs = IntArrayList.of(0);
    for (int i = 0; i < dryRun.misses.size(); i++) {
      int read = dryRun.misses.getInt(i);
      if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
        costs.add(cost(read, forced.source(read), dryRun.seen.getInt(i)));
      }
    }
    costs.unstableSort(null);
    return costs.getInt(costs.size() / 2);
  }

  private void mend(int read, int seen) {
    if (forced.source(read) != ForcedOrder.AMBIGUOUS) {
      addVRule(read, forced.source(read), 0, seen, true);
      return;
    }
    Choice choice = choices.get(read);
    if (choice == null
        || (choice.others != 0 && choice.selectors.intStream().noneMatch(solver::value))) {
      choice = offer(read, seen, choice == null ? new Choice() : choice);
      choices.put(read, choice);
    }
    int best = 0;
    for (int i = 1; i < choice.sources.size(); i++) {
      best =
          cost(read, choice.sources.getInt(i), seen) < cost(read, choice.sources.getInt(best), seen)
              ? i
              : best;
    }
    solver.wish(choice.selectors.getInt(best));
    for (int i = 0; i < choice.sources.size(); i++) {
      addVRule(read, choice.sources.getInt(i), choice.selectors.getInt(i), seen, i == best);
    }
  }

  /** Offers the nearest few of the remaining candidates: a read may have thousands. */
  private Choice offer(int read, int seen, Choice choice) {
    IntSet offered = new IntOpenHashSet(choice.sources);
    long[] remaining =
        Arrays.stream(forced.candidates(read))
            .filter(source -> !offered.contains(source))
            .mapToLong(source -> (long) cost(read, source, seen) << 32 | (source + 1))
            .sorted()
            .toArray();
    int count = Math.min(remaining.length, Math.max(tuning.of(FIRST_SOURCES), offered.size()));
    for (int i = 0; i < count; i++) {
      int source = (int) remaining[i] - 1;
      int selector = solver.newVariable();
      choice.sources.add(source);
      choice.selectors.add(selector);
      selectors.put(
          selector,
          new Fact.From(
              form.readOp(read),
              source == NormalForm.INITIAL ? Fact.INITIAL : form.transaction(source),
              true));
      if (source != NormalForm.INITIAL) {
        addClause(
            why -> why.cRule(read, source), -selector, solver.before(source, form.reader(read)));
      }
    }
    IntArrayList clause = new IntArrayList(choice.selectors);
    choice.others = count < remaining.length ? solver.newVariable() : 0;
    if (choice.others != 0) {
      clause.add(choice.others);
      solver.avoid(choice.others, (int) (remaining[count] >> 32));
    }
    addClause(why -> why.sources(read), clause.toIntArray());
    return choice;
  }

  /** Estimates how far something must move for a source to serve a read. */
  private int cost(int read, int source, int seen) {
    int reader = rank(form.reader(read));
    int cost = Math.max(0, rank(source) - reader);
    int write = seen;
    for (int i = 0; write >= 0 && rank(form.writer(write)) > rank(source); i++) {
      if (i == tuning.of(WRITERS_PER_READ)) {
        return reader - rank(source);
      }
      int writer = rank(form.writer(write));
      cost +=
          source == NormalForm.INITIAL
              ? reader - writer
              : Math.min(writer - rank(source), reader - writer);
      write = dryRun.replaced(write);
    }
    return cost;
  }

  private int rank(int node) {
    return ranks[node + 1];
  }

  /** Adds V-rule for the writers between a source and its reader, under a selector if not 0. */
  private void addVRule(int read, int source, int selector, int seen, boolean wish) {
    int reader = form.reader(read);
    int write = seen;
    for (int i = 0;
        i < (wish ? tuning.of(WRITERS_PER_READ) : 1)
            && write >= 0
            && rank(form.writer(write)) > rank(source);
        i++) {
      int writer = form.writer(write);
      int after = solver.before(reader, writer);
      int before = source == NormalForm.INITIAL ? after : solver.before(writer, source);
      addClause(
          why -> why.vRule(read, source, writer), after, before, selector == 0 ? after : -selector);
      if (wish) {
        solver.wish(rank(writer) - rank(source) < rank(reader) - rank(writer) ? before : after);
      }
      write = dryRun.replaced(write);
    }
  }

  private void addClause(ProofLog.Origin origin, int... literals) {
    clauses++;
    solver.addClause(origin, literals);
  }
}
