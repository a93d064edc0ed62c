package dev.seriate.solver.internal.json;

import dev.seriate.history.Isolation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.kernel.internal.Rejected;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes a JSON tree apart, and throws {@link Rejected} where it has another shape than expected.
 */
final class Shapes {
  private Shapes() {}

  static Map<?, ?> object(@Nullable Object tree) {
    if (tree instanceof Map<?, ?> object) {
      return object;
    }
    throw expected("an object", tree);
  }

  static List<?> list(@Nullable Object tree) {
    if (tree instanceof List<?> list) {
      return list;
    }
    throw expected("an array", tree);
  }

  static List<?> pair(@Nullable Object tree) {
    if (list(tree).size() != 2) {
      throw expected("a pair", tree);
    }
    return list(tree);
  }

  static <T> List<T> objects(@Nullable Object tree, Function<Map<?, ?>, T> reader) {
    return list(tree).stream().map(Shapes::object).map(reader).toList();
  }

  static int[] ints(@Nullable Object tree) {
    List<?> items = list(tree);
    int[] ints = new int[items.size()];
    for (int i = 0; i < ints.length; i++) {
      if (!(items.get(i) instanceof Long number) || number != number.intValue()) {
        throw expected("a small integer", items.get(i));
      }
      ints[i] = number.intValue();
    }
    return ints;
  }

  static Rejected expected(String what, @Nullable Object found) {
    String text = JsonTrees.write(found);
    return new Rejected(
        "expected "
            + what
            + ", found "
            + (text.length() > 60 ? text.substring(0, 60) + "..." : text));
  }

  /** Reads the isolation in a field, which is serializable if it is absent. */
  static Isolation isolation(Map<?, ?> object, String field) {
    for (Isolation isolation : Isolation.values()) {
      if (object.containsKey(field)
          ? isolation.toString().equals(object.get(field))
          : isolation == Isolation.SERIALIZABLE) {
        return isolation;
      }
    }
    throw expected("an isolation as \"" + field + "\"", object.get(field));
  }

  /**
   * Returns the key that a list may end with at an index, as the place of a read in a scan does.
   */
  static @Nullable Value key(List<?> parts, int index) {
    try {
      return parts.size() > index ? Value.of(parts.get(index)) : null;
    } catch (IllegalArgumentException e) {
      throw expected("a key", parts.get(index));
    }
  }
}
