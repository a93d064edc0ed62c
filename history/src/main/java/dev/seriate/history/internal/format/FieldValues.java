package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the fields that a harness adds to its transactions, and words what is wrong with them. */
public final class FieldValues {
  private static final int MOST_NAMES = 20;

  private FieldValues() {}

  /** Returns the warning about a field that the format does not define. */
  public static String unused(String name) {
    return "the field " + Literals.quote(name) + " plays no part in the check";
  }

  /** Says that a transaction, or an object within it, lacks a field or has the wrong kind. */
  public static InvalidHistoryException invalid(
      Recording history, int t, String expected, Map<?, ?> fields, String name) {
    return new InvalidHistoryException(expected(history, t, expected, fields, name));
  }

  private static String expected(
      Recording history, int t, String expected, Map<?, ?> fields, String name) {
    String found = fields.containsKey(name) ? JsonTrees.write(fields.get(name)) : "none";
    return history.describe(t)
        + ": expected "
        + expected
        + " as the field "
        + Literals.quote(name)
        + ", found "
        + found.substring(0, Math.min(60, found.length()));
  }

  /**
   * Returns a numeric field of each transaction, exactly; null where it is absent or null, or the
   * transaction aborted. A keyword's colon may stand before the name.
   *
   * @throws InvalidHistoryException if one is no number, or no transaction has the field
   */
  public static @Nullable BigDecimal[] numbers(Recording history, String name) {
    // A harness's own "end" must not be mixed with the format's.
    List<IntFunction<Map<String, @Nullable Object>>> sources =
        List.of(t -> history.transaction(t).fields(), history::standardFields);
    for (String spelling :
        name.startsWith(":") ? List.of(name, name.substring(1)) : List.of(name)) {
      for (IntFunction<Map<String, @Nullable Object>> source : sources) {
        @Nullable BigDecimal[] numbers = column(history, spelling, source);
        if (Arrays.stream(numbers).anyMatch(Objects::nonNull)) {
          return numbers;
        }
      }
    }
    int first =
        IntStream.range(0, history.size())
            .filter(t -> history.status(t) != Status.ABORTED)
            .findFirst()
            .orElse(0);
    throw new InvalidHistoryException(
        expected(history, first, "a number", Map.of(), name)
            + ", here or in any other transaction that may have committed; "
            + existing(history));
  }

  private static @Nullable BigDecimal[] column(
      Recording history, String name, IntFunction<Map<String, @Nullable Object>> source) {
    @Nullable BigDecimal[] numbers = new BigDecimal[history.size()];
    for (int t = 0; t < numbers.length; t++) {
      Map<String, @Nullable Object> fields =
          history.status(t) == Status.ABORTED ? Map.of() : source.apply(t);
      Object value = fields.get(name);
      if (value instanceof Long number) {
        numbers[t] = BigDecimal.valueOf(number);
      } else if (value instanceof BigDecimal number) {
        numbers[t] = number;
      } else if (value != null) {
        throw new InvalidHistoryException(
            expected(history, t, "a number", fields, name) + "; " + existing(history));
      }
    }
    return numbers;
  }

  private static String existing(Recording history) {
    Set<String> names = new LinkedHashSet<>();
    for (int t = 0; t < history.size() && names.size() <= MOST_NAMES; t++) {
      names.addAll(history.transaction(t).fields().keySet());
      names.addAll(history.standardFields(t).keySet());
    }
    String listed =
        names.stream().limit(MOST_NAMES).map(Literals::quote).collect(Collectors.joining(", "));
    boolean added =
        IntStream.range(0, history.size())
            .anyMatch(t -> !history.transaction(t).fields().isEmpty());
    return (names.isEmpty()
            ? "this history has no fields"
            : "the fields are " + listed + (names.size() > MOST_NAMES ? ", ..." : ""))
        + (added ? "" : ", and only native and Jepsen transactions can add their own");
  }
}
