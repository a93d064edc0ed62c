package dev.seriate.solver.internal.engine.width;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.Cycles;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.DisjointSets;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's bounded-width search, run on each independent part of a history. */
public final class WidthEngine implements Procedure {
  private static final long SMALL_MEMO = 64_000_000;

  @Override
  public Outcome decide(NormalForm form, Level level, boolean prune, Budget budget) {
    ForcedOrder forced = ForcedOrder.of(form, level);
    Graph graph = Graph.of(forced);
    int[] order = graph.sort(new int[0]);
    if (order == null) {
      return Outcome.refuted(Engine.WIDTH, Cycles.conflict(forced, graph, budget));
    } else if (prune) {
      Pruner pruner = Pruner.of(forced, budget);
      if (!pruner.prune()) {
        return Outcome.refuted(Engine.WIDTH, pruner.conflict());
      }
      graph = pruner.graph();
      order = pruner.order();
    }
    return search(
        forced,
        graph,
        order,
        ChainPartition.of(graph, graph.nodeCount(), budget),
        Long.MAX_VALUE,
        budget);
  }

  /** Searches, unless the states visited would take more than a small memo. */
  public static @Nullable Outcome searchBriefly(
      ForcedOrder forced, Graph graph, int[] preferred, ChainPartition partition, Budget budget) {
    try {
      return search(forced, graph, preferred, partition, SMALL_MEMO, budget);
    } catch (LimitReached e) {
      budget.check(); // The limit may have been the time.
      return null;
    }
  }

  /** Searches an acyclic forced order, trying transactions in a preferred topological order. */
  private static Outcome search(
      ForcedOrder forced,
      Graph graph,
      int[] preferred,
      ChainPartition partition,
      long mostBytes,
      Budget budget) {
    int[] parts = parts(forced);
    Map<Integer, List<int[]>> chainsOfPart = new LinkedHashMap<>();
    for (int[] chain : partition.chains()) {
      chainsOfPart.computeIfAbsent(parts[chain[0]], part -> new ArrayList<>()).add(chain);
    }
    Prefix prefix = new Prefix(forced.form(), graph);
    int[] ranks = Graph.ranks(preferred);
    long states = 0;
    Outcome outcome = null;
    for (Map.Entry<Integer, List<int[]>> part : chainsOfPart.entrySet()) {
      WidthSearch search = new WidthSearch(prefix, part.getValue(), ranks, mostBytes, budget);
      boolean found = search.run();
      states += search.states();
      if (!found) {
        outcome =
            Outcome.refuted(
                Engine.WIDTH, conflict(forced.form(), node -> parts[node] == part.getKey()));
        break;
      }
    }
    outcome =
        outcome != null
            ? outcome
            : Outcome.ordered(Engine.WIDTH, forced.withoutInstants(prefix.order()));
    return outcome.counting("width", partition.count()).counting("states", states);
  }

  /** An exhausted search blames its whole part; finding a core narrows that down. */
  private static Conflict conflict(NormalForm form, IntPredicate inPart) {
    return new Conflict(
        IntStream.range(0, form.readCount())
            .filter(read -> inPart.test(form.reader(read)))
            .toArray(),
        IntStream.range(0, form.size()).filter(inPart).toArray());
  }

  /** Labels the nodes by part. Parts share no edge, and no key that is both read and written. */
  private static int[] parts(ForcedOrder forced) {
    NormalForm form = forced.form();
    DisjointSets sets = new DisjointSets();
    for (int edge = 0; edge < forced.edgeCount(); edge++) {
      sets.join(forced.from(edge), forced.to(edge));
    }
    Groups writers = form.writersOfKey();
    BitSet joined = new BitSet();
    for (int read = 0; read < form.readCount(); read++) {
      int key = form.readKey(read);
      int end =
          joined.get(key) ? Math.min(writers.end(key), writers.start(key) + 1) : writers.end(key);
      for (int i = writers.start(key); i < end; i++) {
        sets.join(form.reader(read), writers.item(i));
      }
      joined.set(key);
    }
    return IntStream.range(0, forced.nodeCount()).map(sets::find).toArray();
  }
}
