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

/** Traces the arcs that an order cannot follow to short cycles, in the kernel's rules. */
final class Circles {
  /** Beyond so many transactions it pays to look for another violation. */
  private static final int SMALL_CORE = 100;

  /** And how many cycles. */
  private static final int CYCLES_TRIED = 48;

  /** And how many edges all their searches may visit. */
  private static final int CYCLE_STEPS = 300_000;

  /** What it costs to suppose a source: a cycle that needs fewer rules out more. */
  private static final int SUPPOSING = 10_000;

  private final Demands demands;
  private final Arcs arcs;
  private final int transactions;
  private final int[] ranks;

  /** The backward arcs, each under its span, the short ones first. */
  private final long[] backward;

  private final int[] visits;
  private final int[] costs;
  private final int[] onward;
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
  private int visit;
  private long steps;

  Circles(Demands demands, Arcs.Sorted sorted) {
    this.demands = demands;
    arcs = demands.arcs;
    transactions = demands.history.size();
    ranks = sorted.ranks();
    visits = new int[ranks.length];
    costs = new int[ranks.length];
    onward = new int[ranks.length];
    backward = new long[sorted.backward().size()];
    Arrays.setAll(backward, i -> span(sorted.backward().getInt(i)));
    Arrays.sort(backward);
  }

  private long span(int arc) {
    int span =
        arcs.head(arc) != Fact.INITIAL
            ? ranks[arcs.tail(arc)] - ranks[arcs.head(arc)]
            : arcs.kind(arc) == Arcs.Kind.SEEN ? 0 : ranks[reader(arc)] - ranks[arcs.tail(arc)];
    return (long) span << 32 | arc;
  }

  /** Returns at least one, and more until there are so many or they took so many steps. */
  List<Circle> some(int most, long effort) {
    List<Circle> found = new ArrayList<>();
    for (int i = 0; i < backward.length && (i == 0 || (i < most && steps < effort)); i++) {
      demands.budget.check();
      found.add(through((int) backward[i]));
    }
    return found;
  }

  Circle plainest() {
    Tuning tuning = demands.budget.tuning();
    return Collections.min(
        some(tuning.of(CYCLES_TRIED), tuning.of(CYCLE_STEPS)),
        Comparator.comparingInt(Circle::cost));
  }

  private Circle through(int arc) {
    if (arcs.head(arc) == Fact.INITIAL) {
      return new Circle(List.of(seen(arc)));
    }
    IntArrayList cycle = path(arcs.head(arc), arcs.tail(arc), false);
    cycle.add(arc);
    // Start where no run is under way. The level and the relays alone form no cycle but by times.
    int start = 0;
    for (int i = 0; i < cycle.size(); i++) {
      int before = cycle.getInt((i + cycle.size() - 1) % cycle.size());
      if (arcs.tail(cycle.getInt(i)) < transactions) {
        start = i;
        if (arcs.kind(before) != arcs.kind(cycle.getInt(i))) {
          break;
        }
      }
    }
    Collections.rotate(cycle, -start);
    return new Circle(links(cycle));
  }

  /** Tells a path between transactions. A run along the level or a list is one link. */
  private List<Circle.Link> links(IntArrayList path) {
    List<Circle.Link> links = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      int first = arcs.tail(path.getInt(i));
      while (arcs.head(path.getInt(i)) >= transactions) {
        i++;
      }
      int arc = path.getInt(i);
      Circle.Link link = link(first, arc);
      while (!links.isEmpty()) {
        Circle.Link previous = links.get(links.size() - 1);
        int start = previous.first();
        if (start == link.second()) {
          break;
        } else if (demands.byLevel(start, link.second())) {
          link = byLevel(start, link.second());
        } else if (link.rule().kind() == Rule.Kind.LIST_ORDER
            && previous.rule().kind() == Rule.Kind.LIST_ORDER
            && link.rule().read() == previous.rule().read()) {
          link = link(start, arc);
        } else {
          break;
        }
        links.remove(links.size() - 1);
      }
      links.add(link);
    }
    return links;
  }

  /** Returns the link from a transaction to the head of the last arc of a run. */
  private Circle.Link link(int first, int arc) {
    int second = arcs.head(arc);
    int read = arcs.read(arc);
    return switch (arcs.kind(arc)) {
      case LEVEL, RELAY -> byLevel(first, second);
      case SHOWS -> shows(read, first);
      case LIST_ORDER ->
          new Circle.Link(
              first, second, Rule.on(Rule.Kind.LIST_ORDER, read, first, second), List.of());
      case SEEN, CAUSED -> seen(arc);
    };
  }

  private Circle.Link byLevel(int a, int b) {
    Rule.Kind kind = demands.inSession(a, b) ? Rule.Kind.SESSION : Rule.Kind.TIME;
    return new Circle.Link(a, b, Rule.of(kind, a, b), List.of());
  }

  private Circle.Link shows(int read, int t) {
    Rule.Kind kind = demands.index.isList(read) ? Rule.Kind.SHOWN : Rule.Kind.C_RULE;
    return new Circle.Link(t, demands.index.owner(read), Rule.on(kind, read, t), supposed(read));
  }

  private Circle.Link seen(int arc) {
    int writer = arcs.tail(arc);
    List<Circle.Link> chain =
        arcs.kind(arc) == Arcs.Kind.CAUSED
            ? links(path(writer, reader(arc), true))
            : List.of(
                arcs.showing(arc) < 0
                    ? byLevel(writer, reader(arc))
                    : shows(arcs.showing(arc), writer));
    IntArrayList reads = IntArrayList.of(arcs.read(arc));
    IntArrayList members = IntArrayList.of(arcs.head(arc), writer);
    List<Fact.From> supposed = new ArrayList<>(supposed(arcs.read(arc)));
    for (Circle.Link link : chain) {
      reads.addElements(reads.size(), link.rule().reads());
      members.add(link.second());
      supposed.addAll(link.supposed());
    }
    Rule rule = new Rule(Rule.Kind.SEEN, reads.toIntArray(), members.toIntArray());
    return new Circle.Link(writer, arcs.head(arc), rule, supposed);
  }

  private int reader(int arc) {
    return demands.index.owner(arcs.read(arc));
  }

  private boolean isChosen(int read) {
    return read >= 0 && demands.index.sources()[read] == HistoryIndex.AMBIGUOUS;
  }

  private List<Fact.From> supposed(int read) {
    return isChosen(read) ? List.of(new Fact.From(read, demands.sources[read], true)) : List.of();
  }

  /** Returns the arcs of a cheapest path, searching back from its end. */
  private IntArrayList path(int from, int to, boolean bySight) {
    Graph into = arcs.incoming();
    // A path stays near the ranks between its ends, unless other cycles put them out of order.
    int slack = demands.budget.tuning().of(SMALL_CORE);
    IntArrayList path = new IntArrayList();
    if (!search(into, from, to, bySight, ranks[from] - slack)) {
      search(into, from, to, bySight, 0);
    }
    for (int node = from; node != to; node = arcs.head(onward[node])) {
      path.add(onward[node]);
    }
    return path;
  }

  private boolean search(Graph into, int from, int to, boolean bySight, int floor) {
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
        int arc = into.edge(i);
        int tail = into.from(i);
        steps++;
        if (ranks[tail] >= floor && (!bySight || arcs.kind(arc).isSight())) {
          int cost = (int) Math.min(Integer.MAX_VALUE, (long) costs[node] + cost(arc));
          if (visits[tail] != visit || cost < costs[tail]) {
            visits[tail] = visit;
            costs[tail] = cost;
            onward[tail] = arc;
            queue.enqueue((long) cost << 32 | tail);
          }
        }
      }
    }
    return false;
  }

  private int cost(int arc) {
    return arcs.kind(arc).cost
        + (isChosen(arcs.read(arc)) ? SUPPOSING : 0)
        + (isChosen(arcs.showing(arc)) ? SUPPOSING : 0);
  }
}
