package dev.seriate.encodings.internal.graph;

import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A directed graph, such as some edges of a forced order, with its edges listed by the node that
 * they enter.
 */
public final class Graph {
  private final int nodes;
  private final int[] starts;
  private final int[] edges;
  private final int[] froms;

  public Graph(ForcedOrder forced, IntArrayList chosen) {
    nodes = forced.nodeCount();
    int[] ids = chosen.elements();
    int[] tos = new int[chosen.size()];
    for (int i = 0; i < tos.length; i++) {
      tos[i] = forced.to(ids[i]);
    }
    Groups incoming = Groups.of(nodes, tos, ids, tos.length);
    starts = incoming.starts();
    edges = incoming.items();
    froms = tos;
    for (int i = 0; i < froms.length; i++) {
      froms[i] = forced.from(edges[i]);
    }
  }

  /** Takes the two ends of each edge. An edge that enters a negative node is left out. */
  public Graph(int nodes, IntArrayList tails, IntArrayList heads) {
    this.nodes = nodes;
    Groups incoming = Groups.ofIndexes(nodes, heads.elements(), heads.size());
    starts = incoming.starts();
    edges = incoming.items();
    froms = new int[edges.length];
    for (int i = 0; i < froms.length; i++) {
      froms[i] = tails.getInt(edges[i]);
    }
  }

  private Graph(Groups predecessors) {
    nodes = predecessors.starts().length - 1;
    starts = predecessors.starts();
    froms = predecessors.items();
    edges = new int[0];
  }

  /**
   * Returns an acyclic graph with the same antichains, in which each cycle's nodes form a chain.
   * Its arcs stand for no edges.
   */
  public Graph unrolled() {
    int[] components = Cycles.components(this);
    Groups members = Groups.ofIndexes(nodes + 1, components, nodes);
    IntArrayList sources = new IntArrayList();
    IntArrayList targets = new IntArrayList();
    for (int i = 0; i < nodes; i++) {
      int node = members.item(i);
      int first = members.start(components[node]);
      if (i > first) {
        sources.add(members.item(i - 1));
        targets.add(node);
      }
      for (int arc = starts[node]; arc < starts[node + 1]; arc++) {
        if (components[froms[arc]] != components[node]) {
          sources.add(members.item(members.end(components[froms[arc]]) - 1));
          targets.add(members.item(first));
        }
      }
    }
    return new Graph(Groups.of(nodes, targets.elements(), sources.elements(), targets.size()));
  }

  /** Returns all the edges of a forced order. */
  public static Graph of(ForcedOrder forced) {
    return new Graph(forced, IntArrayList.wrap(identity(forced.edgeCount())));
  }

  public static int[] identity(int size) {
    int[] values = new int[size];
    for (int i = 0; i < size; i++) {
      values[i] = i;
    }
    return values;
  }

  /** Returns each node's place in an order. */
  public static int[] ranks(int[] order) {
    int[] ranks = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      ranks[order[i]] = i;
    }
    return ranks;
  }

  public int nodeCount() {
    return nodes;
  }

  /**
   * The arcs into a node are those from {@code firstArc(node)} up to {@code firstArc(node + 1)}.
   */
  public int firstArc(int node) {
    return starts[node];
  }

  public int from(int arc) {
    return froms[arc];
  }

  /** Returns the number that an arc's edge had when the graph was built. */
  public int edge(int arc) {
    return edges[arc];
  }

  /** Returns the arcs that leave each node. */
  public Groups outgoing() {
    return Groups.ofIndexes(nodes, froms, froms.length);
  }

  /** Returns the node that each arc enters. */
  public int[] targets() {
    int[] targets = new int[froms.length];
    for (int node = 0; node < nodes; node++) {
      Arrays.fill(targets, starts[node], starts[node + 1], node);
    }
    return targets;
  }

  /**
   * Sorts the nodes topologically: in the preferred order, but pulling forward whatever must
   * precede the next one. Nodes left out of the preference come when needed.
   *
   * @return the order, or null if the edges form a cycle
   */
  public int @Nullable [] sort(int[] preferred) {
    return sort(preferred, null);
  }

  /** Sorts likewise, but given a list, adds to it each edge that closes a cycle and goes on. */
  public int @Nullable [] sort(int[] preferred, @Nullable IntList backward) {
    int[] order = new int[nodes];
    int[] stack = new int[nodes];
    int[] nextArc = Arrays.copyOf(starts, nodes);
    byte[] state = new byte[nodes]; // 0 unseen, 1 on the stack, 2 placed
    int placed = 0;
    for (int i = 0; i < preferred.length + nodes && placed < nodes; i++) {
      int root = i < preferred.length ? preferred[i] : i - preferred.length;
      int depth = state[root] == 0 ? 1 : 0;
      stack[0] = root;
      while (depth > 0) {
        int node = stack[depth - 1];
        state[node] = 1;
        int arc = nextArc[node];
        while (arc < starts[node + 1] && state[froms[arc]] == 2) {
          arc++;
        }
        nextArc[node] = arc;
        if (arc == starts[node + 1]) {
          state[node] = 2;
          order[placed++] = node;
          depth--;
        } else if (state[froms[arc]] == 0) {
          stack[depth++] = froms[arc];
        } else if (backward == null) {
          return null;
        } else {
          backward.add(edges[nextArc[node]++]);
        }
      }
    }
    return order;
  }

  /**
   * Returns the topological order that puts each node where the longest path before it and the
   * longest path after it balance: an estimate of when it ran, for histories that do not say.
   */
  public int[] balance(int[] topological) {
    int[] depth = new int[nodes];
    int[] height = new int[nodes];
    for (int node : topological) {
      for (int arc = starts[node]; arc < starts[node + 1]; arc++) {
        depth[node] = Math.max(depth[node], depth[froms[arc]] + 1);
      }
    }
    int[] buckets = new int[nodes];
    for (int i = nodes - 1; i >= 0; i--) {
      int node = topological[i];
      for (int arc = starts[node]; arc < starts[node + 1]; arc++) {
        height[froms[arc]] = Math.max(height[froms[arc]], height[node] + 1);
      }
      buckets[i] = (int) ((2L * depth[node] + 1) * nodes / (2L * (depth[node] + height[node] + 1)));
    }
    // The share grows along every edge, and the stable sort keeps ties topological.
    return Groups.of(nodes, buckets, topological, nodes).items();
  }

  /**
   * Returns the edges that every path from one node to another passes, given a topological order.
   */
  public IntList bridges(int[] topological, int from, int to) {
    boolean[] reached = new boolean[nodes];
    reached[from] = true;
    for (int node : topological) {
      for (int arc = starts[node]; arc < starts[node + 1]; arc++) {
        reached[node] |= reached[froms[arc]];
      }
    }
    // Going back from the end, an arc is a bridge while no other is under way.
    int[] leaving = new int[nodes];
    int underWay = 0;
    IntArrayList bridges = new IntArrayList();
    for (int i = nodes - 1; i >= 0; i--) {
      int node = topological[i];
      underWay -= leaving[node];
      int last = -1;
      for (int arc = starts[node];
          (node == to || leaving[node] > 0) && arc < starts[node + 1];
          arc++) {
        if (reached[froms[arc]]) {
          leaving[froms[arc]]++;
          underWay++;
          last = arc;
        }
      }
      if (underWay == 1 && last >= 0) {
        bridges.add(edges[last]);
      }
    }
    return bridges;
  }
}
