package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.guess.Alignment;
import dev.seriate.solver.internal.search.guess.Annealing;
import dev.seriate.solver.internal.search.guess.DryRun;
import dev.seriate.solver.internal.search.guess.Estimate;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import dev.seriate.solver.internal.search.task.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Orders that serve more and more of the reads serially, by the guesses of the serial engine. A
 * history without times or a telling listing gives a schedule nothing else to go by.
 */
final class NearlySerial {
  /** The sources of so few transactions are soon found by clauses. */
  private static final int FEW_TRANSACTIONS = 100;

  /** How often annealing moves each transaction. */
  private static final int SWEEPS = 50;

  /** The moves for each transaction after an estimate. */
  private static final int TRIES_PER_NODE = 4;

  /** So many moves without a better order end a run of them. */
  private static final int PATIENCE = 500;

  /** The slots of time that aligning gives to one turn of all the sessions. */
  private static final int SLOTS_PER_TURN = 2;

  /** Four times this is the most transactions times slots of time that are aligned. */
  private static final int MOST_SLOTS = 20_000_000;

  private final NormalForm form;
  private final Budget budget;
  private final ForcedOrder forced;
  private final Graph graph;
  private int[] order = {};
  private int stage;

  private NearlySerial(NormalForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    forced = ForcedOrder.of(form, Level.SESSION);
    graph = Graph.of(forced);
  }

  static boolean applies(Problem problem) {
    return problem.isWeak()
        && problem.prunes()
        && problem.history().size() > problem.tuning().of(FEW_TRANSACTIONS)
        && problem.weak().hasPoorGuess();
  }

  /** Has the sources scheduled along each order in turn, until a schedule breaks no rule. */
  static Outcome guide(Problem problem) {
    NearlySerial orders = new NearlySerial(problem.form(), problem.budget());
    Outcome outcome = Outcome.Open.SPENT;
    while (outcome instanceof Outcome.Open && problem.weak().hasPoorGuess()) {
      int[] order = orders.next();
      if (order == null) {
        break;
      }
      outcome = problem.weak().bySchedule(order);
    }
    return outcome;
  }

  /** Returns the transactions in the next order, which costs more, or null if none is left. */
  private int @Nullable [] next() {
    Tuning moves = budget.tuning();
    int[] start =
        switch (stage++) {
          case 0 -> estimated();
          case 1 -> aligned();
          case 2 ->
              new Annealing(form, graph, order, moves)
                  .run((long) moves.of(SWEEPS) * form.size(), budget);
          default -> null;
        };
    if (start == null) {
      return null;
    }
    long mostMoves = stage == 3 ? Long.MAX_VALUE : (long) moves.of(TRIES_PER_NODE) * form.size();
    order = new LocalSearch(form, graph, start, moves).run(moves.of(PATIENCE), mostMoves, budget);
    return form.transactions(forced.withoutInstants(order));
  }

  private int @Nullable [] estimated() {
    Estimate estimate = Estimate.best(form, graph, new DryRun(form));
    return estimate == null ? null : estimate.order();
  }

  private int @Nullable [] aligned() {
    Tuning tuning = budget.tuning();
    if (form.history().sessions().size() < 2
        || tuning.of(SLOTS_PER_TURN) * Alignment.turns(form) * form.size()
            > 4L * tuning.of(MOST_SLOTS)) {
      return null;
    }
    return graph.sort(Alignment.estimate(form, budget));
  }
}
