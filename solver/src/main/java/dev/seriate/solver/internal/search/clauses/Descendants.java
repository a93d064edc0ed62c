package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reachability in a sparse forced order: each node's descendants are found by a breadth-first
 * search when first asked for, and then kept.
 */
final class Descendants {
  private final Graph graph;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] @Nullable [] following;

  /** By node: the latest search that met it, and by which arc. */
  private final int[] met;

  private final int[] arcs;
  private final IntArrayList found = new IntArrayList();
  private int search;
  private long steps;

  Descendants(Graph graph) {
    this.graph = graph;
    outgoing = graph.outgoing();
    targets = graph.targets();
    following = new int[graph.nodeCount()][];
    met = new int[graph.nodeCount()];
    arcs = new int[graph.nodeCount()];
  }

  /** Returns a node and all that follow it, ascending. */
  int[] from(int node) {
    int[] known = following[node];
    if (known == null) {
      explore(node, -1);
      known = found.toIntArray();
      Arrays.sort(known);
      following[node] = known;
    }
    return known;
  }

  boolean leads(int from, int to) {
    steps++;
    return Arrays.binarySearch(from(from), to) >= 0;
  }

  /** Returns the edges of a shortest path, which must exist. */
  int[] path(int from, int to) {
    explore(from, to);
    IntArrayList path = new IntArrayList();
    for (int node = to; node != from; node = graph.from(arcs[node])) {
      path.add(graph.edge(arcs[node]));
    }
    return IntArrays.reverse(path.toIntArray());
  }

  long steps() {
    return steps;
  }

  private void explore(int from, int goal) {
    met[from] = ++search;
    found.clear();
    found.add(from);
    for (int i = 0; i < found.size() && (goal < 0 || met[goal] != search); i++) {
      int node = found.getInt(i);
      steps += 1 + outgoing.size(node);
      for (int j = outgoing.start(node); j < outgoing.end(node); j++) {
        int arc = outgoing.item(j);
        if (met[targets[arc]] != search) {
          met[targets[arc]] = search;
          arcs[targets[arc]] = arc;
          found.add(targets[arc]);
        }
      }
    }
  }
}
