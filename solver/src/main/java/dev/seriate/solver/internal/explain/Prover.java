package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.engine.formula.Refinement;
import dev.seriate.solver.internal.strategy.Portfolio;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a short argument that a core violates: a cycle if there is one, and else cases. */
final class Prover {
  private static final int MOST_NODES = 300;
  private static final int MOST_NODES_FOR_CASES = 40;
  private static final int MOST_CASES = 24;

  private static final int MOST_SPLITS_TRIED = 200;

  private final NormalForm form;
  private final Budget budget;
  private final boolean maySplit;
  private int cases;

  /** A way to split: over a read's sources if the writer is -1, and else over its two places. */
  private record Split(int read, int writer, List<Deduction> branches, List<Step> assumed) {}

  private Prover(NormalForm form, boolean maySplit, Budget budget) {
    this.maySplit = maySplit;
    this.form = form;
    this.budget = budget;
  }

  static Argument prove(NormalForm form, Core core, Budget budget) {
    if (!form.defects().isEmpty()) {
      return new Argument.Misread(form.defects().get(0));
    }
    Map<Integer, IntList> instances = new LinkedHashMap<>();
    try {
      // Small cores are explained even when shrinking has used up the time.
      Budget proving = form.size() <= 12 ? Budget.unlimited() : budget;
      Conflict scope = scope(form, core.needs(), proving);
      Argument argument =
          scope.nodes().length > MOST_NODES
              ? null
              : new Prover(form, scope.nodes().length <= MOST_NODES_FOR_CASES, proving)
                  .refute(Deduction.of(form, scope, core.needs()));
      if (argument != null) {
        return argument;
      }
      listInstances(form, instances);
      if (core.minimal()) {
        dropIdleInstances(form, core.needs(), instances, budget);
      }
      return new Argument.Instances(instances, core.minimal());
    } catch (LimitReached e) {
      listInstances(form, instances);
      return new Argument.Instances(instances, false);
    }
  }

  /**
   * Returns what to argue about. A long list brings many appenders into a core that play no part.
   */
  private static Conflict scope(NormalForm form, Level level, Budget budget) {
    Conflict found =
        form.size() > MOST_NODES_FOR_CASES
                && Portfolio.byPruning(Task.aside(form, level, budget), Integer.MAX_VALUE)
                    instanceof Outcome.Refuted refuted
            ? refuted.conflict()
            : null;
    if (found == null) {
      return new Conflict(Graph.identity(form.readCount()), Graph.identity(form.size()));
    }
    IntStream sources =
        Arrays.stream(found.reads())
            .flatMap(read -> Arrays.stream(form.sources(read)))
            .filter(node -> node >= 0);
    return new Conflict(
        found.reads(),
        IntStream.concat(Arrays.stream(found.nodes()), sources).distinct().sorted().toArray());
  }

  private static void listInstances(NormalForm form, Map<Integer, IntList> instances) {
    for (int read = 0; read < form.readCount(); read++) {
      int reader = form.reader(read);
      int[] sources = form.sources(read);
      instances.computeIfAbsent(
          read,
          same ->
              IntArrayList.toList(
                  Arrays.stream(form.writersOfKey().get(form.readKey(same)))
                      .filter(
                          writer -> writer != reader && Arrays.binarySearch(sources, writer) < 0)));
    }
  }

  /** Every read and write of a minimal core is needed, but not every pairing of the two. */
  private static void dropIdleInstances(
      NormalForm form, Level level, Map<Integer, IntList> instances, Budget budget) {
    Set<CvFormula.Origin> dropped = new HashSet<>();
    instances.forEach(
        (read, writers) -> {
          // Without its one instance, a read of the initial value would say nothing.
          boolean needed =
              writers.size() == 1
                  && Arrays.equals(form.sources(read), new int[] {NormalForm.INITIAL});
          for (int writer : needed ? new int[0] : writers.toIntArray()) {
            budget.report("listing the rule instances, read " + read + " of " + instances.size());
            CvFormula.Origin instance = new CvFormula.Origin(-1, read, writer);
            dropped.add(instance);
            if (Refinement.satisfiable(form, level, origin -> !dropped.contains(origin), budget)) {
              dropped.remove(instance);
            } else {
              writers.rem(writer);
            }
          }
        });
  }

  /** Returns an argument, or null if it would take too many cases. */
  private @Nullable Argument refute(Deduction known) {
    Argument.Cycle cycle = known.saturate(budget);
    if (cycle != null) {
      return ++cases > MOST_CASES ? null : cycle;
    }
    Split split = maySplit ? bestSplit(known) : null;
    if (split == null) {
      return null;
    }
    List<Argument> arguments = new ArrayList<>();
    for (Deduction branch : split.branches) {
      Argument argument = refute(branch);
      if (argument == null) {
        return null;
      }
      arguments.add(argument);
    }
    return split.writer < 0
        ? new Argument.SourceCases(split.read, form.sources(split.read), arguments)
        : new Argument.WriterCases(
            split.assumed.get(0), arguments.get(0), split.assumed.get(1), arguments.get(1));
  }

  /** Picks the split that leaves the fewest branches open. */
  private Split bestSplit(Deduction known) {
    Split best = null;
    long least = Long.MAX_VALUE;
    for (Split split : splits(known)) {
      long score = 0;
      for (Deduction branch : split.branches) {
        Argument.Cycle cycle = branch.saturate(budget);
        score += cycle == null ? 1_000_000 : cycle.steps().stream().mapToLong(Step::cost).sum();
      }
      if (score < least) {
        least = score;
        best = split;
      }
    }
    if (best == null) {
      throw new IllegalStateException("the core satisfies both rules in one case");
    }
    return best;
  }

  private List<Split> splits(Deduction known) {
    List<Split> splits = new ArrayList<>();
    for (int read : known.reads()) {
      if (splits.size() > MOST_SPLITS_TRIED) {
        break;
      }
      int reader = form.reader(read);
      int source = known.source(read);
      if (source == ForcedOrder.AMBIGUOUS) {
        splits.add(
            new Split(
                read,
                -1,
                Arrays.stream(form.sources(read))
                    .mapToObj(candidate -> known.assumingSource(read, candidate))
                    .toList(),
                List.of()));
        continue;
      }
      for (int writer : known.openWriters(read)) {
        List<Step> sides =
            List.of(
                new Step(Step.Kind.ASSUMED, writer, source, read, source, List.of(), 1),
                new Step(Step.Kind.ASSUMED, reader, writer, read, source, List.of(), 1));
        splits.add(new Split(read, writer, sides.stream().map(known::assuming).toList(), sides));
      }
    }
    return splits;
  }
}
