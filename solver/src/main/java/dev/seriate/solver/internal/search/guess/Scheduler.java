package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Places transactions greedily, in the order of an estimate. One waits while a key does not hold
 * what it read, or while a version that it would overwrite still has unplaced readers. When waiting
 * leads nowhere, the longest waiter is placed anyway, and the search mends what that breaks.
 */
public final class Scheduler {
  /** A read with more possible sources is scheduled without guessing which one it has. */
  private static final int MOST_CANDIDATES = 64;

  /** A waiting transaction is placed anyway once those being placed are so many ranks past it. */
  private static final int MOST_OVERTAKING = 400;

  private final Tuning tuning;

  private final NormalForm form;
  private final int[] estimate;
  private final int[] ranks;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] unplacedPredecessors;

  /**
   * A slot is one write, numbered as in the writers of each version, or a key's initial value after
   * those. Each read expects one slot, and each key holds one.
   */
  private final int[] expectedSlot;

  private final int[] unplacedReaders;
  private final int[] heldSlot;
  private final int[] heldVersion;

  /** For each version, a linked list of its readers that wait: for it, or for its other readers. */
  private final int[] firstWaiter;

  private final int[] nextWaiter;

  /** For each key, the ranks of the blind writers that wait for its readers. */
  private final Int2ObjectOpenHashMap<IntHeapPriorityQueue> blindWaiters =
      new Int2ObjectOpenHashMap<>();

  /** For each node, the key whose turn it was woken to take, or -1. */
  private final int[] turns;

  private final boolean[] placed;
  private final IntHeapPriorityQueue ready = new IntHeapPriorityQueue();
  private final IntHeapPriorityQueue waiting = new IntHeapPriorityQueue();
  private final IntArrayList order;

  private Scheduler(ForcedOrder forced, Graph graph, int[] estimate, Tuning tuning) {
    this.tuning = tuning;
    this.estimate = estimate;
    form = forced.form();
    ranks = Graph.ranks(estimate);
    outgoing = graph.outgoing();
    targets = graph.targets();
    unplacedPredecessors = new int[estimate.length];
    for (int node = 0; node < estimate.length; node++) {
      unplacedPredecessors[node] = graph.firstArc(node + 1) - graph.firstArc(node);
      if (unplacedPredecessors[node] == 0) {
        ready.enqueue(ranks[node]);
      }
    }
    expectedSlot = new int[form.readCount()];
    unplacedReaders = new int[form.writeCount() + form.keyCount()];
    for (int read = 0; read < expectedSlot.length; read++) {
      int source =
          forced.source(read) == ForcedOrder.AMBIGUOUS
              ? likeliestSource(forced, read)
              : forced.source(read);
      expectedSlot[read] =
          source == ForcedOrder.AMBIGUOUS
              ? -1
              : source == NormalForm.INITIAL
                  ? form.writeCount() + form.readKey(read)
                  : slot(form.readVersion(read), source);
      count(read, 1);
    }
    heldSlot = new int[form.keyCount()];
    heldVersion = new int[form.keyCount()];
    for (int key = 0; key < heldSlot.length; key++) {
      heldSlot[key] = form.writeCount() + key;
      heldVersion[key] = form.initialVersion(key);
    }
    turns = new int[estimate.length];
    Arrays.fill(turns, -1);
    firstWaiter = new int[form.versionCount()];
    Arrays.fill(firstWaiter, -1);
    nextWaiter = new int[estimate.length];
    placed = new boolean[estimate.length];
    order = new IntArrayList(estimate.length);
  }

  /** Returns a serial order if waiting alone finds one, as it does when no write is blind. */
  public static int @Nullable [] exactly(
      ForcedOrder forced, Graph graph, int[] estimate, Budget budget) {
    Scheduler scheduler = new Scheduler(forced, graph, estimate, budget.tuning());
    return scheduler.run(false, budget) ? scheduler.order.toIntArray() : null;
  }

  /** Returns a topological order that leaves few reads unsatisfied. */
  public static int[] nearly(ForcedOrder forced, Graph graph, int[] estimate, Budget budget) {
    Scheduler scheduler = new Scheduler(forced, graph, estimate, budget.tuning());
    scheduler.run(true, budget);
    return scheduler.order.toIntArray();
  }

  /** Returns the latest candidate before the reader, or else the first after it. */
  private int likeliestSource(ForcedOrder forced, int read) {
    if (forced.candidateCount(read) > tuning.of(MOST_CANDIDATES)) {
      return ForcedOrder.AMBIGUOUS;
    }
    int reader = ranks[form.reader(read)];
    int best = ForcedOrder.AMBIGUOUS;
    long least = Long.MAX_VALUE;
    for (int candidate : forced.candidates(read)) {
      int rank = candidate == NormalForm.INITIAL ? -1 : ranks[candidate];
      long distance = rank < reader ? reader - rank : 8L * (rank - reader);
      if (distance < least) {
        least = distance;
        best = candidate;
      }
    }
    return best;
  }

  private int slot(int version, int writer) {
    Groups writers = form.writersOfVersion();
    return writers.size(version) == 1
        ? writers.start(version)
        : Arrays.binarySearch(
            writers.items(), writers.start(version), writers.end(version), writer);
  }

  private void count(int read, int change) {
    if (expectedSlot[read] >= 0) {
      unplacedReaders[expectedSlot[read]] += change;
    }
  }

  private boolean run(boolean insist, Budget budget) {
    // Readers of a much-written value wake each other over and over; this keeps that linear.
    long attempts = 64L * estimate.length + 1000;
    while (order.size() < estimate.length) {
      while (!waiting.isEmpty() && placed[estimate[waiting.firstInt()]]) {
        waiting.dequeueInt();
      }
      if (!insist && (ready.isEmpty() || attempts < 0)) {
        return false;
      }
      boolean overdue =
          ready.isEmpty()
              || (insist
                  && !waiting.isEmpty()
                  && ready.firstInt() - waiting.firstInt() > tuning.of(MOST_OVERTAKING));
      int node = estimate[overdue ? waiting.dequeueInt() : ready.dequeueInt()];
      if (!placed[node] && (overdue || --attempts < 0 || node >= form.size() || !mustWait(node))) {
        place(node);
      } else if (insist) {
        waiting.enqueue(ranks[node]);
      }
      if (turns[node] >= 0) {
        int key = turns[node];
        turns[node] = -1;
        wakeBlindWriter(key);
      }
      if ((attempts & 0xFFF) == 0) {
        budget.check();
      }
    }
    return true;
  }

  /** Returns whether a node cannot be placed yet, and if so puts it where it will be woken. */
  private boolean mustWait(int node) {
    int first = form.firstRead(node);
    int end = form.firstRead(node + 1);
    for (int read = first; read < end; read++) {
      if (heldVersion[form.readKey(read)] != form.readVersion(read)) {
        waitFor(form.readVersion(read), node);
        return true;
      }
    }
    for (int read = first; read < end; read++) {
      count(read, -1);
    }
    int key = -1;
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1) && key < 0; write++) {
      int written = form.writeKey(write);
      key =
          unplacedReaders[heldSlot[written]] > 0 && heldVersion[written] != form.writeVersion(write)
              ? written
              : -1;
    }
    boolean blind = true;
    for (int read = first; read < end; read++) {
      count(read, 1);
      blind &= form.readKey(read) != key;
    }
    if (key >= 0 && blind) {
      blindWaiters.computeIfAbsent(key, none -> new IntHeapPriorityQueue()).enqueue(ranks[node]);
    } else if (key >= 0) {
      waitFor(heldVersion[key], node);
    }
    return key >= 0;
  }

  private void waitFor(int version, int node) {
    nextWaiter[node] = firstWaiter[version];
    firstWaiter[version] = node;
  }

  private void place(int node) {
    placed[node] = true;
    order.add(node);
    for (int i = outgoing.start(node); i < outgoing.end(node); i++) {
      int next = targets[outgoing.item(i)];
      if (--unplacedPredecessors[next] == 0) {
        ready.enqueue(ranks[next]);
      }
    }
    if (node >= form.size()) {
      return;
    }
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      count(read, -1);
      // The last reader left may be a waiting writer itself.
      if (unplacedReaders[heldSlot[form.readKey(read)]] <= 1) {
        wake(heldVersion[form.readKey(read)]);
        wakeBlindWriter(form.readKey(read));
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      heldSlot[key] = slot(form.writeVersion(write), node);
      heldVersion[key] = form.writeVersion(write);
      wake(heldVersion[key]);
      wakeBlindWriter(key);
    }
  }

  private void wake(int version) {
    for (int node = firstWaiter[version]; node >= 0; node = nextWaiter[node]) {
      ready.enqueue(ranks[node]);
    }
    firstWaiter[version] = -1;
  }

  /** Wakes one only, since it will mostly block the others again. If not, it passes its turn on. */
  private void wakeBlindWriter(int key) {
    IntHeapPriorityQueue waiters =
        unplacedReaders[heldSlot[key]] > 0 ? null : blindWaiters.get(key);
    if (waiters != null && !waiters.isEmpty()) {
      turns[estimate[waiters.firstInt()]] = key;
      ready.enqueue(waiters.dequeueInt());
    }
  }
}
