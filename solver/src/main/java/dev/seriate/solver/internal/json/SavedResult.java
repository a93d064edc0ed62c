package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.solver.internal.core.Core;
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
      Recording history,
      @Nullable Isolation asked,
      Level level,
      Budget budget) {
    Object verdict = result.get("verdict");
    try {
      Isolation own = Shapes.isolation(result, "isolation");
      boolean serial = own == Isolation.SERIALIZABLE;
      Isolation wanted = asked == null ? own : asked;
      if (result.get("transactions") instanceof Long count && count != history.committed()) {
        throw new Rejected(
            "it is about "
                + count
                + " committed transactions, and the history has "
                + history.committed());
      } else if (validity(verdict) != null
          && serial != String.valueOf(verdict).endsWith("serializable")) {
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
        return new SavedResult(true, verifyOrder(result, history, wanted, level, budget));
      } else if (says(result, false)) {
        return new SavedResult(true, verifyViolation(result, history, wanted, level, budget));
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

  /** Returns the isolation that a result names; serializable if it names none that is known. */
  public static Isolation isolation(Map<String, @Nullable Object> result) {
    try {
      return Shapes.isolation(result, "isolation");
    } catch (Rejected e) {
      return Isolation.SERIALIZABLE;
    }
  }

  /** Returns whether a result's verdict is that its isolation holds, or that it does not. */
  public static boolean says(Map<String, @Nullable Object> result, boolean holds) {
    return Objects.equals(validity(result.get("verdict")), holds);
  }

  private static String verifyOrder(
      Map<String, @Nullable Object> result,
      Recording history,
      Isolation wanted,
      Level level,
      Budget budget) {
    if (!(result.get("order") instanceof List<?> ids)) {
      throw new Rejected("it says " + result.get("verdict") + ", but has no order");
    }
    Isolation own = isolation(result);
    SavedWitness witness = new SavedWitness("its order", ids, result.get("sources"), history);
    witness.check(own, level);
    if (!own.includes(wanted)) {
      witness.check(wanted, level);
    }
    verifyFailure(result, history, budget);
    return wanted == Isolation.SERIALIZABLE
        ? "its order replays, so the history is serializable"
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
    try {
      if (fails != null && result.get("failure") instanceof Map<?, ?> failure) {
        new SavedCore(failure, history, isolation(result)).check(fails, budget);
      } else if (fails != null) {
        SavedCore.prove(history, history, isolation(result), fails, budget);
      }
    } catch (Rejected e) {
      throw new Rejected("it says that a stronger level fails, but " + e.getMessage());
    }
    return fails;
  }

  private static String verifyViolation(
      Map<String, @Nullable Object> result,
      Recording history,
      Isolation wanted,
      Level level,
      Budget budget) {
    SavedCore core = new SavedCore(result, history, isolation(result));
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
    method =
        level.includes(own) && wanted.includes(core.isolation())
            ? method
            : SavedCore.prove(history, core.history(), wanted, level, budget);
    return "its core is a true sub-history and violates, by "
        + method
        + (wanted == Isolation.SERIALIZABLE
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
