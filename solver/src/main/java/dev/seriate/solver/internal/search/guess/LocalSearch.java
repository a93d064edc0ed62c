package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Repairs an order by moving one transaction at a time to where it breaks the fewest reads:
 * min-conflicts search with constraint weighting. A read weighs more each time that it is found
 * broken, which leads out of local minima.
 *
 * <p>It proves nothing. It is for loosely constrained histories, with few distinct values or few
 * keys, where each repair by clauses would break more reads than it mends.
 */
public final class LocalSearch {
  /**
   * A read that is found broken more often is in a local minimum, and its neighbours are moved at
   * random.
   */
  private static final int MOST_WEIGHT = 200;

  /** How many ranks to each side of a read that stays broken are moved at random, and how far. */
  private static final int SHAKEN_RANKS = 16;

  /**
   * A broken read's source is sought among four times so many accesses to its key, on each side.
   */
  private static final int SOURCE_RANGE = 100;

  /** A move pushes fewer than so many transactions in a row out of its way. */
  private static final int MOST_PUSHED = 6;

  private final Tuning tuning;
  private final Arrangement at;
  private final MoveCosts costs;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The accesses that may be broken. */
  private final IntArrayFIFOQueue suspects = new IntArrayFIFOQueue();

  private final boolean[] suspected;

  public LocalSearch(NormalForm form, Graph graph, int[] start, Tuning tuning) {
    this.tuning = tuning;
    at = new Arrangement(form, start);
    costs = new MoveCosts(at, graph, tuning);
    suspected = new boolean[at.nodes.length];
    for (int key = 0; key < form.keyCount(); key++) {
      int version = form.initialVersion(key);
      for (int slot = at.byKey.start(key); slot < at.byKey.end(key); slot++) {
        version = pass(at.byKey.item(slot), version);
      }
    }
  }

  /** Suspects an access if it does not want what is held. Returns what is held after it. */
  private int pass(int access, int version) {
    if (at.wanted[access] != Arrangement.NONE
        && at.wanted[access] != version
        && !suspected[access]) {
      suspected[access] = true;
      suspects.enqueue(access);
    }
    return at.written[access] == Arrangement.NONE ? version : at.written[access];
  }

  /**
   * Works until no read is broken, or some steps in a row bring no new best, or at most so many.
   */
  public int[] run(long patience, long mostSteps, Budget budget) {
    int best = suspects.size();
    for (long step = 0, idle = 0;
        !suspects.isEmpty() && idle < patience + 20L * best && step < mostSteps;
        step++, idle++) {
      int access = suspects.dequeueInt();
      suspected[access] = false;
      if (at.misses(access)) {
        if (++costs.weights[access] > tuning.of(MOST_WEIGHT)) {
          shake(at.nodes[access]);
        }
        mend(access);
        pass(access, at.heldBefore(at.keys[access], at.slots[access]));
      }
      if (suspects.size() < best) {
        best = suspects.size();
        idle = 0;
      }
      if ((step & 0x3FF) == 0) {
        budget.report("moving transactions, " + suspects.size() + " reads to mend");
      }
    }
    return at.order.clone();
  }

  /** Starts afresh around a read that stays broken: forgets the weights, and moves at random. */
  private void shake(int centre) {
    int from = Math.max(0, at.ranks[centre] - tuning.of(SHAKEN_RANKS));
    int to = Math.min(at.order.length, at.ranks[centre] + tuning.of(SHAKEN_RANKS));
    for (int node : Arrays.copyOfRange(at.order, from, to)) {
      Arrays.fill(costs.weights, at.firstAccess[node], at.firstAccess[node + 1], 1);
      costs.findRange(node);
      move(
          node,
          Math.max(
              costs.low,
              Math.min(
                  costs.high,
                  at.ranks[node]
                      + random.nextInt(-tuning.of(SHAKEN_RANKS), tuning.of(SHAKEN_RANKS)))));
    }
  }

  /** Makes the best move of the reader, the writer that it sees, or a nearby one that it wants. */
  private void mend(int access) {
    int bestNode = -1;
    int bestRank = -1;
    int bestGain = 0;
    int[] movers = {
      access,
      at.writeBefore(at.keys[access], at.slots[access]),
      at.nearestSource(access, -1, 4 * tuning.of(SOURCE_RANGE)),
      at.nearestSource(access, 1, 4 * tuning.of(SOURCE_RANGE))
    };
    for (int mover : movers) {
      if (mover != Arrangement.NONE) {
        int node = at.nodes[mover];
        costs.evaluate(node);
        int rank = costs.cheapest(at.ranks[node]);
        int gain = costs.of(at.ranks[node]) - costs.of(rank);
        if (gain > bestGain) {
          bestNode = node;
          bestRank = rank;
          bestGain = gain;
        }
      }
    }
    int mover = movers[random.nextInt(movers.length)];
    if (bestNode >= 0) {
      move(bestNode, bestRank);
    } else if (random.nextBoolean()) {
      int source = at.nearestSource(access, 4 * tuning.of(SOURCE_RANGE));
      if (source != Arrangement.NONE) {
        boolean reader = random.nextBoolean();
        approach(
            at.nodes[reader ? access : source],
            at.ranks[at.nodes[reader ? source : access]],
            random.nextInt(tuning.of(MOST_PUSHED)));
      }
    } else if (mover != Arrangement.NONE) {
      makeRoom(at.nodes[mover], random.nextBoolean(), random.nextInt(4));
    }
  }

  /**
   * Moves a node to any rank that costs no more, after doing the same to what is forced beside it.
   */
  private void makeRoom(int node, boolean later, int depth) {
    costs.evaluate(node);
    int blocker = later ? costs.highBlocker : costs.lowBlocker;
    if (depth > 0 && blocker >= 0) {
      makeRoom(blocker, later, depth - 1);
      costs.evaluate(node);
    }
    int chosen = at.ranks[node];
    int options = 0;
    for (int rank = costs.low; rank <= costs.high; rank++) {
      if (costs.of(rank) <= costs.of(at.ranks[node]) && random.nextInt(++options) == 0) {
        chosen = rank;
      }
    }
    move(node, chosen);
  }

  /** Moves a node as near to a rank as costs no more, after doing the same to what bars its way. */
  private void approach(int node, int goal, int depth) {
    boolean later = goal > at.ranks[node];
    costs.findRange(node);
    int blocker = later ? costs.highBlocker : costs.lowBlocker;
    if (depth > 0 && blocker >= 0 && (later ? costs.high < goal : costs.low > goal)) {
      approach(
          blocker,
          goal + (later ? 1 : -1) * (1 + random.nextInt(tuning.of(SHAKEN_RANKS))),
          depth - 1);
    }
    costs.evaluate(node);
    int rank = Math.max(costs.low, Math.min(costs.high, goal));
    while (costs.of(rank) > costs.of(at.ranks[node])) {
      rank += rank > at.ranks[node] ? -1 : 1;
    }
    move(node, rank);
  }

  private void move(int node, int rank) {
    if (rank == at.ranks[node]) {
      return;
    }
    int first = at.firstAccess[node];
    int[] before = Arrays.copyOfRange(at.slots, first, at.firstAccess[node + 1]);
    at.move(node, rank);
    for (int i = 0; i < before.length; i++) {
      int key = at.keys[first + i];
      int from = Math.min(before[i], at.slots[first + i]);
      int to = Math.max(before[i], at.slots[first + i]);
      int version = from == to ? Arrangement.NONE : at.heldBefore(key, from);
      for (int slot = from; from < to && slot < at.byKey.end(key); slot++) {
        version = pass(at.byKey.item(slot), version);
        if (slot > to && at.written[at.byKey.item(slot)] != Arrangement.NONE) {
          break;
        }
      }
    }
  }
}
