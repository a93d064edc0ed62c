package dev.seriate.solver;

import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.Decider;
import dev.seriate.solver.internal.Finding;
import dev.seriate.solver.internal.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;

/**
 * Decides whether histories are serializable. Immutable, and safe to call from several threads.
 *
 * <pre>{@code
 * Result result = new Seriate().withLevel(Level.SESSION).check(history);
 * }</pre>
 */
public final class Seriate {
  private final Settings settings;

  /** Creates a checker at the plain level, with the automatic engine and ten minutes a history. */
  public Seriate() {
    this(Settings.at(Level.SERIALIZABLE));
  }

  private Seriate(Settings settings) {
    this.settings = settings;
  }

  /** Returns a checker for another level. */
  public Seriate withLevel(Level level) {
    return with(
        Objects.requireNonNull(level), settings.engine(), settings.minimize(), settings.timeout());
  }

  /** Returns a checker that uses another engine. */
  public Seriate withEngine(Engine engine) {
    return with(
        settings.level(), Objects.requireNonNull(engine), settings.minimize(), settings.timeout());
  }

  /**
   * Returns a checker that shrinks cores until they are minimal, as is the default, or does not.
   */
  public Seriate withMinimalCores(boolean minimize) {
    return with(settings.level(), settings.engine(), minimize, settings.timeout());
  }

  /** Returns a checker with another time limit for each history. Zero is no limit. */
  public Seriate withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("expected a timeout of zero or more, found " + timeout);
    }
    return with(settings.level(), settings.engine(), settings.minimize(), timeout);
  }

  private Seriate with(Level level, Engine engine, boolean minimize, Duration timeout) {
    return new Seriate(
        new Settings(level, engine, settings.prune(), minimize, timeout, settings.progress()));
  }

  /**
   * Decides a history. A limit, a full heap or an interrupt gives {@link Result.Unknown}.
   *
   * @throws InvalidHistoryException if it is empty, or has no times and the level is strict
   */
  public Result check(History history) {
    Recording recording = Recording.of(history);
    Finding finding = Decider.decide(recording, settings);
    if (finding instanceof Finding.Ordered ordered) {
      return new Result.Serializable(
          ordered.engine(),
          Arrays.stream(ordered.order()).mapToObj(t -> recording.id(t).toString()).toList());
    } else if (finding instanceof Finding.Refuted refuted) {
      return new Result.Violation(refuted.engine(), refuted.explanation());
    }
    return new Result.Unknown(finding.engine(), ((Finding.GaveUp) finding).reason());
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
          "expected a " + settings.level().longName() + " history, but it is " + result);
    }
  }
}
