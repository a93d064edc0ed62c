package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.graph.ChainPartition;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.search.task.DisjointSets;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's bounded-width search, which can pause and go on.
 *
 * <p>The forced order is split into the fewest chains, and a state is how far each chain has been
 * placed: two chains of 100 transactions have about 10,000 states, against some 10<sup>59</sup>
 * interleavings. Parts of the history that share no edge and no key are searched one after another,
 * each by a {@link WidthSearch}.
 */
public final class StateSearch {
  /** What placing a transaction and taking it back costs in effort. */
  static final int STEPS_PER_MOVE = 12;

  private final Task task;
  private final ForcedOrder forced;
  private final Prefix prefix;
  private final int[] ranks;
  private final ChainPartition partition;
  private final int[] parts;
  private final Iterator<Map.Entry<Integer, List<int[]>>> partsLeft;
  private @Nullable WidthSearch search;
  private int part;
  private long states;

  /** Prepares to try transactions in a preferred topological order. */
  public StateSearch(Task task, ForcedOrder forced, Graph graph, int[] preferred) {
    this.task = task;
    this.forced = forced;
    prefix = new Prefix(forced, graph);
    ranks = Graph.ranks(preferred);
    partition = ChainPartition.of(graph, graph.nodeCount(), task.budget());
    parts = parts(forced);
    Map<Integer, List<int[]>> chainsOfPart = new LinkedHashMap<>();
    for (int[] chain : partition.chains()) {
      chainsOfPart.computeIfAbsent(parts[chain[0]], none -> new ArrayList<>()).add(chain);
    }
    partsLeft = chainsOfPart.entrySet().iterator();
  }

  public int width() {
    return partition.count();
  }

  /** Returns how many states are held in memory. */
  public long remembered() {
    return search == null ? 0 : search.remembered();
  }

  /** Goes on with the exhaustive search. */
  public Outcome exhaust(long effort) {
    for (long left = effort; left > 0; states++) {
      if (search == null || search.isDone()) {
        if (!partsLeft.hasNext()) {
          return credit(Outcome.Ordered.of(forced, prefix.order()));
        }
        Map.Entry<Integer, List<int[]>> next = partsLeft.next();
        part = next.getKey();
        search = new WidthSearch(prefix, next.getValue(), ranks);
      }
      if ((states & 0x3FF) == 0) {
        task.budget().report("searching by width, " + states + " states");
      }
      if (!search.step()) {
        return credit(
            new Outcome.Refuted(
                () -> DeadEnd.locate(task, prefix, node -> parts[node] == part, states)));
      }
      left -= STEPS_PER_MOVE + search.width();
    }
    return Outcome.Open.NOT_YET;
  }

  private Outcome credit(Outcome outcome) {
    task.notes().credit(Engine.WIDTH);
    task.notes().count("width", partition.count());
    task.notes().count("states", states);
    return outcome;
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
