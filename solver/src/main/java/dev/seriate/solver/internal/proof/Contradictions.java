package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.Cycles;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Turns a contradiction in a forced order into a conflict. */
public final class Contradictions {
  /** The most cycles that are compared for the one with the least evidence. */
  private static final int CYCLES_TRIED = 48;

  /** No further cycle is tried once the searches for paths have visited so many edges. */
  private static final int MOST_STEPS = 300_000;

  private Contradictions() {}

  /** Explains the contradiction that pruning met. */
  public static Conflict ofPruning(ForcedOrder forced, Pruner pruner, Budget budget) {
    int read = pruner.sourceless();
    if (read < 0) {
      return ofCycle(forced, pruner.graph(), budget);
    }
    return argued(
        () -> {
          Derivation.Premises none = new Derivation(forced, budget).sources(read);
          return new Reasoning(none.rule, none.facts, Map.of());
        });
  }

  /** Explains one of a graph's cycles: of the first few, the one that takes the least evidence. */
  public static Conflict ofCycle(ForcedOrder forced, Graph graph, Budget budget) {
    Tuning tuning = budget.tuning();
    Derivation derivation = new Derivation(forced, budget);
    Cycles cycles = new Cycles(forced, graph, derivation.paths());
    Conflict best = argued(() -> cycle(forced, cycles.get(0), derivation));
    for (int i = 1;
        i < Math.min(cycles.count(), tuning.of(CYCLES_TRIED))
            && derivation.paths().steps() < tuning.of(MOST_STEPS)
            && best.size(forced.form()) > 4;
        i++) {
      IntList edges = cycles.get(i);
      Conflict other = argued(() -> cycle(forced, edges, derivation));
      best = other.size(forced.form()) < best.size(forced.form()) ? other : best;
    }
    return best;
  }

  /** Starts where a step does, and if it can with the level's own order, which is easy to miss. */
  private static Reasoning cycle(ForcedOrder forced, IntList edges, Derivation derivation) {
    int start = -1;
    for (int i = 0; i < edges.size(); i++) {
      boolean opens =
          !derivation.continues(
              edges.getInt((i + edges.size() - 1) % edges.size()), edges.getInt(i));
      if (opens
          && (start < 0
              || (forced.read(edges.getInt(i)) < 0 && forced.read(edges.getInt(start)) >= 0))) {
        start = i;
      }
    }
    IntArrayList turned = new IntArrayList(edges.subList(Math.max(0, start), edges.size()));
    turned.addAll(edges.subList(0, Math.max(0, start)));
    return Reasoning.cycle(derivation.path(turned));
  }

  private static Conflict argued(Supplier<Reasoning> reasoning) {
    try {
      return Conflict.of(reasoning.get().numbered());
    } catch (Derivation.CycleFound found) {
      return Conflict.of(found.reasoning.numbered());
    }
  }

  /** Returns what some clauses of a formula rest on. Why they contradict is left unsaid. */
  public static Conflict ofClauses(
      ForcedOrder forced, List<CvFormula.Origin> clauses, Budget budget) {
    NormalForm form = forced.form();
    Derivation derivation = new Derivation(forced, budget);
    Conflict conflict = Conflict.empty();
    List<Inference> facts = new ArrayList<>();
    try {
      for (CvFormula.Origin clause : clauses) {
        int edge = clause.edge();
        if (edge < 0) {
          conflict.reads().set(form.readOp(clause.read()));
          facts.addAll(derivation.exclusions(clause.read()));
        } else if (forced.read(edge) >= 0) {
          facts.add(derivation.edge(edge));
        }
        (edge < 0
                ? IntStream.of(clause.writer())
                : IntStream.of(forced.from(edge), forced.to(edge)))
            .filter(node -> node >= 0 && node < form.size())
            .forEach(node -> conflict.transactions().set(form.transaction(node)));
      }
    } catch (Derivation.CycleFound found) {
      return Conflict.of(found.reasoning.numbered());
    }
    Certificates.rules(new Reasoning(Rule.of(Rule.Kind.CYCLE), facts, Map.of()).numbered())
        .forEach(conflict::add);
    return conflict;
  }
}
