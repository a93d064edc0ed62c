package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.internal.core.Core;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of checking a saved JSON result against a history.
 *
 * @param message what was checked, or why the result is rejected
 */
public record SavedResult(boolean accepted, String message) {
  /** Checks a result's order or core at a level, and what it claims about other levels. */
  public static SavedResult verify(
      Map<String, @Nullable Object> result, Recording history, Level level, Budget budget) {
    Object verdict = result.get("verdict");
    try {
      if (result.get("transactions") instanceof Long count && count != history.committed()) {
        throw new Rejected(
            "it is about "
                + count
                + " committed transactions, and the history has "
                + history.committed());
      } else if (!ResultJson.ISOLATION.equals(
          result.getOrDefault("isolation", ResultJson.ISOLATION))) {
        throw Shapes.expected("serializable as the isolation", result.get("isolation"));
      } else if (result.containsKey("valid")
          && !Objects.equals(result.get("valid"), validity(verdict))) {
        throw new Rejected(
            "its verdict is "
                + JsonTrees.write(verdict)
                + ", but \"valid\" is "
                + JsonTrees.write(result.get("valid")));
      } else if ("serializable".equals(verdict)) {
        return new SavedResult(true, verifyOrder(result, history, level, budget));
      } else if ("not-serializable".equals(verdict)) {
        return new SavedResult(true, verifyViolation(result, history, level, budget));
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

  private static String verifyOrder(
      Map<String, @Nullable Object> result, Recording history, Level level, Budget budget) {
    if (!(result.get("order") instanceof List<?> ids)) {
      throw new Rejected("it says serializable, but has no order");
    }
    replay("its order", ids, history, level);
    verifyFailure(result, history, budget);
    return "its order replays, so the history is serializable";
  }

  private static @Nullable Boolean validity(@Nullable Object verdict) {
    return "serializable".equals(verdict)
        ? Boolean.TRUE
        : "not-serializable".equals(verdict) ? Boolean.FALSE : null;
  }

  /** Returns the stronger level that the result says to fail, if any, once that is confirmed. */
  private static @Nullable Level verifyFailure(
      Map<String, @Nullable Object> result, Recording history, Budget budget) {
    Level fails = level(result, "failsLevel");
    try {
      if (fails != null && result.get("failure") instanceof Map<?, ?> failure) {
        new SavedCore(failure, history).check(fails, budget);
      } else if (fails != null) {
        SavedCore.prove(history, history, fails, budget);
      }
    } catch (Rejected e) {
      throw new Rejected("it says that a stronger level fails, but " + e.getMessage());
    }
    return fails;
  }

  private static String verifyViolation(
      Map<String, @Nullable Object> result, Recording history, Level level, Budget budget) {
    SavedCore core = new SavedCore(result, history);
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
      replay("its core's order at the level below", ids, core.history(), Core.below(needs));
    }
    method = level.includes(own) ? method : SavedCore.prove(history, core.history(), level, budget);
    return "its core is a true sub-history and violates, by "
        + method
        + ", so the history is not serializable";
  }

  private static @Nullable Level level(Map<String, @Nullable Object> result, String field) {
    Object name = result.get(field);
    Level level = name == null ? null : LevelNames.find(name.toString());
    if (name != null && level == null) {
      throw Shapes.expected("a level as " + field, name);
    }
    return level;
  }

  private static void replay(String what, List<?> ids, Recording history, Level level) {
    int[] order = new int[ids.size()];
    for (int i = 0; i < order.length; i++) {
      order[i] = history.find(String.valueOf(ids.get(i)));
      if (order[i] < 0) {
        throw new Rejected(
            what + " holds " + ids.get(i) + ", which is no transaction of the history");
      }
    }
    Optional<String> fault = Replay.check(history, level, order);
    if (fault.isPresent()) {
      throw new Rejected(what + " is not serial: " + fault.get());
    }
  }
}
