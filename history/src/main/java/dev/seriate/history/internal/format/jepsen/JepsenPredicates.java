package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Filter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The predicates and the maps of rows in Jepsen's closed-predicate histories. */
final class JepsenPredicates {
  private JepsenPredicates() {}

  /** Returns the condition that a predicate puts on values. */
  static Filter filter(
      @Nullable Object predicate, Function<Object, Value> scalar, Reading reading, long line) {
    if (Boolean.TRUE.equals(predicate) || JepsenOp.word(predicate).equals("true")) {
      return Filter.ALL;
    }
    List<?> parts = predicate instanceof List<?> list && !list.isEmpty() ? list : List.of("");
    String name = JepsenOp.word(parts.get(0));
    if (name.equals("=") && parts.size() == 2) {
      Object value = parts.get(1);
      if (value == null) {
        throw reading.error(
            line, "expected a value other than nil in [:= value], since nil stands for no row");
      }
      Value bound = scalar.apply(value);
      if (!(bound instanceof Value.Int
          || bound instanceof Value.Decimal
          || bound instanceof Value.Text)) {
        throw reading.expected(
            line,
            "a number, a keyword or a string as a value in [:= value], since scans compare no others",
            Literals.spell(bound));
      }
      return Filter.ALL.with("values", Value.of(List.of(bound, bound)));
    } else if (name.equals("mod")
        && parts.size() == 3
        && parts.get(1) instanceof Long
        && parts.get(2) instanceof Long) {
      return reading.filter(line, new Value.Fields(Map.of("mod", Value.of(parts.subList(1, 3)))));
    }
    throw reading.expected(line, "a predicate :true, [:= value] or [:mod m r]", predicate);
  }

  /** Returns the keys and values of a map in turn, or null if a form is no map. */
  static @Nullable List<@Nullable Object> rows(@Nullable Object form) {
    if (form instanceof EdnParser.Entries entries
        && !entries.set()
        && entries.items().size() % 2 == 0) {
      return JepsenValues.qualified(entries);
    } else if (form instanceof Map<?, ?> object) {
      List<@Nullable Object> items = new ArrayList<>();
      for (Map.Entry<?, ?> row : object.entrySet()) {
        // JSON has turned an integer key into a string.
        items.add(integerOrText(String.valueOf(row.getKey())));
        items.add(row.getValue());
      }
      return items;
    }
    return null;
  }

  private static Object integerOrText(String name) {
    if (Literals.word(name) instanceof Value.Int number) {
      return number.value();
    }
    BigDecimal large = name.length() > 18 ? Literals.number(name) : null;
    return large != null && large.scale() == 0 && large.toString().equals(name) ? large : name;
  }
}
