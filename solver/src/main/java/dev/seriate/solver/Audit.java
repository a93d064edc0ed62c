package dev.seriate.solver;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.json.SavedResult;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What came of verifying a result against a history. */
public final class Audit {
  private final boolean decided;
  private final boolean accepted;
  private final String message;
  private final Level level;

  private Audit(boolean decided, boolean accepted, String message, Level level) {
    this.decided = decided;
    this.accepted = accepted;
    this.message = message;
    this.level = level;
  }

  /** Checks a result at its own level and at the one asked for, if any was. */
  static Audit of(String json, Recording history, @Nullable Level asked, Budget budget) {
    Map<String, @Nullable Object> saved = parse(json);
    Level wanted = asked == null ? Level.SERIALIZABLE : asked;
    history.requireCheckable(wanted);
    Level claimed = saved.get("level") == null ? wanted : named(String.valueOf(saved.get("level")));
    // The evidence must hold at both: an order at the stronger, a core at the weaker.
    Level level =
        asked != null && asked.includes(claimed) == "serializable".equals(saved.get("verdict"))
            ? asked
            : claimed;
    if (claimed == Level.STRICT && !history.hasTimes()) {
      return new Audit(
          true, false, "it is about the strict level, and the history has no times", level);
    }
    try {
      SavedResult outcome = SavedResult.verify(saved, history, level, budget);
      return new Audit(true, outcome.accepted(), outcome.message(), level);
    } catch (LimitReached e) {
      return new Audit(false, false, String.valueOf(e.getMessage()), level);
    } catch (OutOfMemoryError e) {
      return new Audit(false, false, LimitReached.outOfMemory(), level);
    }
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
