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
  private AlignedSessions() {}

  static boolean applies(Problem problem) {
    NormalForm form = problem.form();
    return problem.role() != Problem.Role.GUESS
        && problem.task().level() == Level.SESSION
        && form.history().sessions().size() > 1
        && form.size() * Alignment.turns(form) <= 2L * problem.tuning().guesses().mostSlots()
        && form.hasAmbiguousReads()
        && (problem.hasPoorStart()
            || (problem.estimate().balanced() && problem.isMostlyAmbiguous()));
  }

  static Outcome align(Problem problem) {
    NormalForm form = problem.form();
    int[] aligned =
        Objects.requireNonNull(problem.graph().sort(Alignment.estimate(form, problem.budget())));
    Tuning.Moves moves = problem.tuning().moves();
    Outcome outcome =
        problem.consider(
            new LocalSearch(form, problem.graph(), aligned, moves)
                .run(
                    moves.patience(), (long) moves.triesPerNode() * form.size(), problem.budget()));
    if (outcome instanceof Outcome.Ordered) {
      return outcome;
    }
    aligned =
        new Annealing(form, problem.graph(), aligned, moves)
            .run((long) moves.sweeps() * form.size(), problem.budget());
    return problem.consider(
        new LocalSearch(form, problem.graph(), aligned, moves)
            .run(moves.patience(), Long.MAX_VALUE, problem.budget()));
  }
}
