package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Finds a short cycle through each edge that goes against an order, and states it in the kernel's
 * rules.
 */
final class CycleFinder {
  /** The search for a path first goes at most this many ranks below the start of the path. */
  private static final int RANK_MARGIN = 100;

  /** The most cycles that are compared to find the simplest. */
  private static final int CYCLES_COMPARED = 48;

  /** No more cycles are compared once their searches have visited this many edges. */
  private static final int COMPARISON_STEPS = 300_000;

  /**
   * The cost of an edge that assumes a source. A cycle that assumes fewer rules out more choices.
   */
  private static final int ASSUMPTION_COST = 10_000;

  private final Constraints constraints;
  private final DependencyGraph graph;
  private final int transactions;
  private final int[] ranks;

  /** The backward edges, each with its span in ranks in the high half, the shortest first. */
  private final long[] backward;

  private final int[] visits;
  private final int[] costs;
  private final int[] onward;
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
  private int visit;
  private long steps;

  CycleFinder(Constraints constraints, DependencyGraph.Sorted sorted) {
    this.constraints = constraints;
    graph = constraints.graph;
    transactions = constraints.history.size();
    ranks = sorted.ranks();
    visits = new int[ranks.length];
    costs = new int[ranks.length];
    onward = new int[ranks.length];
    backward = new long[sorted.backward().size()];
    Arrays.setAll(backward, i -> span(sorted.backward().getInt(i)));
    Arrays.sort(backward);
  }

  private long span(int edge) {
    int span =
        graph.head(edge) != Fact.INITIAL
            ? ranks[graph.tail(edge)] - ranks[graph.head(edge)]
            : graph.kind(edge) == DependencyGraph.Kind.SEEN
                ? 0
                : ranks[reader(edge)] - ranks[graph.tail(edge)];
    return (long) span << 32 | edge;
  }

  /**
   * Returns at least one cycle, and at most so many. It stops once it has visited {@code effort}
   * edges.
   */
  List<Cycle> some(int most, long effort) {
    List<Cycle> found = new ArrayList<>();
    for (int i = 0; i < backward.length && (i == 0 || (i < most && steps < effort)); i++) {
      constraints.budget.check();
      found.add(through((int) backward[i]));
    }
    return found;
  }

  Cycle simplest() {
    Tuning tuning = constraints.budget.tuning();
    return Collections.min(
        some(tuning.of(CYCLES_COMPARED), tuning.of(COMPARISON_STEPS)),
        Comparator.comparingInt(Cycle::cost));
  }

  private Cycle through(int edge) {
    if (graph.head(edge) == Fact.INITIAL) {
      return new Cycle(List.of(seen(edge)));
    }
    IntArrayList cycle = path(graph.head(edge), graph.tail(edge), false);
    cycle.add(edge);
    // Start at a transaction where the kind of edge changes, so that no run is cut in two.
    int start = 0;
    for (int i = 0; i < cycle.size(); i++) {
      int before = cycle.getInt((i + cycle.size() - 1) % cycle.size());
      if (graph.tail(cycle.getInt(i)) < transactions) {
        start = i;
        if (graph.kind(before) != graph.kind(cycle.getInt(i))) {
          break;
        }
      }
    }
    Collections.rotate(cycle, -start);
    return new Cycle(links(cycle));
  }

  /** Turns a path between transactions into links. A run along the level or a list is one link. */
  private List<Cycle.Link> links(IntArrayList path) {
    List<Cycle.Link> links = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      int first = graph.tail(path.getInt(i));
      while (graph.head(path.getInt(i)) >= transactions) {
        i++;
      }
      int edge = path.getInt(i);
      Cycle.Link link = link(first, edge);
      while (!links.isEmpty()) {
        Cycle.Link previous = links.get(links.size() - 1);
        int start = previous.first();
        if (start == link.second()) {
          break;
        } else if (constraints.byLevel(start, link.second())) {
          link = byLevel(start, link.second());
        } else if (link.rule().kind() == Rule.Kind.LIST_ORDER
            && previous.rule().kind() == Rule.Kind.LIST_ORDER
            && link.rule().read() == previous.rule().read()) {
          link = link(start, edge);
        } else {
          break;
        }
        links.remove(links.size() - 1);
      }
      links.add(link);
    }
    return links;
  }

  /** Returns the link from a transaction to the head of the last edge of a run. */
  private Cycle.Link link(int first, int edge) {
    int second = graph.head(edge);
    int read = graph.read(edge);
    return switch (graph.kind(edge)) {
      case LEVEL, LIST_PREFIX -> byLevel(first, second);
      case SHOWS -> shows(read, first);
      case LIST_ORDER ->
          new Cycle.Link(
              first, second, Rule.on(Rule.Kind.LIST_ORDER, read, first, second), List.of());
      case SEEN, CAUSAL -> seen(edge);
    };
  }

  private Cycle.Link byLevel(int a, int b) {
    Rule.Kind kind = constraints.inSession(a, b) ? Rule.Kind.SESSION : Rule.Kind.TIME;
    return new Cycle.Link(a, b, Rule.of(kind, a, b), List.of());
  }

  private Cycle.Link shows(int read, int t) {
    Rule.Kind kind = constraints.index.isList(read) ? Rule.Kind.SHOWN : Rule.Kind.C_RULE;
    return new Cycle.Link(t, constraints.index.owner(read), Rule.on(kind, read, t), assumed(read));
  }

  private Cycle.Link seen(int edge) {
    int writer = graph.tail(edge);
    List<Cycle.Link> chain =
        graph.kind(edge) == DependencyGraph.Kind.CAUSAL
            ? links(path(writer, reader(edge), true))
            : List.of(
                graph.showing(edge) < 0
                    ? byLevel(writer, reader(edge))
                    : shows(graph.showing(edge), writer));
    IntArrayList reads = IntArrayList.of(graph.read(edge));
    IntArrayList members = IntArrayList.of(graph.head(edge), writer);
    List<Fact.From> assumed = new ArrayList<>(assumed(graph.read(edge)));
    for (Cycle.Link link : chain) {
      reads.addElements(reads.size(), link.rule().reads());
      members.add(link.second());
      assumed.addAll(link.assumed());
    }
    Rule rule = new Rule(Rule.Kind.SEEN, reads.toIntArray(), members.toIntArray());
    return new Cycle.Link(writer, graph.head(edge), rule, assumed);
  }

  private int reader(int edge) {
    return constraints.index.owner(graph.read(edge));
  }

  private boolean isChosen(int read) {
    return read >= 0 && constraints.index.sources()[read] == HistoryIndex.AMBIGUOUS;
  }

  private List<Fact.From> assumed(int read) {
    return isChosen(read)
        ? List.of(new Fact.From(read, constraints.sources[read], true))
        : List.of();
  }

  /** Returns the edges of a cheapest path, searching back from its end. */
  private IntArrayList path(int from, int to, boolean visibleOnly) {
    Graph into = graph.incoming();
    // A path stays near the ranks between its ends, unless other cycles put them out of order.
    int slack = constraints.budget.tuning().of(RANK_MARGIN);
    IntArrayList path = new IntArrayList();
    if (!search(into, from, to, visibleOnly, ranks[from] - slack)) {
      search(into, from, to, visibleOnly, 0);
    }
    for (int node = from; node != to; node = graph.head(onward[node])) {
      path.add(onward[node]);
    }
    return path;
  }

  private boolean search(Graph into, int from, int to, boolean visibleOnly, int floor) {
    visits[to] = ++visit;
    costs[to] = 0;
    queue.clear();
    queue.enqueue(to);
    while (!queue.isEmpty()) {
      long entry = queue.dequeueLong();
      int node = (int) entry;
      if (node == from) {
        return true;
      }
      for (int i = into.firstArc(node);
          entry >> 32 == costs[node] && i < into.firstArc(node + 1);
          i++) {
        int edge = into.edge(i);
        int tail = into.from(i);
        steps++;
        if (ranks[tail] >= floor && (!visibleOnly || graph.kind(edge).makesVisible())) {
          int cost = (int) Math.min(Integer.MAX_VALUE, (long) costs[node] + cost(edge));
          if (visits[tail] != visit || cost < costs[tail]) {
            visits[tail] = visit;
            costs[tail] = cost;
            onward[tail] = edge;
            queue.enqueue((long) cost << 32 | tail);
          }
        }
      }
    }
    return false;
  }

  private int cost(int edge) {
    return graph.kind(edge).cost
        + (isChosen(graph.read(edge)) ? ASSUMPTION_COST : 0)
        + (isChosen(graph.showing(edge)) ? ASSUMPTION_COST : 0);
  }
}
