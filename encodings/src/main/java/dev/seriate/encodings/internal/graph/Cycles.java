package dev.seriate.encodings.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Some cycles of a forced order, the likely small ones first. */
public final class Cycles {
  private final ForcedOrder forced;
  private final Paths paths;
  private final int[] components;

  /** Every cycle has an edge that goes against the ranks; the short ones close small cycles. */
  private final long[] backward;

  public Cycles(ForcedOrder forced, Graph graph, Paths paths) {
    this.forced = forced;
    this.paths = paths;
    components = components(graph);
    LongArrayList found = new LongArrayList();
    for (int arc = 0; arc < graph.firstArc(graph.nodeCount()); arc++) {
      int edge = graph.edge(arc);
      int span = forced.rank(forced.from(edge)) - forced.rank(forced.to(edge));
      if (span >= 0 && components[forced.from(edge)] == components[forced.to(edge)]) {
        found.add((long) span << 32 | edge);
      }
    }
    backward = found.toLongArray();
    Arrays.sort(backward);
  }

  public int count() {
    return backward.length;
  }

  /** Returns the edges of a cycle, in order. */
  public IntList get(int index) {
    int edge = (int) backward[index];
    int from = forced.from(edge);
    paths.search(
        forced.to(edge),
        new Paths.Query(
            true, forced.edgeCount(), node -> components[node] == components[from], null),
        node -> node == from);
    IntList cycle = paths.pathTo(from);
    cycle.add(edge);
    return cycle;
  }

  /** Labels each node with its strongly connected component, by Tarjan's method. */
  public static int[] components(Graph graph) {
    int nodes = graph.nodeCount();
    int[] component = new int[nodes];
    int[] index = new int[nodes];
    int[] low = new int[nodes];
    int[] nextArc = new int[nodes];
    IntArrayList calls = new IntArrayList();
    IntArrayList open = new IntArrayList();
    int count = 0;
    for (int root = 0; root < nodes; root++) {
      if (index[root] == 0) {
        calls.push(root);
      }
      while (!calls.isEmpty()) {
        int node = calls.topInt();
        if (index[node] == 0) {
          index[node] = ++count;
          low[node] = count;
          nextArc[node] = graph.firstArc(node);
          open.push(node);
        }
        if (nextArc[node] < graph.firstArc(node + 1)) {
          int next = graph.from(nextArc[node]);
          if (index[next] == 0) {
            calls.push(next);
          } else {
            low[node] = component[next] == 0 ? Math.min(low[node], low[next]) : low[node];
            nextArc[node]++;
          }
          continue;
        }
        calls.popInt();
        while (low[node] == index[node] && component[node] == 0) {
          component[open.popInt()] = index[node];
        }
      }
    }
    return component;
  }
}
