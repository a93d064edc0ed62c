package dev.seriate.history.internal.model;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Warns of conditions that no row could match, because it is of another type. Such a scan binds
 * nothing, so a slip in a harness would make the history pass.
 */
final class TypeMismatches {
  private static final int MOST_WARNINGS = 5;

  private final RecordingBuilder history;
  private final RowIndex index;

  /** By what is asked for, the ranks of the keys that have it in some version. */
  private final Map<String, BitSet> holders = new HashMap<>();

  private final Set<String> checkedNames = new HashSet<>();
  private final Set<String> told = new HashSet<>();

  TypeMismatches(RecordingBuilder history, RowIndex index) {
    this.history = history;
    this.index = index;
  }

  void warn() {
    for (Scan scan : index.endRank(Range.ALL) == 0 ? List.<Scan>of() : history.scans) {
      String reason =
          history.headers.status(scan.transaction()) == Status.COMMITTED
              ? reason(scan.asked())
              : null;
      if (reason != null && told.size() < MOST_WARNINGS && told.add(reason)) {
        history.warn(
            history.headers.describe(scan.transaction())
                + ": no row could match the condition "
                + scan.asked().toValue()
                + ", since "
                + reason
                + "; so its scans bind nothing");
      }
    }
  }

  private @Nullable String reason(Filter filter) {
    List<String> keys = types(filter.keys());
    if (!keys.isEmpty() && holders("key " + keys, (key, value) -> has(keys, key)).isEmpty()) {
      return "no key is " + spell(keys);
    }
    List<String> values = types(filter.values());
    if (!values.isEmpty() && lacks(filter, "is " + spell(values), value -> has(values, value))) {
      return noValue(filter) + " is " + spell(values);
    } else if (filter.modulus() > 0
        && lacks(filter, "is an integer", value -> filter.remainderOf(value) >= 0)) {
      return noValue(filter) + " is an integer";
    }
    Map<String, Range> fields = filter.fields();
    if (fields != null && lacks(filter, "is an object", Value.Fields.class::isInstance)) {
      return noValue(filter) + " is an object";
    }
    for (String name : fields == null ? Set.<String>of() : fields.keySet()) {
      List<String> types = types(filter.range(name));
      String asked =
          "has a field "
              + JsonTrees.write(name)
              + (types.isEmpty() ? "" : " that is " + spell(types));
      if (lacks(
          filter,
          asked,
          value ->
              value instanceof Value.Fields object
                  && object.fields().containsKey(name)
                  && has(types, Filter.part(value, name)))) {
        return noValue(filter) + " " + asked;
      }
    }
    NamedCondition named = filter.where();
    return named != null
            && checkedNames.add(named.name())
            && !named.keys().isEmpty()
            && !index.holdsAny(named)
        ? "the history has none of the versions that are listed for " + named
        : null;
  }

  private static String noValue(Filter filter) {
    return filter.keys().isAll() ? "no value" : "no value in its range of keys";
  }

  /** One key, or a range without rows, says little of the table, so then any key will do. */
  private boolean lacks(Filter filter, String asked, Predicate<Value> test) {
    BitSet ranks = holders(asked, (key, value) -> test.test(value));
    int from = index.firstRank(filter.keys());
    int to = index.endRank(filter.keys());
    if (from == to || filter.keys().isSingle()) {
      return ranks.isEmpty();
    }
    int next = ranks.nextSetBit(from);
    return next < 0 || next >= to;
  }

  private BitSet holders(String asked, BiPredicate<Value, Value> test) {
    return holders.computeIfAbsent(asked, fresh -> index.ranksWith(test));
  }

  /** Returns the type of all that a range holds, if any, and then those of their first elements. */
  private static List<String> types(Range range) {
    List<String> types = new ArrayList<>();
    if (!range.isAll()) {
      types.add(type(range.low() instanceof Value.Null ? range.high() : range.low()));
    }
    if (range.low() instanceof Value.Items low && range.high() instanceof Value.Items high) {
      for (int i = 0; i < Math.min(low.elements().size(), high.elements().size()); i++) {
        Value from = low.elements().get(i);
        Value to = high.elements().get(i);
        if (type(from).equals(type(to))) {
          types.add(type(from));
        }
        if (!from.equals(to)) {
          break;
        }
      }
    }
    return types;
  }

  private static boolean has(List<String> types, Value value) {
    boolean has = types.isEmpty() || types.get(0).equals(type(value));
    for (int i = 1; has && i < types.size(); i++) {
      List<Value> elements = ((Value.Items) value).elements();
      has = i <= elements.size() && types.get(i).equals(type(elements.get(i - 1)));
    }
    return has;
  }

  private static String type(Value value) {
    if (value instanceof Value.Int || value instanceof Value.Decimal) {
      return "a number";
    } else if (value instanceof Value.Text) {
      return "a string";
    } else if (value instanceof Value.Items) {
      return "an array";
    } else if (value instanceof Value.Fields) {
      return "an object";
    }
    return value instanceof Value.Bool ? "a boolean" : "null";
  }

  private static String spell(List<String> types) {
    return types.get(0)
        + (types.size() == 1
            ? ""
            : " that starts with " + String.join(" and ", types.subList(1, types.size())));
  }
}
