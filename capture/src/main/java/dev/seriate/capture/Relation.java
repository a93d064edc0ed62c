package dev.seriate.capture;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A table that is followed.
 *
 * @param quoted its name with its schema, as SQL needs it
 */
record Relation(String name, String quoted, List<String> columns, List<String> primaryKey) {
  /** One version of a row. Its xmin tells whether its write was seen. */
  record Row(Relation table, String key, String xmin, Map<?, ?> values) {
    /** Arrays and objects become text, since a history would take an array for a list. */
    Value value(String column) {
      Object value = values.get(column);
      return Value.of(
          value instanceof List<?> || value instanceof Map<?, ?> ? JsonTrees.write(value) : value);
    }

    /** Returns the key of one of its columns in the history, such as stock[7].count. */
    String cell(String column) {
      return key + "." + column;
    }
  }

  /** Takes a pair of xmin and row, as {@link #describing} makes it. */
  Row row(List<?> pair) {
    Map<?, ?> values = (Map<?, ?>) Objects.requireNonNull(pair.get(1));
    return new Row(
        this,
        primaryKey.stream()
            .map(column -> Literals.exactItem(Value.of(values.get(column))))
            .collect(Collectors.joining(",", name + "[", "]")),
        String.valueOf(pair.get(0)),
        values);
  }

  /** Returns the SQL for a row's xmin and values, as a JSON array. */
  static String describing(String alias) {
    return "jsonb_build_array(" + alias + ".xmin::text, to_jsonb(" + alias + ".*))";
  }

  static List<?> parse(String array) {
    return (List<?>)
        Objects.requireNonNull(JsonTrees.parseObject("{\"a\":" + array + "}").get("a"));
  }
}
