package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Prover;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The steps that decide an isolation up to causal, each of which is an entry of the portfolio.
 *
 * <p>At these isolations, whom a reader must see depends on the sources alone. So once each read
 * has a source, one graph decides. Where values repeat, a greedy schedule guesses the sources, and
 * each cycle that a guess gives becomes a clause for Sat4j.
 */
public final class WeakSearch {
  /**
   * With more transactions than this, causal at the plain level is first tried with session order.
   */
  private static final int SESSION_GUIDE_SIZE = 200;

  /** A schedule that breaks V-rule at most this often gets this many rounds of search at once. */
  private static final int FEW_VIOLATIONS = 40;

  /**
   * How many edges the search for cycles may visit in one round, plus four for each edge of the
   * graph.
   */
  private static final int CYCLE_STEPS_PER_ROUND = 300_000;

  private final HistoryIndex index;
  private final Isolation isolation;
  private final Task task;

  /** What the reads with one source require, and an order of the transactions that meets it. */
  private @Nullable Constraints fixed;

  private int[] start = {};

  /** The best guess at the sources so far, and the search that goes on from it. */
  private @Nullable Schedule best;

  private @Nullable SourceSearch search;
  private int rounds;

  public WeakSearch(Task task, Isolation isolation) {
    this.isolation = isolation;
    this.task = task;
    index = task.form().index();
  }

  /** Decides by the reads that have one source. It is spent if other reads leave that open. */
  public Outcome byGraph() {
    Defect impossible = impossibleRead();
    if (impossible != null) {
      return new Outcome.Refuted(() -> Conflict.of(Prover.ofDefect(index.history(), impossible)));
    }
    int[] likely = LikelyOrder.of(index.history());
    boolean unique = index.ambiguousReads().length == 0;
    int[] preferred = likely;
    Constraints guide = null;
    // Session order keeps the vector clocks short, and an order found with it is valid without it.
    if (isolation == Isolation.CAUSAL
        && task.level() == Level.SERIALIZABLE
        && index.history().sessions().size() > 0
        && index.history().size() > task.budget().tuning().of(SESSION_GUIDE_SIZE)) {
      Constraints inSessions = constraints(Level.SESSION, index.sources());
      DependencyGraph.Sorted sorted = inSessions.addVRuleAndSort(likely);
      if (sorted.isAcyclic() && unique) {
        return ordered(sorted, index.sources());
      }
      preferred = transactions(sorted.order());
      guide = sorted.isAcyclic() ? inSessions : null;
    }
    Constraints constraints = constraints(task.level(), index.sources());
    DependencyGraph.Sorted sorted = constraints.addVRuleAndSort(preferred);
    if (!sorted.isAcyclic()) {
      return new Outcome.Refuted(
          () -> Conflict.of(new CycleFinder(constraints, sorted).simplest().argument(List.of())));
    }
    fixed = guide == null ? constraints : guide;
    start = transactions(sorted.order());
    return unique ? ordered(sorted, index.sources()) : Outcome.Open.SPENT;
  }

  /** Returns a read that the isolation never allows, if possible one that none does. */
  private @Nullable Defect impossibleRead() {
    Defect reread = null;
    for (Defect defect : index.defects()) {
      if (!defect.isNonRepeatable(index.history())) {
        return defect;
      }
      reread = reread == null ? defect : reread;
    }
    return reread != null && isolation.includes(Isolation.READ_ATOMIC) ? reread : null;
  }

  /** Guesses the sources by scheduling along the order that {@link #byGraph} left. */
  public Outcome bySchedule() {
    return bySchedule(start);
  }

  /** Schedules along an order of the transactions, and searches briefly if that is a good guess. */
  public Outcome bySchedule(int[] order) {
    Constraints constraints = Objects.requireNonNull(fixed);
    Schedule guess = Schedule.best(constraints, constraints.graph.sort(order));
    if (best != null && best.violations() <= guess.violations()) {
      return Outcome.Open.SPENT;
    }
    best = guess;
    search = null;
    int few = task.budget().tuning().of(FEW_VIOLATIONS);
    Outcome outcome = guess.violations() <= few ? search(few, Long.MAX_VALUE) : Outcome.Open.SPENT;
    return outcome instanceof Outcome.Open ? Outcome.Open.SPENT : outcome;
  }

  /**
   * Returns whether the best schedule so far had to break V-rule, so that another may be better.
   */
  public boolean hasPoorGuess() {
    return best == null || best.violations() > 0;
  }

  /** Goes on with the complete search, from the best schedule, for about so many steps. */
  public Outcome byClauses(long effort) {
    return search(Integer.MAX_VALUE, effort);
  }

  private Outcome search(int mostRounds, long effort) {
    Constraints known = Objects.requireNonNull(fixed);
    best = best != null ? best : Schedule.best(known, known.graph.sort(start));
    search = search != null ? search : new SourceSearch(index, best, task.budget());
    SourceSearch sources = search;
    int[] preferred = transactions(Graph.ranks(best.ranks));
    long left = effort;
    for (int round = 0; round < mostRounds && left > 0; round++) {
      Constraints constraints = constraints(task.level(), sources.sources);
      DependencyGraph.Sorted sorted = constraints.addVRuleAndSort(preferred);
      if (sorted.isAcyclic()) {
        return ordered(sorted, sources.sources);
      }
      long steps = 4L * constraints.graph.size();
      List<Cycle> cycles =
          new CycleFinder(constraints, sorted)
              .some(Integer.MAX_VALUE, task.budget().tuning().of(CYCLE_STEPS_PER_ROUND) + steps);
      task.notes().count("clauses", cycles.size());
      if (!sources.avoid(cycles)) {
        return new Outcome.Refuted(() -> Conflict.of(sources.refutation()));
      }
      task.budget().report("choosing sources, round " + ++rounds);
      left -= 1 + steps;
    }
    return Outcome.Open.NOT_YET;
  }

  private Constraints constraints(Level level, int[] sources) {
    return new Constraints(index, isolation, level, sources, task.budget());
  }

  private int[] transactions(int[] nodes) {
    IntArrayList order = new IntArrayList();
    for (int node : nodes) {
      if (node < index.history().size()) {
        order.add(node);
      }
    }
    return order.toIntArray();
  }

  /**
   * Returns the witness. It omits the unknown transactions that no read shows, and names a source
   * only where that is not the latest writer of the value.
   */
  private Outcome ordered(DependencyGraph.Sorted sorted, int[] sources) {
    Recording history = index.history();
    BitSet shown = new BitSet();
    for (int source : sources) {
      if (source >= 0) {
        shown.set(source);
      }
    }
    for (int place = 0; place < index.lists().size(); place++) {
      shown.set(index.lists().appender(place));
    }
    IntArrayList order = new IntArrayList();
    Int2IntMap unusual = new Int2IntOpenHashMap();
    int[] latest = HistoryIndex.filled(history.versions().size(), Fact.INITIAL);
    for (int t : transactions(sorted.order())) {
      if (!index.isCertain(t) && !shown.get(t)) {
        continue;
      }
      order.add(t);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (index.sources()[op] == HistoryIndex.AMBIGUOUS
            && sources[op] != latest[history.value(op)]) {
          unusual.put(op, sources[op]);
        } else if (index.isLastWrite(op)) {
          latest[history.value(op)] = t;
          for (int absence : history.absences().servedBy(history.value(op))) {
            latest[absence] = t;
          }
        }
      }
    }
    return new Outcome.Ordered(order.toIntArray(), unusual);
  }
}
