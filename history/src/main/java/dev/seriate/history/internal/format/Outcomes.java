package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.JsonTrees;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a transaction's outcome, however a harness spells it. */
public final class Outcomes {
  /** Boolean fields, such as "aborted", with the outcome that true stands for. */
  private static final Map<String, Status> FLAGS =
      byWord(
          "committed commited commit success succeeded successful ok",
          "aborted abort failed fail failure rolledback rollback",
          "unknown indeterminate indoubt timedout timeout");

  private static final Map<String, Status> WORDS =
      byWord(
          "committed commited commit success succeeded successful ok true yes",
          "aborted abort failed fail failure rolledback rollback false no",
          "unknown indeterminate indoubt timedout timeout info maybe");

  /** Flags that may as well hold a time or a duration. */
  private static final Set<String> NOUNS = Set.of("commit", "abort", "rollback", "timeout");

  /** Fields whose value must name an outcome. */
  private static final Set<String> NAMING = Set.of("status", "outcome", "commitstatus");

  /** Fields whose value may name an outcome, or be anything else. */
  private static final Set<String> VAGUE = Set.of("result", "state", "type", "error", "exception");

  private Outcomes() {}

  private static Map<String, Status> byWord(String committed, String aborted, String unknown) {
    Map<String, Status> words = new HashMap<>();
    Map.of(Status.COMMITTED, committed, Status.ABORTED, aborted, Status.UNKNOWN, unknown)
        .forEach(
            (status, list) ->
                Arrays.stream(list.split(" ", -1)).forEach(word -> words.put(word, status)));
    return words;
  }

  private static String letters(String text) {
    StringBuilder letters = new StringBuilder();
    String lower = text.toLowerCase(Locale.ROOT);
    for (int i = 0; i < lower.length(); i++) {
      char c = lower.charAt(i);
      if ("_-:? \t".indexOf(c) < 0) {
        letters.append(c);
      }
    }
    return letters.toString();
  }

  private static String stem(String field) {
    String name = letters(field);
    for (String prefix : List.of("transaction", "txn", "tx", "is", "was", "has", "did")) {
      name = name.startsWith(prefix) ? name.substring(prefix.length()) : name;
    }
    return name;
  }

  /** Returns the outcome that a word names. */
  static @Nullable Status named(String word) {
    return WORDS.get(letters(word));
  }

  /** Returns whether a field of this name may tell an outcome. */
  public static boolean mayGiveOutcome(String field) {
    String stem = stem(field);
    return FLAGS.containsKey(stem) || NAMING.contains(stem) || VAGUE.contains(stem);
  }

  /** Returns the outcome that a field tells, if it tells one. */
  public static @Nullable Status fromField(String field, @Nullable Object value) {
    String stem = stem(field);
    Status flag = FLAGS.get(stem);
    Boolean yes = truth(value, !NOUNS.contains(stem));
    if (flag == null) {
      boolean names = NAMING.contains(stem) || (VAGUE.contains(stem) && yes == null);
      return names && (value instanceof String || value instanceof Boolean)
          ? named(value.toString())
          : null;
    } else if (yes == null) {
      return value instanceof String word && named(word) == Status.UNKNOWN ? Status.UNKNOWN : null;
    }
    return yes ? flag : flag == Status.COMMITTED ? Status.ABORTED : null;
  }

  private static @Nullable Boolean truth(@Nullable Object value, boolean byDigit) {
    return switch (value instanceof String text ? letters(text) : String.valueOf(value)) {
      case "true", "yes", "t", "y" -> Boolean.TRUE;
      case "false", "no", "f", "n" -> Boolean.FALSE;
      case "1" -> byDigit ? Boolean.TRUE : null;
      case "0" -> byDigit ? Boolean.FALSE : null;
      default -> null;
    };
  }

  private static boolean isNo(Object value) {
    return Objects.equals(truth(value, true), false);
  }

  /** Returns whether a field gives no outcome although its name promises one. */
  private static boolean isUnclear(String field, @Nullable Object value) {
    String stem = stem(field);
    if (FLAGS.get(stem) == Status.COMMITTED
        && value != null
        && Literals.time(value.toString()) != null) {
      // The time of the commit.
      return false;
    }
    return value == null
        ? FLAGS.get(stem) == Status.COMMITTED && !NOUNS.contains(stem)
        : (NAMING.contains(stem) || (FLAGS.containsKey(stem) && !NOUNS.contains(stem)))
            && !isNo(value);
  }

  /**
   * Returns whether a field plainly says the opposite of an outcome. Nothing is opposite to
   * unknown.
   */
  public static boolean contradicts(String field, @Nullable Object value, Status status) {
    Status told = VAGUE.contains(stem(field)) ? null : fromField(field, value);
    return told != null && told != status && told != Status.UNKNOWN && status != Status.UNKNOWN;
  }

  /**
   * Returns a record's outcome.
   *
   * @param given what the format's own field says, if there is one
   * @param doubt gets the name of each field that is ignored though it hints at a failure
   */
  public static Status of(
      @Nullable Status given,
      Map<String, @Nullable Object> fields,
      Reading reading,
      long line,
      Consumer<String> doubt) {
    Status status = given;
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      Status told = fromField(field.getKey(), field.getValue());
      if (status != null && contradicts(field.getKey(), field.getValue(), status)) {
        throw reading.expected(
            line, "one outcome", status.name().toLowerCase(Locale.ROOT) + " and " + spell(field));
      } else if (given == null
          && told != null
          && (status == null || told == Status.UNKNOWN || status == Status.COMMITTED)) {
        status = told;
      }
    }
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      Object value = field.getValue();
      if (status == null && isUnclear(field.getKey(), value)) {
        throw reading.error(
            line,
            "expected an outcome in "
                + spell(field)
                + "; add a \"status\" of \"committed\", \"aborted\" or \"unknown\"");
      } else if (status == null
          && mayGiveOutcome(field.getKey())
          && value != null
          && !value.equals("")
          && !isNo(value)) {
        doubt.accept(field.getKey());
      }
    }
    return status == null ? Status.COMMITTED : status;
  }

  private static String spell(Map.Entry<String, @Nullable Object> field) {
    return Literals.quote(field.getKey())
        + ": "
        + Reading.shorten(JsonTrees.write(field.getValue()), 30);
  }
}
