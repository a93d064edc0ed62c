package dev.seriate.solver;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.json.SavedResult;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What came of verifying a result against a history. */
public final class Audit {
  private final boolean decided;
  private final boolean accepted;
  private final String message;
  private final Level level;

  private final Criterion criterion;
  private final Recording history;
  private final Function<Criterion, Audit> again;

  private Audit(
      boolean decided,
      SavedResult outcome,
      Recording history,
      Criterion criterion,
      Level level,
      Function<Criterion, Audit> again) {
    this.decided = decided;
    accepted = outcome.accepted();
    message = outcome.message();
    this.history = history;
    this.criterion = criterion;
    this.level = level;
    this.again = again;
  }

  /** Checks a result at its own level and at the one asked for, if any was. */
  static Audit of(String json, Recording history, @Nullable Level asked, Budget budget) {
    return of(json, history, null, asked, budget);
  }

  private static Audit of(
      String json,
      Recording history,
      @Nullable Criterion other,
      @Nullable Level asked,
      Budget budget) {
    Map<String, @Nullable Object> saved = parse(json);
    Criterion criterion = other == null ? SavedResult.criterion(saved) : other;
    Duration limit = Duration.ofNanos(Math.max(1, budget.remainingNanos()));
    Function<Criterion, Audit> again =
        next -> of(json, history, next, asked, Budget.of(limit, stage -> {}));
    Level wanted = asked == null ? Level.SERIALIZABLE : asked;
    history.requireCheckable(wanted);
    Level claimed = saved.get("level") == null ? wanted : named(String.valueOf(saved.get("level")));
    // The evidence must hold at both: an order at the stronger, a core at the weaker.
    Level level =
        asked != null && asked.includes(claimed) == SavedResult.says(saved, true) ? asked : claimed;
    try {
      SavedResult outcome =
          claimed == Level.STRICT && !history.hasTimes()
              ? new SavedResult(false, "it is about the strict level, and the history has no times")
              : SavedResult.verify(saved, history, other, level, budget);
      return new Audit(true, outcome, history, criterion, level, again);
    } catch (LimitReached | OutOfMemoryError e) {
      String reason =
          e instanceof LimitReached ? String.valueOf(e.getMessage()) : LimitReached.outOfMemory();
      return new Audit(false, new SavedResult(false, reason), history, criterion, level, again);
    }
  }

  /** Returns the audit of the same result whose evidence must hold for another isolation too. */
  public Audit at(Isolation other) {
    return at(Criterion.of(Objects.requireNonNull(other)));
  }

  private Audit at(Criterion other) {
    return other.equals(criterion) ? this : again.apply(other);
  }

  /** Returns as {@link #at} does, for what {@link Seriate#checkRepeatableRead} decides. */
  public Audit atRepeatableRead() {
    return at(Criterion.repeatableRead(history));
  }

  /**
   * Returns the isolation at which the evidence was checked. At repeatable read it is {@code
   * SERIALIZABLE}, which then applies only to the rows that scans returned.
   */
  public Isolation isolation() {
    return criterion.isolation();
  }

  private static Map<String, @Nullable Object> parse(String json) {
    Map<String, @Nullable Object> saved;
    try {
      saved = JsonTrees.parseObject(json);
    } catch (UncheckedIOException e) {
      throw new IllegalArgumentException("expected a result as one well-formed JSON object", e);
    }
    if (!(saved.get("verdict") instanceof String)) {
      throw new IllegalArgumentException("expected a result, found no \"verdict\"");
    }
    return saved;
  }

  private static Level named(String name) {
    Level level = LevelNames.find(name);
    if (level == null) {
      throw new IllegalArgumentException(
          "as the level, expected one of "
              + String.join(", ", LevelNames.all().keySet())
              + ", found '"
              + name
              + "'");
    }
    return level;
  }

  /** Returns whether the result's evidence proves its verdict. */
  public boolean accepted() {
    return accepted;
  }

  /** Returns false if a limit was reached, so that the result is neither accepted nor rejected. */
  public boolean decided() {
    return decided;
  }

  /** Returns what was checked, why the result is rejected, or which limit was reached. */
  public String message() {
    return message;
  }

  /** Returns the level at which the evidence was checked. */
  public Level level() {
    return level;
  }

  @Override
  public String toString() {
    return (accepted ? "accepted: " : decided ? "rejected: " : "unknown: ") + message;
  }
}
