package dev.seriate.encodings.internal.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.Reachability;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The CV-rules as clauses over pairwise order variables. Each consumer adds transitivity its own
 * way. Order literals are only ever positive, so a model need not order the other pairs.
 *
 * <ul>
 *   <li>C-rule and the level: a unit clause for each forced edge.
 *   <li>V-rule: for a read of tj by ti and another writer tk, {@code tk < tj or ti < tk}.
 *   <li>A read with several candidates selects one, and both rules hold for the one selected.
 * </ul>
 */
public final class CvFormula {
  private final ForcedOrder forced;
  private final NormalForm form;
  private final Graph graph;
  private final @Nullable Reachability reach;
  private final int[] ranks;

  /** Numbers the variables and takes the clauses. Literals are as in DIMACS. */
  public interface Sink {
    /** Returns the literal for "a precedes b". */
    int before(int a, int b);

    int newSelector(int read, int source);

    void clause(Origin origin, int... literals);
  }

  /** What a clause states: a forced edge, or a read with perhaps a competing writer; -1 if not. */
  public record Origin(int edge, int read, int writer) {}

  private CvFormula(ForcedOrder forced, Graph graph, @Nullable Reachability reach, int[] ranks) {
    this.forced = forced;
    this.graph = graph;
    this.reach = reach;
    this.ranks = ranks;
    form = forced.form();
  }

  /** Returns every clause of the rules. */
  public static CvFormula full(ForcedOrder forced) {
    return new CvFormula(forced, Graph.of(forced), null, new int[0]);
  }

  /** Returns the clauses that remain open after a successful pruning. */
  public static CvFormula pruned(ForcedOrder forced, Pruner pruner, Budget budget) {
    Reachability reach = Reachability.suiting(forced, budget.tuning());
    int[] ranks = Graph.ranks(pruner.order());
    IntArrayList essential = reach.compute(pruner.graph(), pruner.order(), ranks, budget);
    return new CvFormula(forced, new Graph(forced, essential), reach, ranks);
  }

  public ForcedOrder forced() {
    return forced;
  }

  public void emit(Sink sink, Budget budget) {
    for (int arc = 0; arc < graph.firstArc(graph.nodeCount()); arc++) {
      int edge = graph.edge(arc);
      sink.clause(new Origin(edge, -1, -1), sink.before(forced.from(edge), forced.to(edge)));
    }
    for (int read = 0; read < form.readCount(); read++) {
      int[] sources = forced.candidates(read);
      int[] selectors = new int[sources.length];
      for (int i = 0; i < sources.length; i++) {
        budget.check();
        selectors[i] = sources.length == 1 ? 0 : sink.newSelector(read, sources[i]);
        if (selectors[i] != 0 && sources[i] != NormalForm.INITIAL) {
          sink.clause(
              new Origin(-1, read, -1), -selectors[i], sink.before(sources[i], form.reader(read)));
        }
        emitVRule(sink, read, sources[i], selectors[i]);
      }
      if (sources.length > 1) {
        sink.clause(new Origin(-1, read, -1), selectors);
      }
    }
  }

  private void emitVRule(Sink sink, int read, int source, int selector) {
    Groups writers = form.writersOfKey();
    for (int i = writers.start(form.readKey(read)); i < writers.end(form.readKey(read)); i++) {
      int writer = writers.item(i);
      if (isOpen(form.reader(read), source, writer)) {
        IntArrayList literals = new IntArrayList(3);
        if (selector != 0) {
          literals.add(-selector);
        }
        // Nothing precedes t0.
        if (source != NormalForm.INITIAL) {
          literals.add(sink.before(writer, source));
        }
        literals.add(sink.before(form.reader(read), writer));
        sink.clause(new Origin(-1, read, writer), literals.toIntArray());
      }
    }
  }

  private boolean isOpen(int reader, int source, int writer) {
    return writer != reader
        && writer != source
        && (reach == null
            || !(reach.before(ranks[reader], ranks[writer])
                || (source != NormalForm.INITIAL && reach.before(ranks[writer], ranks[source]))));
  }

  /** Counts the V-rule disjunctions, one for each candidate source and competing writer. */
  public long disjunctions(Budget budget) {
    Groups writers = form.writersOfKey();
    long count = 0;
    for (int read = 0; read < form.readCount(); read++) {
      int key = form.readKey(read);
      int reader = form.reader(read);
      budget.check();
      boolean readerWrites =
          Arrays.binarySearch(writers.items(), writers.start(key), writers.end(key), reader) >= 0;
      for (int source : forced.candidates(read)) {
        if (reach == null) {
          count +=
              writers.size(key) - (readerWrites ? 1 : 0) - (source == NormalForm.INITIAL ? 0 : 1);
        }
        for (int i = writers.start(key); reach != null && i < writers.end(key); i++) {
          count += isOpen(reader, source, writers.item(i)) ? 1 : 0;
        }
      }
    }
    return count;
  }
}
