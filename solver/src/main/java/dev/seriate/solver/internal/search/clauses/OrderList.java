package dev.seriate.solver.internal.search.clauses;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * An order-maintenance list: it compares two nodes in constant time, by labels that have gaps
 * between them, and moves a few nodes cheaply.
 */
final class OrderList {
  private final int head;
  private final int tail;
  private final int[] next;
  private final int[] previous;

  /** Increasing along the list, with gaps. */
  private final long[] labels;

  OrderList(int[] order) {
    head = order.length;
    tail = head + 1;
    next = new int[tail + 1];
    previous = new int[tail + 1];
    labels = new long[tail + 1];
    int last = head;
    for (int node : order) {
      link(last, node);
      last = node;
    }
    link(last, tail);
    spreadAll();
  }

  private void link(int first, int second) {
    next[first] = second;
    previous[second] = first;
  }

  boolean before(int a, int b) {
    return labels[a] < labels[b];
  }

  /** Moves nodes, keeping their own order, to just after an anchor or just before it. */
  void move(IntArrayList nodes, int anchor, boolean after) {
    nodes.unstableSort((a, b) -> Long.compare(labels[a], labels[b]));
    for (int i = 0; i < nodes.size(); i++) {
      link(previous[nodes.getInt(i)], next[nodes.getInt(i)]);
    }
    int left = after ? anchor : previous[anchor];
    int right = next[left];
    int last = left;
    for (int i = 0; i < nodes.size(); i++) {
      link(last, nodes.getInt(i));
      last = nodes.getInt(i);
    }
    link(last, right);
    // Relabel a stretch that is sparse enough to last, as Dietz and Sleator do.
    long count = nodes.size() + 1L;
    for (; labels[right] - labels[left] <= count * count; count++) {
      if (right == tail) {
        spreadAll();
        return;
      }
      right = next[right];
    }
    spread(left, right, (labels[right] - labels[left]) / count);
  }

  private void spreadAll() {
    labels[tail] = Long.MAX_VALUE;
    spread(head, tail, Long.MAX_VALUE / tail);
  }

  private void spread(int left, int right, long gap) {
    for (int node = next[left]; node != right; node = next[node]) {
      labels[node] = labels[previous[node]] + gap;
    }
  }

  int[] toArray() {
    int[] order = new int[head];
    int count = 0;
    for (int node = next[head]; node != tail; node = next[node]) {
      order[count++] = node;
    }
    return order;
  }
}
