package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.kernel.internal.Fact;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The orderings that one choice of sources demands. The nodes are the recording's transactions and
 * then <em>relays</em>, which keep the arcs few: a list up to some place, or an instant.
 */
final class Arcs implements LevelOrder.Timeline {
  /** Why an arc holds, and about how much a user must take in to follow it. */
  enum Kind {
    /** The level's order. A run of these is told as one step. */
    LEVEL(1),
    /** Into a list's relay, or from one to the next. */
    RELAY(1),
    /** The arc's read shows its tail. */
    SHOWS(1_000),
    LIST_ORDER(500),
    /** V-rule for the arc's read, whose reader must see the tail by the level or by one read. */
    SEEN(3_000),
    /** The same, by a chain that is only traced if it is needed. */
    CAUSED(5_000);

    final int cost;

    Kind(int cost) {
      this.cost = cost;
    }

    /** Returns whether the head must see the tail. */
    boolean isSight() {
      return this == LEVEL || this == RELAY || this == SHOWS;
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
   * An order of the nodes, which every arc follows but some.
   *
   * @param backward the arcs that do not; each is on a cycle within its span, or enters t0
   */
  record Sorted(int[] order, int[] ranks, IntArrayList backward) {
    boolean isAcyclic() {
      return backward.isEmpty();
    }
  }

  Arcs(int nodes) {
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

  /** Adds an arc, whose head may be t0. For V-rule, one more read may show its tail. */
  @SuppressWarnings("EnumOrdinal") // An int an arc, read back only here.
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

  int tail(int arc) {
    return tails.getInt(arc);
  }

  int head(int arc) {
    return heads.getInt(arc);
  }

  Kind kind(int arc) {
    return KINDS[kinds.getInt(arc)];
  }

  int read(int arc) {
    return reads.getInt(arc);
  }

  int showing(int arc) {
    return showings.getInt(arc);
  }

  /** Returns the arcs that enter each node. */
  Graph incoming() {
    if (incoming == null) {
      incoming = new Graph(nodes, tails, heads);
    }
    return incoming;
  }

  /** Returns for each node those that it must see directly. */
  Groups sight() {
    int[] seers = heads.toIntArray();
    for (int arc = 0; arc < seers.length; arc++) {
      seers[arc] = kind(arc).isSight() ? seers[arc] : -1;
    }
    return Groups.of(nodes, seers, tails.elements(), seers.length);
  }

  /** Sorts the nodes in a preferred order, but pulls forward whatever must precede the next. */
  Sorted sort(int[] preferred) {
    IntArrayList backward = new IntArrayList();
    int[] order = Objects.requireNonNull(incoming().sort(preferred, backward));
    for (int arc = 0; arc < size(); arc++) {
      if (head(arc) == Fact.INITIAL) {
        backward.add(arc);
      }
    }
    return new Sorted(order, Graph.ranks(order), backward);
  }
}
