package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * A topological order of the forced edges and of the edges that the search assumes, kept up to date
 * as assumptions come and go. It moves as few transactions as it can, since each move may break
 * reads that were satisfied with no clause to guard them.
 */
final class DynamicOrder {
  private final Graph graph;
  private final OrderList list;
  private final Side forward;
  private final Side backward;

  /** The graph's arc for each forced successor. */
  private final int[] arcs;

  /** The literal of each assumed edge; the edges form a stack. */
  private final IntArrayList literals = new IntArrayList();

  private int visit;
  private long edgesSeen;

  /** For the search of a cycle: the literals on the best path to a node, and its last step. */
  private final int[] costs;

  private final int[] steps;
  private final IntArrayFIFOQueue queue = new IntArrayFIFOQueue();

  /** After a refused edge: the other literals of its cycle. */
  final IntArrayList cycleLiterals = new IntArrayList();

  /** The whole cycle, in order: forced edges, and the complement of each assumed edge's start. */
  final IntArrayList cycle = new IntArrayList();

  DynamicOrder(Graph graph, int[] order) {
    this.graph = graph;
    list = new OrderList(order);
    Groups outgoing = graph.outgoing();
    int[] targets = graph.targets();
    int[] firstArcs = new int[order.length + 1];
    int[] successors = new int[targets.length];
    int[] predecessors = new int[targets.length];
    Arrays.setAll(firstArcs, graph::firstArc);
    Arrays.setAll(successors, i -> targets[outgoing.item(i)]);
    Arrays.setAll(predecessors, graph::from);
    arcs = outgoing.items();
    forward = new Side(new Groups(outgoing.starts(), successors), true);
    backward = new Side(new Groups(firstArcs, predecessors), false);
    costs = new int[order.length];
    steps = new int[order.length];
  }

  boolean before(int a, int b) {
    return list.before(a, b);
  }

  /** Returns how many edges all searches have looked at. */
  long visits() {
    return edgesSeen;
  }

  int[] toArray() {
    return list.toArray();
  }

  /** Assumes that one node precedes another. If that closes a cycle, reports it and refuses. */
  boolean assume(int from, int to, int literal) {
    if (list.before(to, from) && !reorder(from, to)) {
      findCycle(from, to);
      return false;
    }
    forward.push(from, to);
    backward.push(to, from);
    literals.push(literal);
    return true;
  }

  /** Withdraws the latest assumption. The order stays as it is, which is the search's memory. */
  void retract() {
    int from = backward.ends.topInt();
    int to = forward.ends.topInt();
    forward.pop(from);
    backward.pop(to);
    literals.popInt();
  }

  /** Explores from both ends in turn, and moves whichever side is exhausted first. */
  private boolean reorder(int from, int to) {
    visit++;
    forward.start(to);
    backward.start(from);
    while (true) {
      if (!forward.expand(from, backward)) {
        return false;
      } else if (forward.exhausted()) {
        list.move(forward.found, from, true);
        return true;
      } else if (!backward.expand(to, forward)) {
        return false;
      } else if (backward.exhausted()) {
        list.move(backward.found, to, false);
        return true;
      }
    }
  }

  /**
   * Finds the path back with the fewest assumed edges, by a 0-1 breadth-first search in which
   * forced edges cost nothing.
   */
  private void findCycle(int from, int to) {
    visit++;
    queue.clear();
    offer(to, 0, 0, false, from);
    for (int node = queue.dequeueInt(); node != from; node = queue.dequeueInt()) {
      for (int i = forward.forced.start(node); i < forward.forced.end(node); i++) {
        offer(forward.forced.item(i), costs[node], arcs[i], true, from);
      }
      for (int edge = forward.latest[node]; edge >= 0; edge = forward.earlier.getInt(edge)) {
        offer(forward.ends.getInt(edge), costs[node] + 1, ~edge, false, from);
      }
    }
    cycleLiterals.clear();
    cycle.clear();
    for (int node = from; node != to; ) {
      int step = steps[node];
      if (step >= 0) {
        cycle.add(graph.edge(step));
        node = graph.from(step);
      } else {
        cycleLiterals.add(literals.getInt(~step));
        node = backward.ends.getInt(~step);
        cycle.add(~node);
      }
    }
    cycle.add(~from);
    IntArrays.reverse(cycle.elements(), 0, cycle.size());
  }

  private void offer(int node, int cost, int step, boolean free, int limit) {
    edgesSeen++;
    if (!list.before(limit, node) && (forward.visits[node] != visit || cost < costs[node])) {
      forward.visits[node] = visit;
      costs[node] = cost;
      steps[node] = step;
      if (free) {
        queue.enqueueFirst(node);
      } else {
        queue.enqueue(node);
      }
    }
  }

  /** The edges in one direction, and a search along them. */
  private final class Side {
    final Groups forced;
    final boolean ascending;

    /** Assumed edges as linked lists: a node's latest, the one before each, and each far end. */
    final int[] latest;

    final IntArrayList earlier = new IntArrayList();
    final IntArrayList ends = new IntArrayList();
    final int[] visits;
    final IntArrayList found = new IntArrayList();
    int expanded;

    Side(Groups forced, boolean ascending) {
      this.forced = forced;
      this.ascending = ascending;
      latest = new int[forced.starts().length - 1];
      visits = new int[latest.length];
      Arrays.fill(latest, -1);
    }

    void push(int near, int far) {
      earlier.push(latest[near]);
      latest[near] = ends.size();
      ends.push(far);
    }

    void pop(int near) {
      latest[near] = earlier.popInt();
      ends.popInt();
    }

    void start(int node) {
      found.clear();
      found.add(node);
      visits[node] = visit;
      expanded = 0;
    }

    boolean exhausted() {
      return expanded == found.size();
    }

    /** Follows one node's edges, up to a limit. Returns false on meeting the other side. */
    boolean expand(int limit, Side other) {
      int node = found.getInt(expanded++);
      for (int i = forced.start(node); i < forced.end(node); i++) {
        if (!step(forced.item(i), limit, other)) {
          return false;
        }
      }
      for (int edge = latest[node]; edge >= 0; edge = earlier.getInt(edge)) {
        if (!step(ends.getInt(edge), limit, other)) {
          return false;
        }
      }
      return true;
    }

    private boolean step(int node, int limit, Side other) {
      edgesSeen++;
      if (other.visits[node] == visit) {
        return false;
      } else if (visits[node] != visit && list.before(node, limit) == ascending) {
        visits[node] = visit;
        found.add(node);
      }
      return true;
    }
  }
}
