package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Traces edges and narrowed reads of a forced order back to the reads that they follow from. */
public final class Evidence {
  private final ForcedOrder forced;
  private final NormalForm form;
  private final Paths paths;
  private final IntSet edges = new IntOpenHashSet();
  private final IntSet reads = new IntOpenHashSet();
  private final IntSet nodes = new IntOpenHashSet();
  private final IntArrayList untracedEdges = new IntArrayList();
  private final IntArrayList untracedReads = new IntArrayList();

  public Evidence(ForcedOrder forced, Budget budget) {
    this(forced, new Paths(forced, budget));
  }

  Evidence(ForcedOrder forced, Paths paths) {
    this.forced = forced;
    this.paths = paths;
    form = forced.form();
  }

  /** Adds a transaction, such as a competing writer. Instants and t0 are ignored. */
  public void addNode(int node) {
    if (node >= 0 && node < form.size()) {
      nodes.add(node);
    }
  }

  /** Adds a read, and the reasons why it lost candidates. */
  public void addRead(int read) {
    if (reads.add(read)) {
      addNode(form.reader(read));
      addNode(forced.source(read));
      if (forced.narrowedAt(read) > 0) {
        untracedReads.add(read);
      }
    }
  }

  /** Adds an edge and both its ends. */
  public void addEdge(int edge) {
    addNode(forced.from(edge));
    addNode(forced.to(edge));
    if (forced.read(edge) >= 0 && edges.add(edge)) {
      addRead(forced.read(edge));
      if (forced.reason(edge) != ForcedOrder.Reason.SOURCE) {
        untracedEdges.add(edge);
      }
    }
  }

  /**
   * Adds consecutive edges, in either direction, whose outer ends the caller adds. Inside a run of
   * session edges or of time edges no transaction is needed, as both orders are transitive.
   */
  public void addPath(IntList path) {
    for (int i = 0; i < path.size(); i++) {
      int edge = path.getInt(i);
      if (forced.read(edge) >= 0) {
        addEdge(edge);
      } else if (i > 0 && forced.reason(path.getInt(i - 1)) != forced.reason(edge)) {
        boolean forward = forced.to(path.getInt(i - 1)) == forced.from(edge);
        addNode(forward ? forced.from(edge) : forced.to(edge));
      }
    }
  }

  /** Traces everything added, and returns the reads and transactions met on the way. */
  public Conflict conflict() {
    while (!untracedEdges.isEmpty() || !untracedReads.isEmpty()) {
      if (untracedEdges.isEmpty()) {
        traceNarrowing(untracedReads.popInt());
      } else {
        traceEdge(untracedEdges.popInt());
      }
    }
    return new Conflict(reads.intStream().sorted().toArray(), nodes.intStream().sorted().toArray());
  }

  /** An edge from V-rule holds because the other side of its disjunction is closed by a path. */
  private void traceEdge(int edge) {
    int read = forced.read(edge);
    boolean overwriter = forced.reason(edge) == ForcedOrder.Reason.OVERWRITER;
    int from = overwriter ? forced.source(read) : forced.from(edge);
    int to = overwriter ? forced.to(edge) : form.reader(read);
    if (from != NormalForm.INITIAL) {
      IntPredicate between = node -> forced.rank(node) <= forced.rank(to);
      paths.search(
          from, new Paths.Query(true, forced.premises(edge), between, null), node -> node == to);
      addPath(paths.pathTo(to));
    }
  }

  private void traceNarrowing(int read) {
    int reader = form.reader(read);
    int premises = forced.narrowedAt(read);
    IntSet left = new IntOpenHashSet(forced.candidates(read));
    IntSet earlier = new IntOpenHashSet();
    IntSet later = new IntOpenHashSet();
    Groups writers = form.writersOfKey();
    int key = form.readKey(read);
    IntPredicate writes =
        node ->
            node != reader
                && Arrays.binarySearch(writers.items(), writers.start(key), writers.end(key), node)
                    >= 0;
    for (int candidate : form.sources(read)) {
      if (left.contains(candidate)) {
        continue;
      }
      if (candidate == NormalForm.INITIAL) {
        int writer =
            paths.search(reader, new Paths.Query(false, premises, node -> true, null), writes);
        addNode(writer);
        addPath(paths.pathTo(writer));
      } else {
        (forced.rank(candidate) < forced.rank(reader) ? earlier : later).add(candidate);
      }
    }
    traceAll(reader, new Paths.Query(true, premises, node -> true, null), later);
    traceAll(reader, new Paths.Query(false, premises, node -> true, writes), earlier);
  }

  private void traceAll(int reader, Paths.Query query, IntSet targets) {
    if (targets.isEmpty()) {
      return;
    }
    IntSet missing = new IntOpenHashSet(targets);
    paths.search(reader, query, node -> missing.remove(node) && missing.isEmpty());
    IntPredicate required = query.required();
    for (int target : targets.toIntArray()) {
      IntList path = paths.pathTo(target);
      addNode(target);
      addPath(path);
      // The overwriter may stand inside a run of session or time edges.
      for (int i = 0; required != null && i < path.size(); i++) {
        if (required.test(forced.to(path.getInt(i)))) {
          addNode(forced.to(path.getInt(i)));
          break;
        }
      }
    }
  }
}
