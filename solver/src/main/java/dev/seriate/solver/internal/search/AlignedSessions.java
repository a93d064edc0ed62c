package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.guess.Alignment;
import dev.seriate.solver.internal.search.guess.Annealing;
import dev.seriate.solver.internal.search.guess.LocalSearch;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Objects;

/** Estimates the pace of each session from its values, and mends the order that this gives. */
final class AlignedSessions {
  /** Twice this is the most transactions times turns of the sessions that are aligned. */
  private static final int MOST_SLOTS = 20_000_000;

  /** So many moves without a better order end a run of them. */
  private static final int PATIENCE = 500;

  /** So many moves for each transaction mostly mend an aligned order. */
  private static final int TRIES_PER_NODE = 4;

  /** If they do not, annealing moves each transaction so often. */
  private static final int SWEEPS = 50;

  private AlignedSessions() {}

  static boolean applies(Problem problem) {
    NormalForm form = problem.form();
    return problem.role() != Problem.Role.GUESS
        && problem.level() == Level.SESSION
        && form.history().sessions().size() > 1
        && form.size() * Alignment.turns(form) <= 2L * problem.tuning().of(MOST_SLOTS)
        && form.hasAmbiguousReads()
        && (problem.hasPoorStart()
            || (problem.estimate().balanced() && problem.isMostlyAmbiguous()));
  }

  static Outcome align(Problem problem) {
    NormalForm form = problem.form();
    int[] aligned =
        Objects.requireNonNull(problem.graph().sort(Alignment.estimate(form, problem.budget())));
    Tuning moves = problem.tuning();
    Outcome outcome =
        problem.consider(
            new LocalSearch(form, problem.graph(), aligned, moves)
                .run(
                    moves.of(PATIENCE),
                    (long) moves.of(TRIES_PER_NODE) * form.size(),
                    problem.budget()));
    if (outcome instanceof Outcome.Ordered) {
      return outcome;
    }
    aligned =
        new Annealing(form, problem.graph(), aligned, moves)
            .run((long) moves.of(SWEEPS) * form.size(), problem.budget());
    return problem.consider(
        new LocalSearch(form, problem.graph(), aligned, moves)
            .run(moves.of(PATIENCE), Long.MAX_VALUE, problem.budget()));
  }
}
