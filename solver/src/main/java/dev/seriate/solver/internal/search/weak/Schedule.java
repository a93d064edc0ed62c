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
  /** A read with more is scheduled with no source in mind. */
  private static final int CANDIDATES_WEIGHED = 64;

  /** How many ranks others may overtake a waiting transaction by. */
  private static final int OVERTAKING = 400;

  private final HistoryIndex index;
  private final Recording history;
  private final Arcs arcs;
  private final Arcs.Sorted preferred;
  private final Groups successors;

  /** The reads with an open source, by version. */
  private final Groups readers;

  /** For each node, how many arcs it waits for, and how many values. */
  private final int[] arcsLeft;

  private final int[] valuesLeft;

  /** For each version, the latest transaction that left it, if any did. */
  private final int[] latest;

  /** The ranks of the nodes that wait for nothing, and of those that wait for no arc. */
  private final IntHeapPriorityQueue ready = new IntHeapPriorityQueue();

  private final IntHeapPriorityQueue free = new IntHeapPriorityQueue();

  /** By operation; still open where no source could run first. */
  final int[] sources;

  private final Past past;

  /** By how many ranks a transaction with fresh reads may overtake one with stale reads. */
  private final int patience;

  /** How many of the ready ones are compared. */
  private final int weighed;

  /** How many transactions had to run although V-rule was against it. */
  private int forced;

  /** When each node ran. */
  final int[] ranks;

  /** Runs them, given the acyclic demands of the reads that have one source. */
  private Schedule(Demands fixed, Arcs.Sorted preferred, int patience) {
    this.patience = patience;
    weighed =
        fixed.isolation == Isolation.READ_COMMITTED
            ? 0
            : fixed.budget.tuning().of(CANDIDATES_WEIGHED);
    this.preferred = preferred;
    index = fixed.index;
    history = fixed.history;
    arcs = fixed.arcs;
    sources = index.sources().clone();
    ranks = HistoryIndex.filled(arcs.nodes(), -1);
    arcsLeft = new int[arcs.nodes()];
    valuesLeft = new int[arcs.nodes()];
    int[] tails = new int[arcs.size()];
    for (int arc = 0; arc < tails.length; arc++) {
      tails[arc] = arcs.tail(arc);
      arcsLeft[arcs.head(arc)]++;
    }
    successors = Groups.ofIndexes(arcs.nodes(), tails, tails.length);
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
    past = new Past(fixed, sources, ranks);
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
   * Returns the schedule that is forced least: one that keeps the pace, or one that stays serial.
   */
  static Schedule best(Demands fixed, Arcs.Sorted preferred) {
    Schedule paced = new Schedule(fixed, preferred, 0);
    return paced.forced == 0
        ? paced
        : paced.or(new Schedule(fixed, preferred, fixed.budget.tuning().of(OVERTAKING)));
  }

  Schedule or(Schedule other) {
    return other.forced < forced ? other : this;
  }

  int forced() {
    return forced;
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
      Past.Fit fit = node < history.size() && ranks[node] < 0 ? past.fit(node) : Past.Fit.FRESH;
      passed.add(rank);
      best = fit == Past.Fit.FRESH || (fit == Past.Fit.STALE && best < 0) ? rank : best;
      if (fit == Past.Fit.FRESH) {
        break;
      }
    }
    passed.rem(best);
    passed.forEach(ready::enqueue);
    return best < 0 ? ready.dequeueInt() : best;
  }

  private void offer(int node) {
    if (arcsLeft[node] == 0) {
      (valuesLeft[node] == 0 ? ready : free).enqueue(preferred.ranks()[node]);
    }
  }

  private void run(int node) {
    for (int i = successors.start(node); i < successors.end(node); i++) {
      arcsLeft[arcs.head(successors.item(i))]--;
      offer(arcs.head(successors.item(i)));
    }
    if (node >= history.size()) {
      return;
    }
    boolean fits = weighed > 0 && past.fit(node) != Past.Fit.BLOCKED;
    forced += weighed > 0 && !fits ? 1 : 0;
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
    past.run(node, fits);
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
