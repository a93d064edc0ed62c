package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;

/**
 * Guesses sources by running the transactions, each once its predecessors have run and every value
 * that it read has been written. Running one never stops another, so at read committed the guess
 * succeeds if any does.
 */
final class Schedule {
  /** The most ready transactions that are compared to choose the next one. */
  private static final int MOST_COMPARED = 64;

  /**
   * By how many ranks a transaction with fresh reads may overtake one with stale reads, in the
   * second schedule.
   */
  private static final int MOST_OVERTAKING = 400;

  private final HistoryIndex index;
  private final Recording history;
  private final DependencyGraph graph;
  private final DependencyGraph.Sorted preferred;
  private final Groups successors;

  /** The ambiguous reads, by version. */
  private final Groups readers;

  /** For each node, how many edges it waits for, and how many values. */
  private final int[] edgesLeft;

  private final int[] valuesLeft;

  /** For each version, the latest transaction that left it, if any did. */
  private final int[] latest;

  /** The ranks of the nodes that wait for nothing, and of those that wait for no edge. */
  private final IntHeapPriorityQueue ready = new IntHeapPriorityQueue();

  private final IntHeapPriorityQueue free = new IntHeapPriorityQueue();

  /** By operation. A read stays ambiguous if none of its sources could run before it. */
  final int[] sources;

  private final SimulatedStore store;

  /** By how many ranks a transaction with fresh reads may overtake one with stale reads. */
  private final int patience;

  /** How many of the ready ones are compared. */
  private final int weighed;

  /** How many transactions had to run although V-rule was against it. */
  private int violations;

  /** When each node ran. */
  final int[] ranks;

  /** Runs the transactions, given the acyclic constraints of the reads that have one source. */
  private Schedule(Constraints fixed, DependencyGraph.Sorted preferred, int patience) {
    this.patience = patience;
    weighed =
        fixed.isolation == Isolation.READ_COMMITTED ? 0 : fixed.budget.tuning().of(MOST_COMPARED);
    this.preferred = preferred;
    index = fixed.index;
    history = fixed.history;
    graph = fixed.graph;
    sources = index.sources().clone();
    ranks = HistoryIndex.filled(graph.nodes(), -1);
    edgesLeft = new int[graph.nodes()];
    valuesLeft = new int[graph.nodes()];
    int[] tails = new int[graph.size()];
    for (int edge = 0; edge < tails.length; edge++) {
      tails[edge] = graph.tail(edge);
      edgesLeft[graph.head(edge)]++;
    }
    successors = Groups.ofIndexes(graph.nodes(), tails, tails.length);
    latest = HistoryIndex.filled(history.versions().size(), HistoryIndex.AMBIGUOUS);
    int[] awaited = HistoryIndex.filled(sources.length, -1);
    for (int read : index.ambiguousReads()) {
      if (index.readsInitialValue(read)) {
        latest[history.value(read)] = Fact.INITIAL;
      } else {
        awaited[read] = history.value(read);
        valuesLeft[index.owner(read)]++;
      }
    }
    readers = Groups.ofIndexes(latest.length, awaited, awaited.length);
    for (int node = 0; node < ranks.length; node++) {
      offer(node);
    }
    store = new SimulatedStore(fixed, sources, ranks);
    for (int rank = 0; rank < ranks.length; ) {
      fixed.budget.check();
      int node = preferred.order()[ready.isEmpty() ? free.dequeueInt() : pick()];
      if (ranks[node] < 0) {
        ranks[node] = rank++;
        run(node);
      }
    }
  }

  /**
   * Returns the schedule that breaks V-rule less: one that keeps close to the preferred order, or
   * one that prefers fresh reads.
   */
  static Schedule best(Constraints fixed, DependencyGraph.Sorted preferred) {
    Schedule paced = new Schedule(fixed, preferred, 0);
    return paced.violations == 0
        ? paced
        : paced.or(new Schedule(fixed, preferred, fixed.budget.tuning().of(MOST_OVERTAKING)));
  }

  Schedule or(Schedule other) {
    return other.violations < violations ? other : this;
  }

  int violations() {
    return violations;
  }

  /** Takes the first ready node that is fresh, else the first that is stale, else the first. */
  private int pick() {
    IntArrayList passed = new IntArrayList();
    int best = -1;
    while (!ready.isEmpty()
        && passed.size() < weighed
        && (best < 0 || ready.firstInt() - best <= patience)) {
      int rank = ready.dequeueInt();
      int node = preferred.order()[rank];
      SimulatedStore.Fit fit =
          node < history.size() && ranks[node] < 0 ? store.fit(node) : SimulatedStore.Fit.FRESH;
      passed.add(rank);
      best =
          fit == SimulatedStore.Fit.FRESH || (fit == SimulatedStore.Fit.STALE && best < 0)
              ? rank
              : best;
      if (fit == SimulatedStore.Fit.FRESH) {
        break;
      }
    }
    passed.rem(best);
    passed.forEach(ready::enqueue);
    return best < 0 ? ready.dequeueInt() : best;
  }

  private void offer(int node) {
    if (edgesLeft[node] == 0) {
      (valuesLeft[node] == 0 ? ready : free).enqueue(preferred.ranks()[node]);
    }
  }

  private void run(int node) {
    for (int i = successors.start(node); i < successors.end(node); i++) {
      edgesLeft[graph.head(successors.item(i))]--;
      offer(graph.head(successors.item(i)));
    }
    if (node >= history.size()) {
      return;
    }
    boolean fits = weighed > 0 && store.fit(node) != SimulatedStore.Fit.BLOCKED;
    violations += weighed > 0 && !fits ? 1 : 0;
    for (int op = history.firstOp(node); op < history.firstOp(node + 1); op++) {
      int version = history.value(op);
      if (sources[op] == HistoryIndex.AMBIGUOUS) {
        sources[op] = latest[version];
      } else if (index.isLastWrite(op)) {
        leave(version, node);
        for (int absence : history.absences().servedBy(version)) {
          leave(absence, node);
        }
      }
    }
    store.run(node, fits);
  }

  private void leave(int version, int node) {
    if (latest[version] == HistoryIndex.AMBIGUOUS) {
      for (int read : readers.get(version)) {
        valuesLeft[index.owner(read)]--;
        offer(index.owner(read));
      }
    }
    latest[version] = node;
  }
}
