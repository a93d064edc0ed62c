package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps what a harness adds to Jepsen's operations, such as a node or a commit timestamp. */
final class JepsenFields {
  private static final Set<String> STANDARD =
      Set.of("type", "f", "value", "process", "index", "time");

  /** An error may hold a whole stack trace, so larger or deeper collections are left out. */
  private static final int MOST_ITEMS = 16;

  private static final int MOST_DEPTH = 2;
  private static final String LEFT_OUT = "...";

  private JepsenFields() {}

  static boolean isStandard(String name) {
    return STANDARD.contains(name);
  }

  /** Returns the name of an EDN key: Jepsen's own in lower case, and any other as it is spelt. */
  static String name(@Nullable Object key) {
    String word = JepsenOp.word(key);
    return key instanceof EdnParser.Atom atom && !STANDARD.contains(word)
        ? atom.text()
        : key instanceof String text && !STANDARD.contains(word) ? text : word;
  }

  /** Returns the fields of a JSON object, whose names may have kept their colons. */
  static Map<String, @Nullable Object> ofJson(
      Map<String, @Nullable Object> object, Reading reading, long line) {
    if (object.containsKey("type")
        && object.containsKey("value")
        && object.containsKey("process")) {
      return object;
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Map.Entry<String, @Nullable Object> field : object.entrySet()) {
      String name = field.getKey();
      put(
          fields,
          name(name.startsWith(":") ? name.substring(1) : name),
          field.getValue(),
          reading,
          line);
    }
    return fields;
  }

  /** Returns the fields of a form that must be an operation's map. */
  static Map<String, @Nullable Object> ofEdn(@Nullable Object form, Reading reading, long line) {
    if (!(form instanceof EdnParser.Entries map) || map.set() || map.items().size() % 2 != 0) {
      throw reading.expected(line, "an operation: a map with a value for each key", form);
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < map.items().size(); i += 2) {
      put(fields, name(map.items().get(i)), map.items().get(i + 1), reading, line);
    }
    return fields;
  }

  private static void put(
      Map<String, @Nullable Object> fields,
      String name,
      @Nullable Object value,
      Reading reading,
      long line) {
    int before = fields.size();
    fields.put(name, value);
    if (fields.size() == before && !name.isEmpty()) {
      throw reading.error(line, "expected each key once, found :" + name + " twice");
    }
  }

  /** Gives the open transaction the fields of both operations; the completion's prevail. */
  static void keep(@Nullable JepsenOp invocation, JepsenOp completion, RecordingBuilder builder) {
    if (completion.packed() != null && (invocation == null || invocation.packed() != null)) {
      return;
    }
    Map<String, @Nullable Object> kept = new LinkedHashMap<>();
    if (invocation != null) {
      collect(invocation, kept);
    }
    collect(completion, kept);
    if (!kept.isEmpty()) {
      builder.fields(JsonTrees.write(kept));
    }
  }

  private static void collect(JepsenOp op, Map<String, @Nullable Object> kept) {
    for (Map.Entry<String, @Nullable Object> field : op.fields().entrySet()) {
      if (!STANDARD.contains(field.getKey()) && !field.getKey().isEmpty()) {
        kept.put(field.getKey(), json(field.getValue(), 0));
      }
    }
  }

  private static @Nullable Object json(@Nullable Object form, int depth) {
    if (form instanceof EdnParser.Atom atom) {
      return atom.keyword() ? atom.text() : literal(atom.text());
    } else if (form instanceof EdnParser.Tagged tagged) {
      return json(tagged.form(), depth);
    } else if (form instanceof EdnParser.Entries entries) {
      return json(entries.items(), depth);
    } else if (form instanceof List<?> items) {
      return depth == MOST_DEPTH || items.size() > MOST_ITEMS
          ? LEFT_OUT
          : items.stream().map(item -> json(item, depth + 1)).toList();
    } else if (form instanceof Map<?, ?> map) {
      if (depth == MOST_DEPTH || map.size() > MOST_ITEMS) {
        return LEFT_OUT;
      }
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, value) -> copy.put(key, json(value, depth + 1)));
      return copy;
    }
    return form;
  }

  private static Object literal(String text) {
    BigDecimal number = JepsenValues.number(text);
    if (number != null) {
      return number;
    }
    return text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
  }
}
