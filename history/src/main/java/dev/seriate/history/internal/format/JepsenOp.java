package dev.seriate.history.internal.format;

import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One invocation or completion of a Jepsen history, from EDN or JSON.
 *
 * @param fields its fields by name
 * @param line where it starts
 * @param place how many operations stand before it
 */
record JepsenOp(Map<String, @Nullable Object> fields, long line, long place) {
  /** Returns a keyword or string in lower case, and else the empty string. */
  static String word(@Nullable Object form) {
    String word =
        form instanceof EdnParser.Atom atom
            ? atom.text()
            : form instanceof String text ? text.strip() : "";
    return (word.startsWith(":") ? word.substring(1) : word).toLowerCase(Locale.ROOT);
  }

  @Nullable Object value() {
    return fields.get("value");
  }

  /** Returns the micro-operations, out of jepsen.independent's pair if need be; or null. */
  @Nullable List<?> microOps() {
    if (isInit()) {
      return inserts();
    }
    Object value = isIndependent() ? ((List<?>) Objects.requireNonNull(value())).get(1) : value();
    return isTransaction(value) || (value instanceof List<?> && word(fields.get("f")).equals("txn"))
        ? (List<?>) value
        : null;
  }

  /** Returns whether this gives the first rows of a closed-predicate test. */
  boolean isInit() {
    return word(fields.get("f")).equals("init") && !isTransaction(value()) && !isIndependent();
  }

  /** Returns a write of each row, or null if the value is no map of rows. */
  private @Nullable List<?> inserts() {
    List<@Nullable Object> items = JepsenPredicates.rows(value());
    if (items == null || !items.stream().allMatch(item -> item == null || isScalar(item))) {
      return null;
    }
    return IntStream.range(0, items.size() / 2)
        .mapToObj(row -> Arrays.asList("w", items.get(2 * row), items.get(2 * row + 1)))
        .toList();
  }

  static boolean isScalar(Object form) {
    return form instanceof Long
        || form instanceof String
        || (form instanceof EdnParser.Atom atom && atom.keyword());
  }

  boolean isIndependent() {
    return value() instanceof List<?> pair
        && pair.size() == 2
        && !(pair.get(0) instanceof List<?>)
        && isTransaction(pair.get(1));
  }

  /** One known micro-operation is enough: the others are then refused, not skipped. */
  private static boolean isTransaction(@Nullable Object value) {
    if (value instanceof List<?> items) {
      for (Object item : items) {
        if (kind(item) >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  static byte kind(@Nullable Object microOp) {
    String word = microOp instanceof List<?> parts && parts.size() >= 2 ? word(parts.get(0)) : "";
    return switch (word) {
      case "insert" -> Recording.WRITE;
      case "delete" -> PendingOps.DELETE;
      case "rp" -> PendingOps.SCAN;
      default -> PendingOps.kind(word);
    };
  }

  /** Returns whether a kind of micro-operation has its result only in a completion. */
  static boolean observes(byte kind) {
    return kind == Recording.READ || kind == PendingOps.SCAN;
  }

  /** Returns what an invocation and its completion share: all but the values read. */
  List<Object> shape() {
    List<?> ops = microOps();
    return ops == null
        ? List.of()
        : ops.stream()
            .<Object>map(
                op -> observes(kind(op)) ? ((List<?>) op).subList(0, 2) : String.valueOf(op))
            .toList();
  }
}
