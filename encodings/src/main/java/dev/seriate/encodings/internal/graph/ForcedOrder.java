package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The edges that every serial order respects, each with its reason, and the sources still open to
 * each read. It starts as C-rule plus the level's own order, and grows under pruning.
 *
 * <p>Its nodes are those of the normal form, then <em>instants</em>: points in time with no
 * operations, which carry real-time order in a linear number of edges. The edges may form a cycle.
 */
public final class ForcedOrder implements LevelOrder.Timeline {
  /** What {@link #source} returns while a read has several candidates. */
  public static final int AMBIGUOUS = -2;

  /** Why an edge holds. */
  public enum Reason {
    SESSION,
    TIME,
    /** C-rule: from a read's source to its reader. */
    SOURCE,
    /** V-rule: from a reader to a competing writer that follows the source. */
    OVERWRITER,
    /** V-rule: to the source from a competing writer that precedes the reader. */
    OVERWRITTEN
  }

  private static final Reason[] REASONS = Reason.values();

  private final NormalForm form;
  private final Level level;
  private final int[] sources;

  /** For each read that pruning narrowed but did not settle, the candidates left. */
  private final int[] @Nullable [] narrowed;

  /** For each read, how many edges existed when it was last narrowed; 0 if it never was. */
  private final int[] narrowedAt;

  private int nodes;
  private int edges;
  private int[] froms;
  private int[] tos;
  private int[] reads;
  private byte[] reasons;

  /** The number of edges at the start of each round of pruning. */
  private final IntArrayList rounds = new IntArrayList();

  /** Each node's place in an order that respects the edges older than the latest round. */
  private int[] ranks = new int[0];

  private ForcedOrder(NormalForm form, Level level) {
    this.form = form;
    this.level = level;
    nodes = form.size();
    int capacity = form.readCount() + form.size() + 16;
    froms = new int[capacity];
    tos = new int[capacity];
    reads = new int[capacity];
    reasons = new byte[capacity];
    sources = new int[form.readCount()];
    narrowed = new int[form.readCount()][];
    narrowedAt = new int[form.readCount()];
    for (int read = 0; read < sources.length; read++) {
      sources[read] = onlySource(read);
      if (sources[read] >= 0) {
        add(sources[read], form.reader(read), Reason.SOURCE, read);
      }
    }
  }

  /** Returns C-rule and the level's own order, with no pruning. */
  public static ForcedOrder of(NormalForm form, Level level) {
    ForcedOrder forced = new ForcedOrder(form, level);
    LevelOrder.add(forced, level);
    return forced;
  }

  private int onlySource(int read) {
    Groups writers = form.writersOfVersion();
    int version = form.readVersion(read);
    int source = form.readsInitialValue(read) ? NormalForm.INITIAL : AMBIGUOUS;
    for (int i = writers.start(version); i < writers.end(version); i++) {
      if (writers.item(i) != form.reader(read)) {
        if (source != AMBIGUOUS) {
          return AMBIGUOUS;
        }
        source = writers.item(i);
      }
    }
    return source;
  }

  public NormalForm form() {
    return form;
  }

  /** Returns the number of nodes, instants included. */
  public int nodeCount() {
    return nodes;
  }

  public int edgeCount() {
    return edges;
  }

  public int from(int edge) {
    return froms[edge];
  }

  public int to(int edge) {
    return tos[edge];
  }

  public Reason reason(int edge) {
    return REASONS[reasons[edge]];
  }

  /** Returns the read behind an edge, or -1 for the level's own order. */
  public int read(int edge) {
    return reads[edge];
  }

  /** Returns the edges that leave each node. Takes linear time. */
  Groups outgoing() {
    return Groups.ofIndexes(nodes, froms, edges);
  }

  /** Returns the edges that enter each node. Takes linear time. */
  Groups incoming() {
    return Groups.ofIndexes(nodes, tos, edges);
  }

  /** Returns a read's one possible source: a node, {@link NormalForm#INITIAL} or AMBIGUOUS. */
  public int source(int read) {
    return sources[read];
  }

  /** Returns a read's possible sources. The caller must not change the array. */
  public int[] candidates(int read) {
    if (sources[read] != AMBIGUOUS) {
      return new int[] {sources[read]};
    }
    int[] left = narrowed[read];
    return left != null ? left : form.sources(read);
  }

  /** Returns at least the number of a read's possible sources, and at most two more. */
  public int candidateCount(int read) {
    int[] left = narrowed[read];
    return sources[read] != AMBIGUOUS
        ? 1
        : left != null ? left.length : form.writersOfVersion().size(form.readVersion(read)) + 1;
  }

  /** Drops the instants from an order of all nodes. */
  public int[] withoutInstants(int[] order) {
    int[] transactions = new int[form.size()];
    int count = 0;
    for (int node : order) {
      if (node < transactions.length) {
        transactions[count++] = node;
      }
    }
    return transactions;
  }

  public Level level() {
    return level;
  }

  /** Starts a round of pruning, whose conclusions follow from the edges that exist now. */
  public void startRound(int[] topologicalRanks) {
    rounds.add(edges);
    ranks = topologicalRanks;
  }

  /** Returns the round that derived an edge, from 1; 0 if the edge was there from the start. */
  public int round(int edge) {
    return Groups.lastAtMost(rounds.toIntArray(), edge) + 1;
  }

  /** Returns how many of the oldest edges a derived edge follows from. */
  public int premises(int edge) {
    return rounds.getInt(round(edge) - 1);
  }

  int rank(int node) {
    return ranks.length == 0 ? node : ranks[node];
  }

  /** Returns the candidates that pruning left to an ambiguous read, or null if it left all. */
  public int @Nullable [] narrowed(int read) {
    return narrowed[read];
  }

  public int narrowedAt(int read) {
    return narrowedAt[read];
  }

  /**
   * Keeps only some candidates, the others being ruled out in this round or before. The edge from a
   * sole source is the caller's to add. Threads may narrow different reads at once.
   */
  public void narrow(int read, int[] left) {
    narrowedAt[read] = rounds.topInt();
    narrowed[read] = left.length == 1 ? null : left;
    if (left.length == 1) {
      sources[read] = left[0];
    }
  }

  @Override
  public int addInstant() {
    return nodes++;
  }

  @Override
  public void addTimeEdge(int from, int to) {
    add(from, to, Reason.TIME, -1);
  }

  @SuppressWarnings("EnumOrdinal") // A byte an edge, read back only through REASONS.
  public void add(int from, int to, Reason reason, int read) {
    if (edges == froms.length) {
      int capacity = edges + edges / 2;
      froms = Arrays.copyOf(froms, capacity);
      tos = Arrays.copyOf(tos, capacity);
      reads = Arrays.copyOf(reads, capacity);
      reasons = Arrays.copyOf(reasons, capacity);
    }
    froms[edges] = from;
    tos[edges] = to;
    reads[edges] = read;
    reasons[edges++] = (byte) reason.ordinal();
  }
}
