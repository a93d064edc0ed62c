package dev.seriate.solver.internal.strategy.guess;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Mends an order by moving one transaction at a time to where it breaks the least. A read weighs
 * more each time that it is found broken, which leads out of dead ends.
 *
 * <p>It proves nothing. It is for loosely constrained histories, with few distinct values or few
 * keys, where each repair by clauses would break more reads than it mends.
 */
public final class LocalSearch {
  private final Tuning.Moves tuning;

  private final Arrangement at;
  private final Graph graph;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] weights;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The accesses that may be broken. */
  private final IntArrayFIFOQueue suspects = new IntArrayFIFOQueue();

  private final boolean[] suspected;

  /** From {@link #evaluate}: the cost of each rank from low to high, and what bars going on. */
  private final int[] costs;

  private int low;
  private int high;
  private int lowBlocker;
  private int highBlocker;

  public LocalSearch(NormalForm form, Graph graph, int[] start, Tuning.Moves tuning) {
    this.tuning = tuning;
    costs = new int[2 * tuning.mostRanks() + 2];
    this.graph = graph;
    at = new Arrangement(form, start);
    outgoing = graph.outgoing();
    targets = graph.targets();
    weights = new int[at.nodes.length];
    suspected = new boolean[weights.length];
    Arrays.fill(weights, 1);
    for (int key = 0; key < form.keyCount(); key++) {
      int version = form.history().initialVersion(key);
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
        if (++weights[access] > tuning.mostWeight()) {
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
    int from = Math.max(0, at.ranks[centre] - tuning.shaken());
    int to = Math.min(at.order.length, at.ranks[centre] + tuning.shaken());
    for (int node : Arrays.copyOfRange(at.order, from, to)) {
      Arrays.fill(weights, at.firstAccess[node], at.firstAccess[node + 1], 1);
      findRange(node);
      move(
          node,
          Math.max(
              low,
              Math.min(high, at.ranks[node] + random.nextInt(-tuning.shaken(), tuning.shaken()))));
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
      nearestSource(access, -1),
      nearestSource(access, 1)
    };
    for (int mover : movers) {
      if (mover != Arrangement.NONE) {
        int node = at.nodes[mover];
        evaluate(node);
        int rank = cheapest(at.ranks[node]);
        int gain = costs[at.ranks[node] - low] - costs[rank - low];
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
    } else if (mover != Arrangement.NONE) {
      makeRoom(at.nodes[mover], random.nextBoolean(), random.nextInt(4));
    }
  }

  /**
   * Moves a node to any rank that costs no more, after doing the same to what is forced beside it.
   */
  private void makeRoom(int node, boolean later, int depth) {
    evaluate(node);
    int blocker = later ? highBlocker : lowBlocker;
    if (depth > 0 && blocker >= 0) {
      makeRoom(blocker, later, depth - 1);
      evaluate(node);
    }
    int chosen = at.ranks[node];
    int options = 0;
    for (int rank = low; rank <= high; rank++) {
      if (costs[rank - low] <= costs[at.ranks[node] - low] && random.nextInt(++options) == 0) {
        chosen = rank;
      }
    }
    move(node, chosen);
  }

  private int nearestSource(int access, int step) {
    int key = at.keys[access];
    int slot = at.slots[access] + step;
    for (int i = 0;
        i < 4 * tuning.mostAccesses() && slot >= at.byKey.start(key) && slot < at.byKey.end(key);
        i++, slot += step) {
      if (at.written[at.byKey.item(slot)] == at.wanted[access]) {
        return at.byKey.item(slot);
      }
    }
    return Arrangement.NONE;
  }

  /** Returns the nearest of the cheapest ranks. */
  private int cheapest(int current) {
    int best = current;
    for (int rank = low; rank <= high; rank++) {
      int saving = costs[best - low] - costs[rank - low];
      best =
          saving > 0 || (saving == 0 && Math.abs(rank - current) < Math.abs(best - current))
              ? rank
              : best;
    }
    return best;
  }

  /** Finds the ranks that a node may take, and up to a constant the weight broken at each. */
  private void evaluate(int node) {
    findRange(node);
    Arrays.fill(costs, 0, high - low + 1, 0);
    for (int access = at.firstAccess[node];
        low < high && access < at.firstAccess[node + 1];
        access++) {
      addCostChanges(access);
    }
    for (int i = 1; i <= high - low; i++) {
      costs[i] += costs[i - 1];
    }
  }

  private void findRange(int node) {
    low = Math.max(0, at.ranks[node] - tuning.mostRanks());
    high = Math.min(at.order.length - 1, at.ranks[node] + tuning.mostRanks());
    lowBlocker = -1;
    highBlocker = -1;
    if (at.firstAccess[node + 1] - at.firstAccess[node] > tuning.mostRanks()) {
      // Such as a loader of all keys: too costly to weigh, and others can move around it.
      low = at.ranks[node];
      high = low;
      return;
    }
    for (int access = at.firstAccess[node]; access < at.firstAccess[node + 1]; access++) {
      int slot = at.slots[access];
      low =
          slot - tuning.mostAccesses() > at.byKey.start(at.keys[access])
              ? Math.max(low, at.rankAt(slot - tuning.mostAccesses() - 1) + 1)
              : low;
      high =
          slot + tuning.mostAccesses() + 1 < at.byKey.end(at.keys[access])
              ? Math.min(high, at.rankAt(slot + tuning.mostAccesses() + 1) - 1)
              : high;
    }
    for (int arc = graph.firstArc(node); arc < graph.firstArc(node + 1); arc++) {
      if (at.ranks[graph.from(arc)] >= low) {
        lowBlocker = graph.from(arc);
        low = at.ranks[lowBlocker] + 1;
      }
    }
    for (int i = outgoing.start(node); i < outgoing.end(node); i++) {
      if (at.ranks[targets[outgoing.item(i)]] <= high) {
        highBlocker = targets[outgoing.item(i)];
        high = at.ranks[highBlocker] - 1;
      }
    }
  }

  /** Notes how the cost changes as an access passes each other access of its key in the range. */
  private void addCostChanges(int access) {
    int key = at.keys[access];
    int own = at.slots[access];
    int first = own;
    int last = own;
    while (first > at.byKey.start(key) && at.rankAt(first - 1) >= low) {
      first--;
    }
    while (last + 1 < at.byKey.end(key) && at.rankAt(last + 1) <= high) {
      last++;
    }
    int version = first == last ? Arrangement.NONE : at.heldBefore(key, first);
    int cost = first == last ? 0 : cost(access, version, first);
    for (int slot = first; slot <= last; slot++) {
      if (slot != own) {
        int other = at.byKey.item(slot);
        version = at.written[other] == Arrangement.NONE ? version : at.written[other];
        int after =
            at.written[other] == Arrangement.NONE
                ? cost - harm(access, other, version)
                : cost(access, version, slot + 1);
        costs[at.rankAt(slot) - low + (slot < own ? 1 : 0)] += after - cost;
        cost = after;
      }
    }
  }

  /** Returns the weight that an access breaks just before a slot, where a version is held. */
  private int cost(int access, int version, int slot) {
    int cost =
        at.wanted[access] != Arrangement.NONE && at.wanted[access] != version ? weights[access] : 0;
    for (int next = slot;
        next < at.byKey.end(at.keys[access]) && at.written[access] != Arrangement.NONE;
        next++) {
      int other = at.byKey.item(next);
      if (other != access) {
        cost += harm(access, other, version);
        if (at.written[other] != Arrangement.NONE) {
          break;
        }
      }
    }
    return cost;
  }

  /** Returns what a reader loses, or gains, if an access replaces the version that it would see. */
  private int harm(int access, int reader, int version) {
    int wanted = at.wanted[reader];
    return wanted == Arrangement.NONE || at.written[access] == Arrangement.NONE
        ? 0
        : weights[reader] * ((wanted == version ? 1 : 0) - (wanted == at.written[access] ? 1 : 0));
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
