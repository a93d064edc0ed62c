package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;

/** Decides one recording at one isolation up to causal. */
public final class WeakCheck {
  /** Beyond so many, a vector over the sessions is larger than that window. */
  private static final int MOST_SESSIONS = 200;

  /** Beyond so many transactions it pays to look for another violation. */
  private static final int SMALL_CORE = 100;

  /** So few are mended by clauses sooner than the moves are set up. */
  private static final int FEW_MISSES = 40;

  /** And how many edges all their searches may visit. */
  private static final int CYCLE_STEPS = 300_000;

  private final Footprints prints;
  private final Isolation isolation;
  private final Task task;
  private final int[] likely;

  private WeakCheck(Footprints prints, Isolation isolation, Task task) {
    this.prints = prints;
    this.isolation = isolation;
    this.task = task;
    likely = LikelyOrder.of(prints.history);
  }

  /** Returns a witness, or a refutation that has a certificate. */
  public static Outcome decide(Task task, Isolation isolation) {
    Footprints prints = new Footprints(task.form().history(), isolation);
    Rule impossible = prints.impossible();
    return impossible == null
        ? new WeakCheck(prints, isolation, task).decide()
        : new Outcome.Refuted(
            () ->
                Conflict.of(
                    new Certificate.Argument(List.of(), impossible, new int[0], List.of())));
  }

  private Outcome decide() {
    boolean unique = prints.openReads().length == 0;
    int[] preferred = likely;
    Demands guide = null;
    // Sessions make the chains few, and an order that respects them is valid without them too.
    if (isolation == Isolation.CAUSAL
        && task.level() == Level.SERIALIZABLE
        && prints.history.sessions().size() > 0
        && prints.history.size() > task.budget().tuning().of(MOST_SESSIONS)) {
      Demands inSessions = demands(Level.SESSION, prints.sources);
      Arcs.Sorted sorted = inSessions.settle(likely);
      if (sorted.isAcyclic() && unique) {
        return ordered(sorted, prints.sources);
      }
      preferred = transactions(sorted.order());
      guide = sorted.isAcyclic() ? inSessions : null;
    }
    Demands demands = demands(task.level(), prints.sources);
    Arcs.Sorted sorted = demands.settle(preferred);
    if (!sorted.isAcyclic()) {
      return new Outcome.Refuted(
          () -> Conflict.of(new Circles(demands, sorted).plainest().argument(List.of())));
    }
    return unique
        ? ordered(sorted, prints.sources)
        : guessAndSearch(guide == null ? demands : guide, transactions(sorted.order()));
  }

  /** Gives each promising guess a short search before paying for a better one. */
  private Outcome guessAndSearch(Demands fixed, int[] start) {
    Tuning tuning = task.budget().tuning();
    Schedule best = Schedule.best(fixed, fixed.arcs.sort(start));
    if (best.forced() > 0 && task.prune() && task.form().size() > tuning.of(SMALL_CORE)) {
      NearlySerial orders = new NearlySerial(task.form(), task.budget());
      Schedule tried = null;
      while (best.forced() > 0) {
        if (best != tried && best.forced() <= tuning.of(FEW_MISSES)) {
          tried = best;
          Outcome outcome = search(best, tuning.of(FEW_MISSES));
          if (outcome != Outcome.Open.NOT_YET) {
            return outcome;
          }
        }
        int[] order = orders.next();
        if (order == null) {
          break;
        }
        best = best.or(Schedule.best(fixed, fixed.arcs.sort(order)));
      }
    }
    return search(best, Integer.MAX_VALUE);
  }

  private Outcome search(Schedule guess, int rounds) {
    SourceSearch search = new SourceSearch(prints, guess, task.budget());
    int[] preferred = transactions(Graph.ranks(guess.ranks));
    long effort = task.budget().tuning().of(CYCLE_STEPS);
    for (int round = 1; round <= rounds; round++) {
      Demands demands = demands(task.level(), search.sources);
      Arcs.Sorted sorted = demands.settle(preferred);
      if (sorted.isAcyclic()) {
        return ordered(sorted, search.sources);
      }
      List<Circle> circles =
          new Circles(demands, sorted).some(Integer.MAX_VALUE, effort + 4L * demands.arcs.size());
      task.notes().count("clauses", circles.size());

      if (!search.avoid(circles)) {
        return new Outcome.Refuted(() -> Conflict.of(search.refutation(task.form())));
      }
      task.budget().report("choosing sources, round " + round);
    }
    return Outcome.Open.NOT_YET;
  }

  private Demands demands(Level level, int[] sources) {
    return new Demands(prints, isolation, level, sources, task.budget());
  }

  private int[] transactions(int[] nodes) {
    IntArrayList order = new IntArrayList();
    for (int node : nodes) {
      if (node < prints.history.size()) {
        order.add(node);
      }
    }
    return order.toIntArray();
  }

  /** Leaves out the unknown transactions that no read shows, and the usual sources. */
  private Outcome ordered(Arcs.Sorted sorted, int[] sources) {
    Recording history = prints.history;
    BitSet shown = new BitSet();
    for (int source : sources) {
      if (source >= 0) {
        shown.set(source);
      }
    }
    for (int place = 0; place < prints.appenders.size(); place++) {
      shown.set(prints.appenders.at(place));
    }
    IntArrayList order = new IntArrayList();
    Int2IntMap unusual = new Int2IntOpenHashMap();
    int[] latest = Footprints.filled(history.versions().size(), Fact.INITIAL);
    for (int t : transactions(sorted.order())) {
      if (!prints.isCommitted(t) && !shown.get(t)) {
        continue;
      }
      order.add(t);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (prints.sources[op] == Footprints.OPEN && sources[op] != latest[history.value(op)]) {
          unusual.put(op, sources[op]);
        } else if (prints.isChange(op) && prints.nextChange[op] < 0) {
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
