package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Check;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import java.time.Duration;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Checks with the settings that the public API keeps to itself. */
public final class Checks {
  private Checks() {}

  /** Returns settings with no time limit. */
  public static Settings settings(Engine engine, boolean prune, boolean minimize) {
    return Settings.DEFAULT
        .withEngine(engine)
        .withPruning(prune)
        .withMinimalCores(minimize)
        .withTimeout(Duration.ZERO);
  }

  public static Answer answer(
      History history, Isolation isolation, Level level, Settings settings) {
    Recording recording = Recording.of(history);
    return Check.of(recording, Question.of(recording, isolation, level), settings);
  }

  public static Answer serial(History history, Level level, Settings settings) {
    return answer(history, Isolation.SERIALIZABLE, level, settings);
  }

  /** Returns true or false, or null for unknown. */
  public static Boolean validity(Answer answer) {
    return answer.holds() || answer.isViolated() ? answer.holds() : null;
  }

  /** Returns a portfolio in which one procedure decides serializability. */
  public static Portfolio by(Procedure procedure) {
    return byProblem(problem -> procedure.decide(problem.task()));
  }

  static Portfolio byProblem(Function<Problem, Outcome> turn) {
    return Portfolio.LAZY
        .only("impossible reads", "split", "rows first")
        .then(Portfolio.decides("planted", Set.of(), Problem::isSerial, turn));
  }

  /** Returns what a portfolio finds, before the gate. */
  public static Outcome search(
      Recording history,
      Isolation isolation,
      Level level,
      Portfolio portfolio,
      boolean prune,
      Budget budget) {
    Question question = Question.of(history, isolation, level);
    return Search.of(history, question, portfolio, prune, budget).decide(question);
  }

  public static Core core(Recording history, Conflict conflict, boolean minimize, Budget budget) {
    Question question = Question.of(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE);
    return Cores.of(
        Search.aside(history, Portfolio.AUTOMATIC, budget),
        question,
        Suspect.close(history, conflict, question),
        minimize,
        budget,
        () -> {});
  }

  /** Returns a portfolio whose one entry answers every question, however it likes. */
  public static Portfolio claiming(BiFunction<Recording, Question, Outcome> claim) {
    return Portfolio.LAZY
        .only()
        .then(
            Portfolio.decides(
                "planted",
                Set.of(),
                problem -> true,
                problem -> claim.apply(problem.history(), problem.question())));
  }
}
