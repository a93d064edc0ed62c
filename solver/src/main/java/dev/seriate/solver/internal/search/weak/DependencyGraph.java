package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.kernel.internal.Fact;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The orderings that one choice of sources requires, each with its reason.
 *
 * <p>The nodes are the recording's transactions, and then auxiliary nodes that keep the number of
 * edges linear: one for each prefix of a list, which follows all its appenders, and the instants of
 * real time.
 */
final class DependencyGraph implements LevelOrder.Timeline {
  /** Why an edge holds, and roughly how hard that reason is for a user to follow. */
  enum Kind {
    /** The level's order. A run of these is told as one step. */
    LEVEL(1),
    /** From an appender to the prefix of a list that it ends, or from one prefix to the next. */
    LIST_PREFIX(1),
    /** C-rule: the edge's read shows its tail. */
    SHOWS(1_000),
    LIST_ORDER(500),
    /**
     * V-rule for the edge's read. The tail is visible to the reader through the level or one read.
     */
    SEEN(3_000),
    /**
     * V-rule where the tail is visible through a causal chain, which is traced only for an
     * explanation.
     */
    CAUSAL(5_000);

    final int cost;

    Kind(int cost) {
      this.cost = cost;
    }

    /** Returns whether the head must see the tail. */
    boolean makesVisible() {
      return this == LEVEL || this == LIST_PREFIX || this == SHOWS;
    }
  }

  private static final Kind[] KINDS = Kind.values();

  private int nodes;
  private final IntArrayList tails = new IntArrayList();
  private final IntArrayList heads = new IntArrayList();
  private final IntArrayList reads = new IntArrayList();
  private final IntArrayList showings = new IntArrayList();
  private final IntArrayList kinds = new IntArrayList();
  private @Nullable Graph incoming;

  /**
   * An order of the nodes, and the rank of each in it.
   *
   * @param backward the edges that go against the order; each closes a cycle or enters t0
   */
  record Sorted(int[] order, int[] ranks, IntArrayList backward) {
    boolean isAcyclic() {
      return backward.isEmpty();
    }
  }

  DependencyGraph(int nodes) {
    this.nodes = nodes;
  }

  @Override
  public int addInstant() {
    return nodes++;
  }

  @Override
  public void addTimeEdge(int from, int to) {
    add(from, to, Kind.LEVEL, -1);
  }

  void add(int tail, int head, Kind kind, int read) {
    add(tail, head, kind, read, -1);
  }

  /** Adds an edge, whose head may be t0. For V-rule, one more read may show its tail. */
  @SuppressWarnings("EnumOrdinal") // An int an edge, read back only here.
  void add(int tail, int head, Kind kind, int read, int showing) {
    tails.add(tail);
    heads.add(head);
    kinds.add(kind.ordinal());
    reads.add(read);
    showings.add(showing);
    incoming = null;
  }

  int nodes() {
    return nodes;
  }

  int size() {
    return tails.size();
  }

  int tail(int edge) {
    return tails.getInt(edge);
  }

  int head(int edge) {
    return heads.getInt(edge);
  }

  Kind kind(int edge) {
    return KINDS[kinds.getInt(edge)];
  }

  int read(int edge) {
    return reads.getInt(edge);
  }

  int showing(int edge) {
    return showings.getInt(edge);
  }

  /** Returns the edges, listed by the node that they enter. */
  Graph incoming() {
    if (incoming == null) {
      incoming = new Graph(nodes, tails, heads);
    }
    return incoming;
  }

  /** Returns for each node those that it must see directly. */
  Groups visible() {
    int[] observers = heads.toIntArray();
    for (int edge = 0; edge < observers.length; edge++) {
      observers[edge] = kind(edge).makesVisible() ? observers[edge] : -1;
    }
    return Groups.of(nodes, observers, tails.elements(), observers.length);
  }

  /** Sorts the nodes in a preferred order, but pulls forward whatever must precede the next. */
  Sorted sort(int[] preferred) {
    IntArrayList backward = new IntArrayList();
    int[] order = Objects.requireNonNull(incoming().sort(preferred, backward));
    for (int edge = 0; edge < size(); edge++) {
      if (head(edge) == Fact.INITIAL) {
        backward.add(edge);
      }
    }
    return new Sorted(order, Graph.ranks(order), backward);
  }
}
