package dev.seriate.solver;

import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Check;
import dev.seriate.solver.internal.ask.Classifier;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.json.SavedResult;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether histories are serializable. Immutable, and safe to call from several threads.
 *
 * <pre>{@code
 * Result result = new Seriate().withLevel(Level.SESSION).check(history);
 * }</pre>
 */
public final class Seriate {
  /** Null until one is chosen, which matters to {@link #verify(String, History)}. */
  private final @Nullable Level level;

  private final Settings settings;

  /**
   * Creates a checker with the automatic engine and ten minutes a history. Its level is the plain
   * one, but strict for Jepsen's histories of a register, a mutex or a set.
   */
  public Seriate() {
    this(null, Settings.DEFAULT);
  }

  private Seriate(@Nullable Level level, Settings settings) {
    this.level = level;
    this.settings = settings;
  }

  /** Returns a checker for another level. */
  public Seriate withLevel(Level level) {
    return new Seriate(Objects.requireNonNull(level), settings);
  }

  /** Returns a checker that uses another engine. */
  public Seriate withEngine(Engine engine) {
    return new Seriate(level, settings.withEngine(Objects.requireNonNull(engine)));
  }

  /**
   * Returns a checker that prunes before it searches, as is the default, or does not. The verdict
   * is the same.
   */
  public Seriate withPruning(boolean prune) {
    return new Seriate(level, settings.withPruning(prune));
  }

  /**
   * Returns a checker that shrinks cores until they are minimal, as is the default, or does not.
   */
  public Seriate withMinimalCores(boolean minimize) {
    return new Seriate(level, settings.withMinimalCores(minimize));
  }

  /** Returns a checker with another time limit for each history. Zero is no limit. */
  public Seriate withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("expected a timeout of zero or more, found " + timeout);
    }
    return new Seriate(level, settings.withTimeout(timeout));
  }

  /**
   * Returns a checker that tells a listener each stage, such as "pruning, round 3". The words are
   * for people and may change. The listener runs on the checking thread, so it should be quick.
   */
  public Seriate withProgress(Consumer<String> listener) {
    return new Seriate(level, settings.withProgress(Objects.requireNonNull(listener)));
  }

  /**
   * Returns a checker that first tries the order of a numeric field, such as a commit timestamp. On
   * a tie, writers come first. The verdict is the same, and {@link Result#orderBy} says whether
   * that order is valid.
   */
  public Seriate withOrderBy(String field) {
    return new Seriate(level, settings.withOrderBy(Objects.requireNonNull(field)));
  }

  /**
   * Returns a checker that goes on after a violation, with a bounded effort, to find and count each
   * kind of anomaly: see {@link Result.Violation#anomalies} and {@link Verdict#anomalies}.
   */
  public Seriate withAllAnomalies(boolean all) {
    return new Seriate(level, settings.withAllAnomalies(all));
  }

  /**
   * Returns a checker whose {@code check} runs a listener once, on the checking thread, as soon as
   * a violation is confirmed and before its core is shrunk. From then on the result is a violation:
   * an interrupt or a limit only ends the shrinking. The thread stays interrupted.
   */
  public Seriate withViolationListener(Runnable listener) {
    return new Seriate(level, settings.withViolationListener(Objects.requireNonNull(listener)));
  }

  private Level levelToCheck(History history) {
    return level == null ? Recording.of(history).subject().defaultLevel() : level;
  }

  /**
   * Decides a history. A limit, a full heap or an interrupt gives {@link Result.Unknown}, unless a
   * violation is confirmed by then.
   *
   * @throws InvalidHistoryException if it is empty, has no times and the level is strict, or has no
   *     numbers in the field to order by
   */
  public Result check(History history) {
    return check(history, Isolation.SERIALIZABLE).toResult();
  }

  /**
   * Decides whether a history has an isolation, at this checker's level.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   * @throws IllegalArgumentException if this checker's engine does not take the isolation
   */
  public Verdict check(History history, Isolation isolation) {
    Recording recording = Recording.of(history);
    return new Verdict(
        Check.of(
            recording,
            Question.of(recording, Objects.requireNonNull(isolation), levelToCheck(history)),
            settings));
  }

  /**
   * Decides Adya's PL-2.99: serializability, but a scan reads only the rows that it returned, so
   * phantoms pass. For a history without scans the verdict is that of {@code SERIALIZABLE}.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   */
  public Verdict checkRepeatableRead(History history) {
    Recording recording = Recording.of(history);
    return new Verdict(
        Check.of(recording, Question.repeatableRead(recording, levelToCheck(history)), settings));
  }

  /**
   * Finds the strongest isolation of a history at each level for which it has the sessions or the
   * times, or after {@link #withLevel} at that level alone. Every setting applies, and the time
   * limit is for all of it. An engine that does not take the isolations up to causal leaves those
   * to the lazy one.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   */
  public Classification classify(History history) {
    Recording recording = Recording.of(history);
    Classifier.Result result =
        Classifier.of(
            recording, level == null ? Classifier.levelsOf(recording) : List.of(level), settings);
    Answer violated = result.firstViolated();
    return new Classification(
        result.grid(), violated == null ? null : new Verdict(violated), result.reason());
  }

  /**
   * Checks that a saved result proves its verdict about a history. It is checked at its own level;
   * after {@link #withLevel}, it must hold at that level too.
   *
   * @param json one object, from {@link Result#toJson} or the command line
   * @throws IllegalArgumentException if that is not a result
   * @throws InvalidHistoryException if the history is empty, or has no times and this checker's
   *     level is strict
   */
  public Audit verify(String json, History history) {
    Recording recording = Recording.of(history);
    SavedResult saved = new SavedResult(json, recording);
    return new Audit(saved, recording, saved.question(level), settings);
  }

  /** Checks a result as {@link #verify(String, History)} checks its JSON. */
  public Audit verify(Result result, History history) {
    return verify(result.toJson(), history);
  }

  /**
   * Asserts, in any test framework, that a history is serializable.
   *
   * @throws AssertionError with the explanation if it is not, or with the reason if that is unknown
   */
  public void assertSerializable(History history) {
    Result result = check(history);
    if (!(result instanceof Result.Serializable)) {
      throw new AssertionError(
          "expected a " + levelToCheck(history).longName() + " history, but it is " + result);
    }
  }

  /**
   * Asserts, in any test framework, that a history has an isolation.
   *
   * @throws AssertionError with the explanation if it has not, or with the reason if that is
   *     unknown
   */
  public void assertIsolation(History history, Isolation isolation) {
    Verdict verdict = check(history, isolation);
    if (!verdict.holds()) {
      throw new AssertionError(
          "expected "
              + isolation
              + " at the "
              + Question.levelName(levelToCheck(history))
              + " level, but "
              + (verdict.reason().isPresent() ? "it is " : "")
              + verdict);
    }
  }
}
