package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.solver.internal.proof.ProvingSolver;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The search for hard histories, such as reductions of 3-SAT, where the choices are few and tightly
 * linked.
 *
 * <p>It states all {@link Choices} and their short cycles at once and simplifies them, so Sat4j
 * runs on plain clauses. That is much faster for each conflict than {@link ClauseSearch}, which
 * keeps a topological order up to date. A model with a longer cycle gets a clause against it.
 */
public final class CycleSearch {
  /**
   * A turn's effort is multiplied by this until a model has a longer cycle, since so long this
   * search is the likeliest to decide.
   */
  private static final int EFFORT_FACTOR = 32;

  /**
   * After so many models with a longer cycle, this search gives up in favour of {@link
   * ClauseSearch}.
   */
  private static final int MOST_CYCLIC_MODELS = 200;

  private final ForcedOrder forced;
  private final Choices choices;
  private final Elimination elimination;
  private final ProvingSolver solver;
  private final Tuning tuning;
  private final BitSet declared = new BitSet();
  private int cyclicModels;

  private CycleSearch(ForcedOrder forced, Choices choices, List<Clause> clauses, Budget budget) {
    this.forced = forced;
    this.choices = choices;
    tuning = budget.tuning();
    elimination = new Elimination(clauses, choices.variables(), choices.log(), budget);
    solver = new ProvingSolver(choices.log(), budget);
    elimination.remaining().forEach(this::add);
  }

  /** Returns whether a forced order leaves few enough choices, in time linear in its reads. */
  public static boolean suits(ForcedOrder forced, Tuning tuning) {
    return Choices.areFew(forced, tuning);
  }

  /** Starts from a topological order. Returns null if the short cycles are too many to state. */
  public static @Nullable CycleSearch of(
      ForcedOrder forced, Graph graph, int[] start, Budget budget) {
    budget.report("stating the short cycles");
    Choices choices = new Choices(forced, graph, start, new BitSet(), budget);
    List<Clause> clauses = choices.state();
    return clauses == null ? null : new CycleSearch(forced, choices, clauses, budget);
  }

  /** Goes on for about so many steps, or for more while no longer cycle has been met. */
  public Outcome run(long effort) {
    long begin = steps();
    do {
      long share = cyclicModels == 0 ? tuning.of(EFFORT_FACTOR) : 1;
      Optional<Boolean> satisfiable =
          solver.solve(share * Math.min(effort, Long.MAX_VALUE / 4 / share) - (steps() - begin));
      if (satisfiable.isEmpty()) {
        return Outcome.Open.NOT_YET;
      } else if (!satisfiable.get()) {
        return new Outcome.Refuted(() -> choices.conflict(solver.empty()));
      }
      BitSet model = new BitSet();
      declared.stream().filter(solver::model).forEach(model::set);
      BitSet none = new BitSet();
      int[] order =
          choices.order(
              elimination.extend(model, none),
              none,
              cycle -> elimination.restore(cycle, this::add));
      if (order != null) {
        return Outcome.Ordered.of(forced, order);
      } else if (++cyclicModels > tuning.of(MOST_CYCLIC_MODELS)) {
        return Outcome.Open.SPENT;
      }
    } while (steps() - begin < effort);
    return Outcome.Open.NOT_YET;
  }

  public void count(Notes notes) {
    notes.count("rounds", cyclicModels + 1L);
    notes.count("variables", declared.cardinality());
    notes.count("clauses", choices.clauseCount());
    notes.count("conflicts", solver.conflicts());
  }

  private long steps() {
    return solver.steps() + choices.steps();
  }

  private void add(Clause clause) {
    for (int literal : clause.literals()) {
      solver.declare(Math.abs(literal));
      declared.set(Math.abs(literal));
    }
    solver.add(clause.number());
  }
}
