package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.solver.internal.core.Core;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of checking a saved JSON result against a history.
 *
 * @param message what was checked, or why the result is rejected
 */
public record SavedResult(boolean accepted, String message) {
  /**
   * Checks a result's order or core at a level, and what it claims about other levels.
   *
   * @param asked an isolation for which the evidence must hold besides its own, if any
   */
  public static SavedResult verify(
      Map<String, @Nullable Object> result,
      Recording recorded,
      @Nullable Criterion asked,
      Level level,
      Budget budget) {
    Object verdict = result.get("verdict");
    try {
      Recording history = skewed(recorded, result);
      String skew =
          history.clockSkew().isZero() && recorded.clockSkew().isZero()
              ? ""
              : ", with a clock skew of " + Clock.spell(history.clockSkew());
      Criterion own = named(result);
      Criterion wanted = asked == null ? own : asked;
      if (result.get("transactions") instanceof Long count && count != history.committed()) {
        throw new Rejected(
            "it is about "
                + count
                + " committed transactions, and the history has "
                + history.committed());
      } else if (validity(verdict) != null
          && own.isSerial() != String.valueOf(verdict).endsWith("serializable")) {
        throw new Rejected(
            "its verdict is " + JsonTrees.write(verdict) + ", but its isolation is " + own);
      } else if (result.containsKey("valid")
          && !Objects.equals(result.get("valid"), validity(verdict))) {
        throw new Rejected(
            "its verdict is "
                + JsonTrees.write(verdict)
                + ", but \"valid\" is "
                + JsonTrees.write(result.get("valid")));
      } else if (says(result, true)) {
        return new SavedResult(true, verifyOrder(result, history, wanted, level, budget) + skew);
      } else if (says(result, false)) {
        return new SavedResult(
            true, verifyViolation(result, history, wanted, level, budget) + skew);
      }
      Level fails = verifyFailure(result, history, budget);
      throw new Rejected(
          "its verdict is "
              + JsonTrees.write(verdict)
              + ", so there is nothing to verify"
              + (fails == null
                  ? ""
                  : " but that the history is not " + fails.longName() + ", which is confirmed"));
    } catch (Rejected e) {
      return new SavedResult(false, String.valueOf(e.getMessage()));
    }
  }

  /** Takes the result's own skew, unless the user gave one that demands more of its evidence. */
  private static Recording skewed(Recording history, Map<String, @Nullable Object> result) {
    Object saved = result.get("clockSkew");
    Duration own = saved == null ? Duration.ZERO : Clock.duration(saved.toString());
    if (own == null) {
      throw Shapes.expected("a duration as clockSkew", saved);
    }
    int beyond = own.compareTo(history.clockSkew());
    return beyond == 0
            || (history.times().clock().skewIsGiven() && (beyond > 0) == says(result, true))
        ? history
        : history.withClockSkew(own);
  }

  public static Criterion criterion(Map<String, @Nullable Object> result) {
    try {
      return named(result);
    } catch (Rejected e) {
      return Criterion.of(Isolation.SERIALIZABLE);
    }
  }

  private static Criterion named(Map<String, @Nullable Object> result) {
    return Criterion.REPEATABLE_READ.toString().equals(result.get("isolation"))
        ? Criterion.REPEATABLE_READ
        : Criterion.of(Shapes.isolation(result, "isolation"));
  }

  /** Returns whether a result's verdict is that its isolation holds, or that it does not. */
  public static boolean says(Map<String, @Nullable Object> result, boolean holds) {
    return Objects.equals(validity(result.get("verdict")), holds);
  }

  private static String verifyOrder(
      Map<String, @Nullable Object> result,
      Recording history,
      Criterion wanted,
      Level level,
      Budget budget) {
    if (!(result.get("order") instanceof List<?> ids)) {
      throw new Rejected("it says " + result.get("verdict") + ", but has no order");
    }
    Criterion own = criterion(result);
    for (Criterion criterion : own.includes(wanted) ? List.of(own) : List.of(own, wanted)) {
      // Sources have their places in the history, and a replay of its rows needs none.
      Object sources = criterion.rowsOnly() ? null : result.get("sources");
      new SavedWitness("its order", ids, sources, criterion.judged(history))
          .check(criterion.isolation(), level);
    }
    verifyFailure(result, history, budget);
    return wanted.isSerial()
        ? "its order replays, so the history is serializable"
        : wanted.rowsOnly()
            ? "its order replays the rows that were returned, so " + wanted + " holds"
            : "its commit order and sources satisfy the rules, so " + wanted + " holds";
  }

  private static @Nullable Boolean validity(@Nullable Object verdict) {
    return ("serializable".equals(verdict) || "holds".equals(verdict))
        ? Boolean.TRUE
        : ("not-serializable".equals(verdict) || "violated".equals(verdict)) ? Boolean.FALSE : null;
  }

  /** Returns the stronger level that the result says to fail, if any, once that is confirmed. */
  private static @Nullable Level verifyFailure(
      Map<String, @Nullable Object> result, Recording history, Budget budget) {
    Level fails = level(result, "failsLevel");
    if (fails == null) {
      return null;
    }
    Isolation isolation = criterion(result).isolation();
    Recording judged = criterion(result).judged(history);
    try {
      if (result.get("failure") instanceof Map<?, ?> failure) {
        new SavedCore(failure, judged, isolation).check(fails, budget);
      } else {
        SavedCore.prove(judged, judged, criterion(result), fails, budget);
      }
    } catch (Rejected e) {
      throw new Rejected("it says that a stronger level fails, but " + e.getMessage());
    }
    return fails;
  }

  private static String verifyViolation(
      Map<String, @Nullable Object> result,
      Recording history,
      Criterion wanted,
      Level level,
      Budget budget) {
    Criterion claimed = criterion(result);
    SavedCore core = new SavedCore(result, claimed.judged(history), claimed.isolation());
    Level needs = level(result, "needsLevel");
    Level own =
        Objects.requireNonNullElse(
            needs, Objects.requireNonNullElse(level(result, "level"), level));
    String method = core.check(own, budget);
    if (core.isCertified() && needs != null && needs != Level.SERIALIZABLE) {
      if (!(result.get("weakerOrder") instanceof List<?> ids)) {
        throw new Rejected(
            "it says that its core needs a level, but has no order at the one below");
      }
      new SavedWitness(
              "its core's order at the level below",
              ids,
              result.get("weakerSources"),
              core.history())
          .check(core.isolation(), Core.below(needs));
    }
    Recording judged = wanted.judged(core.history());
    method =
        level.includes(own)
                && wanted.isolation().includes(core.isolation())
                && judged.opCount() == core.history().opCount()
            ? method
            : SavedCore.prove(history, judged, wanted, level, budget);
    return "its core is a true sub-history and violates, by "
        + method
        + (wanted.isSerial()
            ? ", so the history is not serializable"
            : ", so " + wanted + " is violated");
  }

  private static @Nullable Level level(Map<String, @Nullable Object> result, String field) {
    Object name = result.get(field);
    Level level = name == null ? null : LevelNames.find(name.toString());
    if (name != null && level == null) {
      throw Shapes.expected("a level as " + field, name);
    }
    return level;
  }
}
