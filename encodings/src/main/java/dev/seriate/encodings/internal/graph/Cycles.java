package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Finds the cycles of a forced order, and among them one that takes little evidence. */
public final class Cycles {

  private Cycles() {}

  /** Returns a conflict for a graph that has a cycle. */
  public static Conflict conflict(ForcedOrder forced, Graph graph, Budget budget) {
    int[] components = components(graph);
    // Every cycle has an edge that goes against the ranks; the short ones close small cycles.
    LongArrayList backward = new LongArrayList();
    for (int arc = 0; arc < graph.firstArc(graph.nodeCount()); arc++) {
      int edge = graph.edge(arc);
      int span = forced.rank(forced.from(edge)) - forced.rank(forced.to(edge));
      if (span >= 0 && components[forced.from(edge)] == components[forced.to(edge)]) {
        backward.add((long) span << 32 | edge);
      }
    }
    long[] candidates = backward.toLongArray();
    Arrays.sort(candidates);
    Paths paths = new Paths(forced, budget);
    Conflict best = through((int) candidates[0], forced, components, paths);
    for (int i = 1;
        i < Math.min(candidates.length, budget.tuning().cores().cyclesTried())
            && paths.steps() < budget.tuning().cores().cycleSteps()
            && size(best, forced) > 4;
        i++) {
      Conflict other = through((int) candidates[i], forced, components, paths);
      best = size(other, forced) < size(best, forced) ? other : best;
    }
    return best;
  }

  private static long size(Conflict conflict, ForcedOrder forced) {
    long size = conflict.nodes().length;
    for (int read : conflict.reads()) {
      size += forced.form().serverCount(read);
    }
    return size;
  }

  private static Conflict through(int edge, ForcedOrder forced, int[] components, Paths paths) {
    int from = forced.from(edge);
    Paths.Query query =
        new Paths.Query(
            true, forced.edgeCount(), node -> components[node] == components[from], null);
    paths.search(forced.to(edge), query, node -> node == from);
    Evidence evidence = new Evidence(forced, paths);
    evidence.addEdge(edge);
    evidence.addPath(paths.pathTo(from));
    return evidence.conflict();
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
