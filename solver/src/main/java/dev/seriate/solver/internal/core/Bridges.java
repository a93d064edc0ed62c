package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.ForcedOrder.Reason;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds many operations that a violation needs, from one order that misses a single read.
 *
 * <p>Take the dependency graph of that order's versions. Only the missed read has an edge against
 * the order, so every cycle passes it. Without any other edge that they all pass, the graph is
 * acyclic too. That settles a cycle of any length at once, where deletion would be quadratic.
 */
final class Bridges {
  private final NormalForm form;
  private final ForcedOrder graph;
  private final int[] ranks;

  /** The writers of each key, in the order. */
  private final Groups versions;

  private Bridges(NormalForm form, Level level, int[] order) {
    this.form = form;
    graph = ForcedOrder.of(form, level);
    ranks = new int[form.size()];
    // An unknown transaction that the order leaves out stands last.
    Arrays.setAll(ranks, node -> order.length + node);
    for (int i = 0; i < order.length; i++) {
      if (form.node(order[i]) >= 0) {
        ranks[form.node(order[i])] = i;
      }
    }
    versions = new Groups(form.writersOfKey().starts(), form.writersOfKey().items().clone());
    for (int key = 0; key < form.keyCount(); key++) {
      IntArrays.quickSort(
          versions.items(),
          versions.start(key),
          versions.end(key),
          (a, b) -> Integer.compare(ranks[a], ranks[b]));
      for (int i = versions.start(key) + 1; i < versions.end(key); i++) {
        graph.add(versions.item(i - 1), versions.item(i), Reason.OVERWRITTEN, -1);
      }
    }
  }

  /** Returns operations without each of which a history is serializable; perhaps none. */
  static BitSet needed(NormalForm form, Level level, int[] order) {
    return form.defects().isEmpty() ? new Bridges(form, level, order).find() : new BitSet();
  }

  private BitSet find() {
    for (int read = 0; read < form.readCount(); read++) {
      addEdges(read);
    }
    IntArrayList along = new IntArrayList();
    IntArrayList against = new IntArrayList();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      (graph.read(edge) >= 0 && ranks[graph.from(edge)] > ranks[graph.to(edge)] ? against : along)
          .add(edge);
    }
    Graph acyclic = new Graph(graph, along);
    int[] order = against.size() == 1 ? acyclic.sort(new int[0]) : null;
    BitSet needed = new BitSet();
    if (order != null) {
      acyclic
          .bridges(order, graph.to(against.getInt(0)), graph.from(against.getInt(0)))
          .forEach(edge -> blame(edge, needed));
    }
    return needed;
  }

  /**
   * Gives a read the writer that it would see if that can serve it, and else the nearest that can.
   */
  private void addEdges(int read) {
    int reader = form.reader(read);
    int key = form.readKey(read);
    int seen = after(key, ranks[reader] - 1) - 1;
    int source = seen < versions.start(key) ? NormalForm.INITIAL : versions.item(seen);
    int[] candidates = graph.candidates(read);
    if (Arrays.binarySearch(candidates, source) < 0) {
      source =
          Arrays.stream(candidates)
              .boxed()
              .min(Comparator.comparingInt(node -> Math.abs(rank(node) - ranks[reader])))
              .orElseThrow();
    }
    if (candidates.length > 1 && source >= 0) {
      graph.add(source, reader, Reason.SOURCE, read);
    }
    int next = after(key, rank(source));
    if (next < versions.end(key) && versions.item(next) != reader) {
      graph.add(reader, versions.item(next), Reason.OVERWRITER, read);
    }
  }

  private int rank(int node) {
    return node == NormalForm.INITIAL ? -1 : ranks[node];
  }

  /** Returns where the first writer of a key after a rank stands. */
  private int after(int key, int rank) {
    int low = versions.start(key);
    for (int high = versions.end(key); low < high; ) {
      int middle = (low + high) >>> 1;
      if (ranks[versions.item(middle)] <= rank) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void blame(int edge, BitSet needed) {
    int read = graph.read(edge);
    if (read < 0 || form.isImplied(read)) {
      return;
    }
    needed.set(form.readOp(read));
    // Without the key's last write, nothing stands in for the edge to it.
    int key = form.readKey(read);
    if (graph.reason(edge) == Reason.OVERWRITER
        && graph.to(edge) == versions.item(versions.end(key) - 1)) {
      Recording history = form.history();
      int t = form.transaction(graph.to(edge));
      int[] writes =
          IntStream.range(history.firstOp(t), history.firstOp(t + 1))
              .filter(op -> history.key(op) == key && !history.isRead(op))
              .toArray();
      if (writes.length == 1) {
        needed.set(writes[0]);
      }
    }
  }
}
