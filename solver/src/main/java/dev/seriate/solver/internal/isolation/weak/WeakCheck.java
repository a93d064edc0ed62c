package dev.seriate.solver.internal.isolation.weak;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.proof.Conflict;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;

/** Decides one recording at one isolation up to causal. */
public final class WeakCheck {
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
    int[] open = prints.openReads();
    int[] preferred = likely;
    // Sessions make the chains few, and an order that respects them is valid without them too.
    if (isolation == Isolation.CAUSAL
        && task.level() == Level.SERIALIZABLE
        && prints.history.sessions().size() > 0
        && prints.history.size() > task.budget().tuning().index().mostSessions()) {
      Demands inSessions = demands(Level.SESSION, prints.sources);
      Arcs.Sorted sorted = inSessions.settle(likely);
      if (sorted.isAcyclic() && open.length == 0) {
        return ordered(sorted, prints.sources);
      }
      preferred = transactions(sorted);
    }
    Demands demands = demands(task.level(), prints.sources);
    Arcs.Sorted sorted = demands.settle(preferred);
    if (!sorted.isAcyclic()) {
      return new Outcome.Refuted(
          () -> Conflict.of(new Circles(demands, sorted).plainest().argument(List.of())));
    }
    return open.length == 0 ? ordered(sorted, prints.sources) : search(demands, sorted);
  }

  private Outcome search(Demands fixed, Arcs.Sorted start) {
    SourceSearch search = new SourceSearch(fixed, start);
    int[] preferred = search.order();
    long effort = task.budget().tuning().cores().cycleSteps();
    for (int round = 1; ; round++) {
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
  }

  private Demands demands(Level level, int[] sources) {
    return new Demands(prints, isolation, level, sources, task.budget());
  }

  private int[] transactions(Arcs.Sorted sorted) {
    IntArrayList order = new IntArrayList();
    for (int node : sorted.order()) {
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
    for (int t : transactions(sorted)) {
      if (!prints.isCommitted(t) && !shown.get(t)) {
        continue;
      }
      order.add(t);
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (prints.sources[op] == Footprints.OPEN && sources[op] != latest[history.value(op)]) {
          unusual.put(op, sources[op]);
        } else if (prints.isChange(op) && prints.nextChange[op] < 0) {
          latest[history.value(op)] = t;
        }
      }
    }
    return new Outcome.Ordered(order.toIntArray(), unusual);
  }
}
