package dev.seriate.solver.internal.engine.width;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.DisjointSets;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Contradictions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The paper's bounded-width search, run on each independent part of a history. */
public final class WidthEngine implements Procedure {

  @Override
  public Outcome decide(Task task) {
    Budget budget = task.budget();
    ForcedOrder forced = ForcedOrder.of(task.form(), task.level());
    Graph graph = Graph.of(forced);
    int[] order = graph.sort(new int[0]);
    if (order == null) {
      return new Outcome.Refuted(() -> Contradictions.ofCycle(forced, Graph.of(forced), budget));
    } else if (task.prune()) {
      Pruner pruner = Pruner.of(forced, budget);
      if (!pruner.prune()) {
        return new Outcome.Refuted(() -> Contradictions.ofPruning(forced, pruner, budget));
      }
      graph = pruner.graph();
      order = pruner.order();
    }
    return search(
        task,
        forced,
        graph,
        order,
        ChainPartition.of(graph, graph.nodeCount(), budget),
        Long.MAX_VALUE);
  }

  /** Searches, unless the states visited would take more than a small memo. */
  public static Outcome searchBriefly(
      Task task, ForcedOrder forced, Graph graph, int[] preferred, ChainPartition partition) {
    try {
      return search(
          task, forced, graph, preferred, partition, task.budget().tuning().width().memoBytes());
    } catch (LimitReached e) {
      task.budget().check(); // The limit may have been the time.
      return Outcome.Open.SPENT;
    }
  }

  /** Searches an acyclic forced order, trying transactions in a preferred topological order. */
  private static Outcome search(
      Task task,
      ForcedOrder forced,
      Graph graph,
      int[] preferred,
      ChainPartition partition,
      long mostBytes) {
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
      WidthSearch search =
          new WidthSearch(prefix, part.getValue(), ranks, mostBytes, task.budget());
      boolean found = search.run();
      states += search.states();
      if (!found) {
        outcome =
            new Outcome.Refuted(
                () -> conflict(forced.form(), node -> parts[node] == part.getKey()));
        break;
      }
    }
    task.notes().credit(Engine.WIDTH);
    task.notes().count("width", partition.count());
    task.notes().count("states", states);
    return outcome != null ? outcome : Outcome.Ordered.of(forced, prefix.order());
  }

  /** An exhausted search blames its whole part; finding a core narrows that down. */
  private static Conflict conflict(NormalForm form, IntPredicate inPart) {
    Conflict conflict = Conflict.empty();
    for (int node = 0; node < form.size(); node++) {
      if (inPart.test(node)) {
        conflict.transactions().set(form.transaction(node));
        for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
          conflict.reads().set(form.readOp(read));
        }
      }
    }
    return conflict;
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
