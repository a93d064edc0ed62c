package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the paths of a forced order that take the least evidence to justify. */
public final class Paths {
  private final ForcedOrder forced;
  private final Budget budget;
  private final Groups outgoing;
  private @Nullable Groups incoming;

  /** A state is twice a node, plus one while the path has yet to pass a required node. */
  private final int[] visits;

  private final int[] costs;
  private final int[] viaEdge;
  private final int[] viaState;
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
  private int visit;
  private long steps;
  private boolean forward;

  /**
   * What to search for.
   *
   * @param forward whether to follow the edges or go against them
   * @param premises how many of the oldest edges may be used
   * @param allowed the nodes that a path may visit
   * @param required if given, a path must pass one of these strictly between its ends
   */
  record Query(
      boolean forward, int premises, IntPredicate allowed, @Nullable IntPredicate required) {}

  public Paths(ForcedOrder forced, Budget budget) {
    this.forced = forced;
    this.budget = budget;
    outgoing = forced.outgoing();
    visits = new int[2 * forced.nodeCount()];
    costs = new int[visits.length];
    viaEdge = new int[visits.length];
    viaState = new int[visits.length];
  }

  /** Returns how many edges all searches have looked at. */
  public long steps() {
    return steps;
  }

  /** Visits nodes by increasing cost until {@code done} accepts one, which it returns. */
  int search(int start, Query query, IntPredicate done) {
    budget.check();
    Groups arcs = query.forward() ? outgoing : incoming();
    IntPredicate required = query.required();
    forward = query.forward();
    visit++;
    queue.clear();
    reach(2 * start + (required == null ? 0 : 1), 0, -1, -1);
    while (!queue.isEmpty()) {
      long entry = queue.dequeueLong();
      int state = (int) entry;
      int node = state >> 1;
      if (entry >> 32 != costs[state]) {
        continue;
      } else if ((state & 1) == 0 && done.test(node)) {
        return node;
      }
      int owing = required != null && node != start && required.test(node) ? 0 : state & 1;
      for (int i = arcs.start(node); i < arcs.end(node) && arcs.item(i) < query.premises(); i++) {
        int edge = arcs.item(i);
        int next = query.forward() ? forced.to(edge) : forced.from(edge);
        steps++;
        if (query.allowed().test(next)) {
          reach(2 * next + owing, costs[state] + cost(edge), edge, state);
        }
      }
    }
    throw new IllegalStateException("a derived ordering has no path to justify it");
  }

  private Groups incoming() {
    if (incoming == null) {
      incoming = forced.incoming();
    }
    return incoming;
  }

  /** A run of session or time edges is free, since only its ends stand in a core. */
  private int cost(int edge) {
    int read = forced.read(edge);
    return read < 0
        ? 0
        : (forced.reason(edge) == ForcedOrder.Reason.SOURCE ? 1 : 3)
            + (forced.narrowedAt(read) > 0 ? 12 : 0);
  }

  private void reach(int state, int cost, int edge, int previous) {
    if (visits[state] != visit || cost < costs[state]) {
      visits[state] = visit;
      costs[state] = cost;
      viaEdge[state] = edge;
      viaState[state] = previous;
      queue.enqueue((long) cost << 32 | state);
    }
  }

  /** Returns the edges, in their own direction, between the latest search's start and a node. */
  IntArrayList pathTo(int node) {
    IntArrayList path = new IntArrayList();
    for (int state = 2 * node; viaState[state] >= 0; state = viaState[state]) {
      path.add(viaEdge[state]);
    }
    IntArrays.reverse(path.elements(), 0, forward ? path.size() : 0);
    return path;
  }

  /** Returns a path that uses only so many of the oldest edges. */
  public IntList between(int from, int to, int premises) {
    search(
        from,
        new Query(true, premises, node -> forced.rank(node) <= forced.rank(to), null),
        node -> node == to);
    return pathTo(to);
  }
}
