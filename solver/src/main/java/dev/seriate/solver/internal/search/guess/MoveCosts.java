package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.internal.model.Groups;
import java.util.Arrays;

/**
 * For one transaction of an arrangement: the ranks to which the forced order lets it move, and the
 * weight of the reads that would be broken at each.
 */
final class MoveCosts {
  /**
   * The most ranks that one move may cover. A transaction with more accesses than this is not
   * moved.
   */
  private static final int MOST_RANKS = 400;

  /** The most accesses to any one of its keys that a transaction may pass in one move. */
  private static final int MOST_ACCESSES = 100;

  private final Tuning tuning;
  private final Arrangement at;
  private final Graph graph;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] costs;

  /** What it costs to break each access. */
  final int[] weights;

  /** The ranks open to the latest node, and the nodes that bar it from going on, or -1. */
  int low;

  int high;
  int lowBlocker;
  int highBlocker;

  MoveCosts(Arrangement at, Graph graph, Tuning tuning) {
    this.tuning = tuning;
    this.at = at;
    this.graph = graph;
    outgoing = graph.outgoing();
    targets = graph.targets();
    costs = new int[2 * tuning.of(MOST_RANKS) + 2];
    weights = new int[at.nodes.length];
    Arrays.fill(weights, 1);
  }

  /** Returns the cost of a rank, after {@link #evaluate}. */
  int of(int rank) {
    return costs[rank - low];
  }

  /** Finds the ranks that a node may take, and up to a constant the weight broken at each. */
  void evaluate(int node) {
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

  void findRange(int node) {
    low = Math.max(0, at.ranks[node] - tuning.of(MOST_RANKS));
    high = Math.min(at.order.length - 1, at.ranks[node] + tuning.of(MOST_RANKS));
    lowBlocker = -1;
    highBlocker = -1;
    if (at.firstAccess[node + 1] - at.firstAccess[node] > tuning.of(MOST_RANKS)) {
      // Such as a loader of all keys: too costly to weigh, and others can move around it.
      low = at.ranks[node];
      high = low;
      return;
    }
    for (int access = at.firstAccess[node]; access < at.firstAccess[node + 1]; access++) {
      int slot = at.slots[access];
      low =
          slot - tuning.of(MOST_ACCESSES) > at.byKey.start(at.keys[access])
              ? Math.max(low, at.rankAt(slot - tuning.of(MOST_ACCESSES) - 1) + 1)
              : low;
      high =
          slot + tuning.of(MOST_ACCESSES) + 1 < at.byKey.end(at.keys[access])
              ? Math.min(high, at.rankAt(slot + tuning.of(MOST_ACCESSES) + 1) - 1)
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

  /** Returns the change in a reader's cost if an access replaces the version that it would see. */
  private int harm(int access, int reader, int version) {
    int wanted = at.wanted[reader];
    return wanted == Arrangement.NONE || at.written[access] == Arrangement.NONE
        ? 0
        : weights[reader] * ((wanted == version ? 1 : 0) - (wanted == at.written[access] ? 1 : 0));
  }

  /** Returns the nearest of the cheapest ranks. */
  int cheapest(int current) {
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
}
