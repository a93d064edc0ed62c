package dev.seriate.history.internal.format;

import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps what a harness adds to Jepsen's operations, such as a node or a commit timestamp. */
final class JepsenFields {
  private static final Set<String> STANDARD =
      Set.of("type", "f", "value", "process", "index", "time");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[0-9]{1,400}(\\.[0-9]{0,400})?([eE][-+]?[0-9]{1,8})?[MN]?");

  /** An error may hold a whole stack trace, so larger or deeper collections are left out. */
  private static final int MOST_ITEMS = 16;

  private static final int MOST_DEPTH = 2;
  private static final String LEFT_OUT = "...";

  private JepsenFields() {}

  /** Returns the name of an EDN key: Jepsen's own in lower case, and any other as it is spelt. */
  static String name(@Nullable Object key) {
    String word = JepsenOp.word(key);
    return key instanceof EdnParser.Atom atom && !STANDARD.contains(word)
        ? atom.text()
        : key instanceof String text && !STANDARD.contains(word) ? text : word;
  }

  /** Gives the open transaction the fields of both operations; the completion's prevail. */
  static void keep(@Nullable JepsenOp invocation, JepsenOp completion, RecordingBuilder builder) {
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
    } else if (form instanceof EdnParser.Entries entries) {
      // The parser does not tell a map from a set.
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
    if (NUMBER.matcher(text).matches()) {
      return new BigDecimal(
          text.endsWith("M") || text.endsWith("N") ? text.substring(0, text.length() - 1) : text);
    }
    return text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
  }
}
