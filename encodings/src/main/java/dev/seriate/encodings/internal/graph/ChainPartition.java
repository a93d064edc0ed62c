package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A partition of an acyclic graph's transitive closure into chains. By Dilworth's theorem the least
 * number of chains is the width. It comes from a maximum matching of each node to a descendant; the
 * search for augmenting paths walks the edges, so the closure is never built.
 */
public final class ChainPartition {
  private final int members;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] next;
  private final int[] previous;
  private int count;

  /** Starts with a chain for each node below {@code members}; the others only carry paths. */
  public ChainPartition(Graph graph, int members) {
    this.members = members;
    outgoing = graph.outgoing();
    targets = graph.targets();
    next = new int[members];
    previous = new int[members];
    Arrays.fill(next, -1);
    Arrays.fill(previous, -1);
    count = members;
  }

  /** Returns a minimum partition. */
  public static ChainPartition of(Graph graph, int members, Budget budget) {
    ChainPartition partition = new ChainPartition(graph, members);
    while (partition.improve()) {
      budget.report("finding chains, " + partition.count + " so far");
    }
    return partition;
  }

  /** Joins chains, in one pass over the edges. Returns false if the partition is a minimum. */
  public boolean improve() {
    int nodes = outgoing.starts().length - 1;
    // For each node reached, the member that would take it as its next, and that search's root.
    int[] suitor = new int[nodes];
    int[] root = new int[members];
    boolean[] spent = new boolean[members];
    Arrays.fill(suitor, -1);
    IntArrayList queue = new IntArrayList();
    for (int member = 0; member < members; member++) {
      if (next[member] < 0) {
        root[member] = member;
        queue.add(member);
        queue.add(member);
      }
    }
    int before = count;
    for (int head = 0; head < queue.size(); head += 2) {
      int node = queue.getInt(head);
      int member = queue.getInt(head + 1);
      for (int i = outgoing.start(node); i < outgoing.end(node) && !spent[root[member]]; i++) {
        int target = targets[outgoing.item(i)];
        if (suitor[target] >= 0) {
          continue;
        }
        suitor[target] = member;
        if (target < members && previous[target] < 0) {
          spent[root[member]] = true;
          augment(target, suitor);
          continue;
        }
        queue.add(target);
        queue.add(member);
        if (target < members) {
          root[previous[target]] = root[member];
          queue.add(previous[target]);
          queue.add(previous[target]);
        }
      }
    }
    return count < before;
  }

  private void augment(int free, int[] suitor) {
    count--;
    for (int target = free; target >= 0; ) {
      int member = suitor[target];
      int released = next[member];
      next[member] = target;
      previous[target] = member;
      target = released;
    }
  }

  public int count() {
    return count;
  }

  /** Returns the chains, each from its first node to its last. */
  public List<int[]> chains() {
    List<int[]> chains = new ArrayList<>();
    for (int first = 0; first < members; first++) {
      if (previous[first] < 0) {
        chains.add(IntStream.iterate(first, node -> node >= 0, node -> next[node]).toArray());
      }
    }
    return chains;
  }
}
