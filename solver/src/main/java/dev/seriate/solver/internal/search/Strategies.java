package dev.seriate.solver.internal.search;

import dev.seriate.history.Level;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Every strategy, in the order in which they get their turns. */
final class Strategies {
  /**
   * A line of the list.
   *
   * @param refutes whether its refutations count; those of a guess prove nothing
   * @param applies asked before each turn of another, until it holds, so it must be cheap
   */
  record Entry(
      String name,
      boolean refutes,
      Predicate<Problem> applies,
      Function<Problem, Strategy> create) {}

  static final List<Entry> ALL =
      List.of(
          decides(
              "strict level first",
              p -> StrongerLevel.helps(p, Level.STRICT),
              p -> new StrongerLevel(p, Level.STRICT)),
          decides(
              "session level first",
              p -> StrongerLevel.helps(p, Level.SESSION),
              p -> new StrongerLevel(p, Level.SESSION)),
          decides(
              "stuck lists",
              p -> p.role() != Problem.Role.GUESS && StuckLists.applies(p.task()),
              p -> effort -> StuckLists.decide(p.task())),
          decides("forced order", p -> true, p -> effort -> p.force()),
          guesses("waiting", Scheduling::fewBlindWrites, p -> effort -> Scheduling.byWaiting(p)),
          guesses("near the listing", NearEstimate::suitsListing, NearEstimate::ofListing),
          decides(
              "counting",
              p -> p.task().prune() && p.form().hasAmbiguousReads(),
              Strategies::counting),
          guesses(
              "aligned sessions",
              AlignedSessions::applies,
              p -> effort -> AlignedSessions.align(p)),
          guesses("even pace", NearEstimate::suitsEvenPace, NearEstimate::ofEvenPace),
          decides("unambiguous reads", UnambiguousReads::applies, UnambiguousReads::new),
          decides("pruning", p -> p.task().prune(), p -> effort -> p.prune()),
          guesses(
              "nearly at a stronger level",
              StrongerLevel::anyHelps,
              p -> effort -> Scheduling.nearlyAtStrongerLevel(p)),
          guesses("scheduling", p -> true, p -> effort -> Scheduling.greedily(p)),
          decides("short cycles", ShortCycles::applies, ShortCycles::new),
          guesses("moves", Moves::applies, Moves::new),
          decides("narrow", ByWidth::isNarrow, ByWidth::new),
          decides("few sessions", ByWidth::hasFewSessions, ByWidth::new),
          decides("beam", ByBeam::applies, ByBeam::new),
          guesses("annealing", Annealed::applies, Annealed::new),
          decides("clauses", p -> true, ByClauses::new));

  private Strategies() {}

  private static Strategy counting(Problem problem) {
    return effort -> {
      Certificate count = Counting.refute(problem.form(), effort / 4);
      return count == null ? Outcome.Open.SPENT : new Outcome.Refuted(() -> Conflict.of(count));
    };
  }

  private static Entry decides(
      String name, Predicate<Problem> applies, Function<Problem, Strategy> create) {
    return new Entry(name, true, applies, create);
  }

  private static Entry guesses(
      String name, Predicate<Problem> applies, Function<Problem, Strategy> create) {
    return new Entry(name, false, applies, create);
  }
}
