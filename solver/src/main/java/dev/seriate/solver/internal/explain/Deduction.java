package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What follows from the rules in one case of an argument, with the simplest evidence for each. */
final class Deduction {
  private static final int NONE = Integer.MAX_VALUE / 4;

  private final NormalForm form;
  private final Conflict scope;
  private final int size;

  /** For each read, its source in this case, or ambiguous. */
  private final int[] sources;

  private final @Nullable Step[][] steps;

  /** The cheapest path between each two nodes: its cost and its second node. */
  private final int[][] costs;

  private final int[][] hops;

  private Deduction(NormalForm form, Conflict scope, int[] sources) {
    this.form = form;
    this.scope = scope;
    this.sources = sources;
    size = scope.nodes().length;
    steps = new Step[size][size];
    costs = new int[size][size];
    hops = new int[size][size];
  }

  /**
   * Starts from C-rule and a level's own order, on sorted nodes that include each read's sources.
   */
  static Deduction of(NormalForm form, Conflict scope, Level level) {
    Deduction start = new Deduction(form, scope, new int[form.readCount()]);
    Recording history = form.history();
    for (int a : scope.nodes()) {
      for (int b : form.isUnknown(a) ? new int[0] : scope.nodes()) {
        int first = form.transaction(a);
        int second = form.transaction(b);
        if (level.includes(Level.SESSION)
            && a < b
            && history.session(first) >= 0
            && history.session(first) == history.session(second)) {
          start.add(new Step(Step.Kind.SESSION, a, b, -1, -1, List.of(), 3));
        } else if (level == Level.STRICT && history.end(first) < history.start(second)) {
          start.add(new Step(Step.Kind.TIME, a, b, -1, -1, List.of(), 3));
        }
      }
    }
    for (int read : scope.reads()) {
      int[] candidates = form.sources(read);
      start.setSource(read, candidates.length == 1 ? candidates[0] : ForcedOrder.AMBIGUOUS);
    }
    return start;
  }

  /** Returns a node's row in the matrices, or a negative number if it is out of scope. */
  private int row(int node) {
    return Arrays.binarySearch(scope.nodes(), node);
  }

  int[] reads() {
    return scope.reads();
  }

  /**
   * Returns the writers whose V-rule disjunction with a read of one source is not yet satisfied.
   */
  int[] openWriters(int read) {
    int reader = form.reader(read);
    int source = sources[read];
    return Arrays.stream(
            source == ForcedOrder.AMBIGUOUS
                ? new int[0]
                : form.writersOfKey().get(form.readKey(read)))
        .filter(
            writer ->
                row(writer) >= 0
                    && writer != reader
                    && writer != source
                    && !before(reader, writer)
                    && !before(writer, source))
        .toArray();
  }

  Deduction assuming(Step step) {
    Deduction next = copy();
    next.add(step);
    return next;
  }

  Deduction assumingSource(int read, int source) {
    Deduction next = copy();
    next.setSource(read, source);
    return next;
  }

  private Deduction copy() {
    Deduction copy = new Deduction(form, scope, sources.clone());
    Arrays.setAll(copy.steps, node -> steps[node].clone());
    return copy;
  }

  private void setSource(int read, int source) {
    sources[read] = source;
    if (source >= 0) {
      add(new Step(Step.Kind.SOURCE, source, form.reader(read), read, source, List.of(), 2));
    }
  }

  private void add(Step step) {
    Step known = steps[row(step.from())][row(step.to())];
    steps[row(step.from())][row(step.to())] =
        known == null || step.cost() < known.cost() ? step : known;
  }

  int source(int read) {
    return sources[read];
  }

  private boolean before(int a, int b) {
    return a == NormalForm.INITIAL || (b != NormalForm.INITIAL && costs[row(a)][row(b)] < NONE);
  }

  /** Applies V-rule until it closes a cycle, which it returns, or yields nothing new. */
  Argument.@Nullable Cycle saturate(Budget budget) {
    do {
      budget.check();
      findPaths();
      int best = 0;
      for (int node = 1; node < size; node++) {
        best = costs[node][node] < costs[best][best] ? node : best;
      }
      if (costs[best][best] < NONE) {
        return new Argument.Cycle(path(scope.nodes()[best], scope.nodes()[best]));
      }
    } while (applyVRule());
    return null;
  }

  private boolean applyVRule() {
    List<Step> found = new ArrayList<>();
    for (int read : scope.reads()) {
      int reader = form.reader(read);
      int source = sources[read];
      for (int writer : openWriters(read)) {
        if (before(source, writer)) {
          int premise = source == NormalForm.INITIAL ? 0 : costs[row(source)][row(writer)];
          found.add(
              new Step(
                  Step.Kind.OVERWRITER,
                  reader,
                  writer,
                  read,
                  source,
                  path(source, writer),
                  Math.min(100_000, 3 + premise)));
        } else if (before(writer, reader)) {
          // Dearer, as it settles a version order by argument, which leaves the anomaly unnamed.
          found.add(
              new Step(
                  Step.Kind.OVERWRITTEN,
                  writer,
                  source,
                  read,
                  source,
                  path(writer, reader),
                  Math.min(100_000, 20 + costs[row(writer)][row(reader)])));
        }
      }
    }
    found.forEach(this::add);
    return !found.isEmpty();
  }

  /** Floyd and Warshall's method. */
  private void findPaths() {
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        Step step = steps[a][b];
        costs[a][b] = step == null ? NONE : step.cost();
        hops[a][b] = b;
      }
    }
    for (int via = 0; via < size; via++) {
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size && costs[a][via] < NONE; b++) {
          if (costs[a][via] + costs[via][b] < costs[a][b]) {
            costs[a][b] = costs[a][via] + costs[via][b];
            hops[a][b] = hops[a][via];
          }
        }
      }
    }
  }

  private List<Step> path(int from, int to) {
    List<Step> path = new ArrayList<>();
    for (int at = row(from); at >= 0 && (at != row(to) || path.isEmpty()); at = hops[at][row(to)]) {
      path.add(Objects.requireNonNull(steps[at][hops[at][row(to)]]));
    }
    return path;
  }
}
