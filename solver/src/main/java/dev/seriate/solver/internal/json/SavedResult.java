package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Rejected;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A result that was saved as JSON, to be checked against a history. */
public final class SavedResult {
  private final Map<String, @Nullable Object> result;
  private final Recording history;

  /** Null if it has no verdict. */
  private final @Nullable Boolean holds;

  /**
   * Reads a result.
   *
   * @throws IllegalArgumentException if it is none
   */
  public SavedResult(String json, Recording history) {
    this.history = history;
    try {
      result = JsonTrees.parseObject(json);
    } catch (UncheckedIOException e) {
      throw new IllegalArgumentException("expected a result as one well-formed JSON object", e);
    }
    if (!(result.get("verdict") instanceof String verdict)) {
      throw new IllegalArgumentException("expected a result, found no \"verdict\"");
    }
    holds =
        switch (verdict) {
          case "serializable", "holds" -> true;
          case "not-serializable", "violated" -> false;
          default -> null;
        };
  }

  /**
   * Returns the question that its evidence must answer: its own, or a harder one. An order must
   * hold at the stronger of two levels, and a core at the weaker. What is malformed is left for
   * {@link #verify} to reject.
   *
   * @param asked the level that the user asked for, if any
   * @throws IllegalArgumentException if the result names no level that there is
   */
  public Question question(@Nullable Level asked) {
    Level wanted = asked == null ? history.subject().defaultLevel() : asked;
    history.requireCheckable(wanted);
    Object name = result.get("level");
    Level claimed = name == null ? wanted : LevelNames.find(name.toString());
    if (claimed == null) {
      throw new IllegalArgumentException(
          "as the level, expected one of "
              + String.join(", ", LevelNames.all().keySet())
              + ", found '"
              + name
              + "'");
    }
    Level level =
        asked != null && asked.includes(claimed) == Boolean.TRUE.equals(holds) ? asked : claimed;
    try {
      return own(level);
    } catch (Rejected e) {
      return Question.of(history, Isolation.SERIALIZABLE, level);
    }
  }

  /**
   * A larger skew helps an order, so it stands unless the user gave a smaller one, and is shown. It
   * hinders a violation, which must hold at the skew that the file or the user declares too.
   */
  private Question own(Level level) {
    Object saved = result.get("clockSkew");
    Duration skew = saved == null ? Duration.ZERO : Clock.duration(saved.toString());
    if (skew == null) {
      throw Shapes.expected("a duration as clockSkew", saved);
    }
    int beyond = skew.compareTo(history.clockSkew());
    Clock.Origin origin = history.times().clock().skewFrom();
    boolean yields =
        Boolean.TRUE.equals(holds)
            ? beyond > 0 && origin == Clock.Origin.USER
            : beyond < 0 && origin != Clock.Origin.FORMAT;
    boolean rowsOnly = Question.REPEATABLE_READ.equals(result.get("isolation"));
    return new Question(
        rowsOnly ? Isolation.SERIALIZABLE : Shapes.isolation(result, "isolation"),
        level,
        yields ? history.clockSkew() : skew,
        !rowsOnly);
  }

  /**
   * Checks its order or core for a question, as well as for its own isolation, and what it claims
   * about other levels. Returns what was checked.
   *
   * @throws Rejected if any of that fails
   */
  public String verify(Question wanted, Budget budget) {
    Object verdict = result.get("verdict");
    Question own = own(wanted.level());
    if (level("level") == Level.STRICT && !history.hasTimes()) {
      throw new Rejected("it is about the strict level, and the history has no times");
    } else if (result.get("transactions") instanceof Long count && count != history.committed()) {
      throw new Rejected(
          "it is about "
              + count
              + " committed transactions, and the history has "
              + history.committed());
    } else if (holds != null && !own.verdict(holds).equals(verdict)) {
      throw new Rejected(
          "its verdict is " + JsonTrees.write(verdict) + ", but its isolation is " + own.name());
    } else if (result.containsKey("valid") && !Objects.equals(result.get("valid"), holds)) {
      throw new Rejected(
          "its verdict is "
              + JsonTrees.write(verdict)
              + ", but \"valid\" is "
              + JsonTrees.write(result.get("valid")));
    } else if (holds != null) {
      return (holds ? verifyOrder(own, wanted, budget) : verifyViolation(own, wanted, budget))
          + (own.skew().isZero() && history.clockSkew().isZero()
              ? ""
              : ", with a clock skew of " + Clock.spell(own.skew()));
    }
    Level fails = verifyFailure(own, budget);
    throw new Rejected(
        "its verdict is "
            + JsonTrees.write(verdict)
            + ", so there is nothing to verify"
            + (fails == null
                ? ""
                : " but that the history is not " + fails.longName() + ", which is confirmed"));
  }

  private String verifyOrder(Question own, Question wanted, Budget budget) {
    if (!(result.get("order") instanceof List<?> ids)) {
      throw new Rejected("it says " + result.get("verdict") + ", but has no order");
    }
    SavedWitness witness =
        new SavedWitness(
            "its order", ids, own.missesBind() ? result.get("sources") : null, history);
    witness.check(own);
    if (!own.implies(wanted)) {
      witness.check(wanted);
    }
    verifyFailure(own, budget);
    return wanted.isSerializability()
        ? "its order replays, so the history is serializable"
        : (wanted.missesBind()
                ? "its commit order and sources satisfy the rules"
                : "its order replays the rows that were returned")
            + ", so "
            + wanted.name()
            + " holds";
  }

  /** Returns the stronger level that the result says to fail, if any, once that is confirmed. */
  private @Nullable Level verifyFailure(Question own, Budget budget) {
    Level fails = level("failsLevel");
    if (fails == null) {
      return null;
    }
    // That claim is only about the result's own skew, whatever the verdict must hold at.
    Question stronger =
        new Question(
            own.isolation(),
            fails,
            Objects.requireNonNullElse(
                Clock.duration(String.valueOf(result.get("clockSkew"))), Duration.ZERO),
            own.missesBind());
    try {
      if (result.get("failure") instanceof Map<?, ?> failure) {
        new SavedCore(failure, history, stronger).check(stronger, budget);
      } else {
        SavedCore.prove(history, history, stronger, budget);
      }
    } catch (Rejected e) {
      throw new Rejected("it says that a stronger level fails, but " + e.getMessage());
    }
    return fails;
  }

  private String verifyViolation(Question own, Question wanted, Budget budget) {
    SavedCore core = new SavedCore(result, history, own);
    Level needs = level("needsLevel");
    Confirmed confirmed =
        core.check(
            own.at(
                Objects.requireNonNullElse(
                    needs, Objects.requireNonNullElse(level("level"), own.level()))),
            budget);
    Question below =
        confirmed.question().at(confirmed.refutation().question().isolation()).weakerLevel();
    if (core.isCertified() && needs != null && below != null) {
      if (!(result.get("weakerOrder") instanceof List<?> ids)) {
        throw new Rejected(
            "it says that its core needs a level, but has no order at the one below");
      }
      new SavedWitness(
              "its core's order at the level below",
              ids,
              result.get("weakerSources"),
              core.history())
          .check(below);
    }
    if (!confirmed.settles(wanted)) {
      confirmed = SavedCore.prove(history, core.history(), wanted, budget);
    }
    return "its core is a true sub-history and violates, by "
        + confirmed.refutation().certificate().method()
        + (wanted.isSerializability()
            ? ", so the history is not serializable"
            : ", so " + wanted.name() + " is violated");
  }

  private @Nullable Level level(String field) {
    Object name = result.get(field);
    Level level = name == null ? null : LevelNames.find(name.toString());
    if (name != null && level == null) {
      throw Shapes.expected("a level as " + field, name);
    }
    return level;
  }
}
