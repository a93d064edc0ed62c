package dev.seriate.solver;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.ask.Decider;
import dev.seriate.solver.internal.ask.Finding;
import dev.seriate.solver.internal.ask.Ladder;
import dev.seriate.solver.internal.ask.OrderTrial;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.json.ResultJson;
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

  private final Engine engine;
  private final boolean prune;
  private final boolean minimize;
  private final Duration timeout;
  private final @Nullable Consumer<String> progress;
  private final @Nullable String orderBy;
  private final boolean all;
  private final Runnable onViolation;

  /** Creates a checker at the plain level, with the automatic engine and ten minutes a history. */
  public Seriate() {
    this(null, Engine.AUTO, true, true, Settings.DEFAULT_TIMEOUT, null, null, false, () -> {});
  }

  private Seriate(
      @Nullable Level level,
      Engine engine,
      boolean prune,
      boolean minimize,
      Duration timeout,
      @Nullable Consumer<String> progress,
      @Nullable String orderBy,
      boolean all,
      Runnable onViolation) {
    this.level = level;
    this.engine = engine;
    this.prune = prune;
    this.minimize = minimize;
    this.timeout = timeout;
    this.progress = progress;
    this.orderBy = orderBy;
    this.all = all;
    this.onViolation = onViolation;
  }

  /** Returns a checker for another level. */
  public Seriate withLevel(Level level) {
    return new Seriate(
        Objects.requireNonNull(level),
        engine,
        prune,
        minimize,
        timeout,
        progress,
        orderBy,
        all,
        onViolation);
  }

  /** Returns a checker that uses another engine. */
  public Seriate withEngine(Engine engine) {
    return new Seriate(
        level,
        Objects.requireNonNull(engine),
        prune,
        minimize,
        timeout,
        progress,
        orderBy,
        all,
        onViolation);
  }

  /**
   * Returns a checker that prunes before it searches, as is the default, or does not. The verdict
   * is the same.
   */
  public Seriate withPruning(boolean prune) {
    return new Seriate(
        level, engine, prune, minimize, timeout, progress, orderBy, all, onViolation);
  }

  /**
   * Returns a checker that shrinks cores until they are minimal, as is the default, or does not.
   */
  public Seriate withMinimalCores(boolean minimize) {
    return new Seriate(
        level, engine, prune, minimize, timeout, progress, orderBy, all, onViolation);
  }

  /** Returns a checker with another time limit for each history. Zero is no limit. */
  public Seriate withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("expected a timeout of zero or more, found " + timeout);
    }
    return new Seriate(
        level, engine, prune, minimize, timeout, progress, orderBy, all, onViolation);
  }

  /**
   * Returns a checker that tells a listener each stage, such as "pruning, round 3". The words are
   * for people and may change. The listener runs on the checking thread, so it should be quick.
   */
  public Seriate withProgress(Consumer<String> listener) {
    return new Seriate(
        level,
        engine,
        prune,
        minimize,
        timeout,
        Objects.requireNonNull(listener),
        orderBy,
        all,
        onViolation);
  }

  /**
   * Returns a checker that first tries the order of a numeric field, such as a commit timestamp. On
   * a tie, writers come first. The verdict is the same, and {@link Result#orderBy} says whether
   * that order is valid.
   */
  public Seriate withOrderBy(String field) {
    return new Seriate(
        level,
        engine,
        prune,
        minimize,
        timeout,
        progress,
        Objects.requireNonNull(field),
        all,
        onViolation);
  }

  /**
   * Returns a checker that goes on after a violation, with a bounded effort, to find and count each
   * kind of anomaly: see {@link Result.Violation#anomalies} and {@link Verdict#anomalies}.
   */
  public Seriate withAllAnomalies(boolean all) {
    return new Seriate(
        level, engine, prune, minimize, timeout, progress, orderBy, all, onViolation);
  }

  /**
   * Returns a checker whose {@code check} runs a listener once, on the checking thread, as soon as
   * a violation is confirmed and before its core is shrunk. From then on the result is a violation:
   * an interrupt or a limit only ends the shrinking. The thread stays interrupted.
   */
  public Seriate withViolationListener(Runnable listener) {
    return new Seriate(
        level,
        engine,
        prune,
        minimize,
        timeout,
        progress,
        orderBy,
        all,
        Objects.requireNonNull(listener));
  }

  private Level levelToCheck() {
    return level == null ? Level.SERIALIZABLE : level;
  }

  private Consumer<String> listener() {
    return progress == null ? stage -> {} : progress;
  }

  /**
   * Decides a history. A limit, a full heap or an interrupt gives {@link Result.Unknown}, unless a
   * violation is confirmed by then.
   *
   * @throws InvalidHistoryException if it is empty, has no times and the level is strict, or has no
   *     numbers in the field to order by
   */
  public Result check(History history) {
    ResultJson json = decide(history, Criterion.of(Isolation.SERIALIZABLE));
    if (json.finding() instanceof Finding.Ordered ordered) {
      return new Result.Serializable(ordered, json);
    } else if (json.finding() instanceof Finding.Refuted refuted) {
      return new Result.Violation(refuted, json);
    }
    return new Result.Unknown((Finding.GaveUp) json.finding(), json);
  }

  /**
   * Decides whether a history has an isolation, at this checker's level.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   * @throws IllegalArgumentException if this checker's engine does not take the isolation
   */
  public Verdict check(History history, Isolation isolation) {
    return new Verdict(decide(history, Criterion.of(Objects.requireNonNull(isolation))));
  }

  /**
   * Decides Adya's PL-2.99: serializability, but a scan reads only the rows that it returned, so
   * phantoms pass. For a history without scans the verdict is that of {@code SERIALIZABLE}.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   */
  public Verdict checkRepeatableRead(History history) {
    return new Verdict(decide(history, Criterion.repeatableRead(Recording.of(history))));
  }

  /**
   * Finds the strongest isolation of a history at each level for which it has the sessions or the
   * times, or after {@link #withLevel} at that level alone. It always uses the automatic engine,
   * and the time limit is for all of it.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   */
  public Classification classify(History history) {
    Recording recording = Recording.of(history);
    recording.requireCheckable(levelToCheck());
    Ladder.Climb climb =
        Ladder.climb(
            recording,
            level == null ? Ladder.levelsOf(recording) : List.of(level),
            minimize,
            Budget.of(timeout, listener()));
    Ladder.End end = climb.end();
    Verdict violated =
        end == null
            ? null
            : new Verdict(
                json(
                    recording,
                    Criterion.of(end.cell().isolation()),
                    end.cell().level(),
                    end.finding(),
                    null));
    return new Classification(climb.grid(), violated, climb.reason());
  }

  private ResultJson decide(History history, Criterion criterion) {
    Recording recording = criterion.judged(Recording.of(history));
    recording.requireCheckable(levelToCheck());
    OrderTrial trial = orderBy == null ? null : new OrderTrial(recording, orderBy);
    Finding finding =
        Decider.decide(
            recording,
            new Settings(
                criterion.isolation(),
                levelToCheck(),
                engine,
                prune,
                minimize,
                timeout,
                listener(),
                all,
                onViolation),
            trial);
    return json(recording, criterion, levelToCheck(), finding, trial);
  }

  private static ResultJson json(
      Recording recording,
      Criterion criterion,
      Level level,
      Finding finding,
      @Nullable OrderTrial trial) {
    Witness witness =
        finding instanceof Finding.Ordered ordered ? ordered.witness() : Witness.of(new int[0]);
    return new ResultJson(
        finding,
        criterion,
        level,
        recording.committed(),
        Ids.of(recording, witness.order()),
        witness.listSources(recording),
        trial == null ? null : trial.report(),
        recording.clockSkew());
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
    return Audit.of(json, Recording.of(history), level, Budget.of(timeout, listener()));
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
          "expected a " + levelToCheck().longName() + " history, but it is " + result);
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
              + " at the level "
              + levelToCheck().longName()
              + ", but "
              + (verdict.reason().isPresent() ? "it is " : "")
              + verdict);
    }
  }
}
