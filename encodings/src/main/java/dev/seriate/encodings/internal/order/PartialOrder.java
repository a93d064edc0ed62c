package dev.seriate.encodings.internal.order;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * An order given by edges. Besides transactions it may have junctions, which order one group before
 * another in a linear number of edges. Its transitive closure is never built.
 */
public final class PartialOrder {
  private final int transactions;
  private final IntArrayList froms = new IntArrayList();
  private final IntArrayList tos = new IntArrayList();
  private int nodes;

  /** Starts with no edges over the transactions numbered below a count. */
  public PartialOrder(int transactions) {
    this.transactions = transactions;
    nodes = transactions;
  }

  public void add(int from, int to) {
    froms.add(from);
    tos.add(to);
  }

  public int addJunction() {
    return nodes++;
  }

  int transactionCount() {
    return transactions;
  }

  int nodeCount() {
    return nodes;
  }

  Groups successors() {
    return Groups.of(nodes, froms.elements(), tos.elements(), froms.size());
  }

  /** Returns a copy that also holds a level's own order among some transactions. */
  PartialOrder with(Recording history, Level level, int[] members) {
    if (level == Level.SERIALIZABLE) {
      return this;
    }
    PartialOrder more = new PartialOrder(transactions);
    more.nodes = nodes;
    more.froms.addAll(froms);
    more.tos.addAll(tos);
    Int2IntOpenHashMap lastInSession = new Int2IntOpenHashMap();
    for (int t : members) {
      if (lastInSession.containsKey(history.session(t))) {
        more.add(lastInSession.get(history.session(t)), t);
      }
      if (history.session(t) >= 0 && history.status(t) == Status.COMMITTED) {
        lastInSession.put(history.session(t), t);
      }
    }
    if (level == Level.STRICT) {
      more.addTimes(history, members);
    }
    return more;
  }

  private void addTimes(Recording history, int[] members) {
    long[] ends = Arrays.stream(members).mapToLong(history::end).sorted().distinct().toArray();
    int first = nodes;
    nodes += ends.length;
    for (int i = 1; i < ends.length; i++) {
      add(first + i - 1, first + i);
    }
    for (int t : members) {
      if (history.status(t) == Status.COMMITTED) {
        add(t, first + Arrays.binarySearch(ends, history.end(t)));
      }
      int at = Arrays.binarySearch(ends, history.start(t));
      int earlier = (at < 0 ? -at - 1 : at) - 1;
      if (earlier >= 0) {
        add(first + earlier, t);
      }
    }
  }

  /** Returns the nodes in a topological order, without those on or after a cycle. */
  int[] sort() {
    Groups successors = successors();
    int[] waiting = new int[nodes];
    for (int i = 0; i < tos.size(); i++) {
      waiting[tos.getInt(i)]++;
    }
    // The least ready node first: that keeps close to the recorded order, and junctions early.
    IntHeapPriorityQueue ready = new IntHeapPriorityQueue();
    for (int node = 0; node < nodes; node++) {
      if (waiting[node] == 0) {
        ready.enqueue(node < transactions ? node : ~node);
      }
    }
    IntArrayList order = new IntArrayList(nodes);
    while (!ready.isEmpty()) {
      int node = ready.firstInt() < 0 ? ~ready.dequeueInt() : ready.dequeueInt();
      order.add(node);
      for (int i = successors.start(node); i < successors.end(node); i++) {
        int next = successors.item(i);
        if (--waiting[next] == 0) {
          ready.enqueue(next < transactions ? next : ~next);
        }
      }
    }
    return order.toIntArray();
  }

  /** Returns the transactions on one cycle, in order; none if the edges are acyclic. */
  public int[] cycle() {
    BitSet sorted = new BitSet();
    Arrays.stream(sort()).forEach(sorted::set);
    int node = sorted.nextClearBit(0);
    if (node >= nodes) {
      return new int[0];
    }
    int[] predecessor = new int[nodes];
    for (int i = 0; i < froms.size(); i++) {
      if (!sorted.get(froms.getInt(i))) {
        predecessor[tos.getInt(i)] = froms.getInt(i);
      }
    }
    IntArrayList walk = new IntArrayList();
    for (BitSet met = new BitSet(); !met.get(node); node = predecessor[node]) {
      met.set(node);
      walk.add(node);
    }
    return IntArrays.reverse(
        walk.subList(walk.indexOf(node), walk.size())
            .intStream()
            .filter(member -> member < transactions)
            .toArray());
  }
}
