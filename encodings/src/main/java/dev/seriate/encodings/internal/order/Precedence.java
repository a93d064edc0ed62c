package dev.seriate.encodings.internal.order;

import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Answers whether one transaction precedes another in an acyclic partial order, by searching. */
final class Precedence {
  private final int transactions;
  private final Groups successors;
  private final int[] ranks;
  private final int[] visits;
  private final IntArrayList stack = new IntArrayList();
  private int visit;

  Precedence(PartialOrder order, int[] topological) {
    transactions = order.transactionCount();
    successors = order.successors();
    ranks = new int[topological.length];
    visits = new int[order.nodeCount()];
    for (int i = 0; i < topological.length; i++) {
      ranks[topological[i]] = i;
    }
    for (int node = 0; node < visits.length; node++) {
      Arrays.sort(successors.items(), successors.start(node), successors.end(node));
    }
  }

  /** Returns whether one edge, or two through a junction, lead from a to b. */
  boolean adjacent(int a, int b) {
    boolean found = hasEdge(a, b);
    for (int i = successors.end(a) - 1;
        !found && i >= successors.start(a) && successors.item(i) >= transactions;
        i--) {
      found = hasEdge(successors.item(i), b);
    }
    return found;
  }

  private boolean hasEdge(int a, int b) {
    return Arrays.binarySearch(successors.items(), successors.start(a), successors.end(a), b) >= 0;
  }

  boolean before(int a, int b) {
    if (adjacent(a, b)) {
      return true;
    }
    visit++;
    stack.clear();
    stack.push(a);
    while (!stack.isEmpty()) {
      int node = stack.popInt();
      for (int i = successors.start(node); i < successors.end(node); i++) {
        int next = successors.item(i);
        if (next == b) {
          return true;
        } else if (ranks[next] < ranks[b] && visits[next] != visit) {
          visits[next] = visit;
          stack.push(next);
        }
      }
    }
    return false;
  }
}
