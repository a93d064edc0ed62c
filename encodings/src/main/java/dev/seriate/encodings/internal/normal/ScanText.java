package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/** Puts scans, and the writes that a scan depends on, in the query's own terms. */
public final class ScanText {
  private final Recording history;
  private final Function<Value, String> keys;
  private final Function<Value, String> values;

  /** Takes how to spell a key, and how a value. */
  public ScanText(Recording history, Function<Value, String> keys, Function<Value, String> values) {
    this.history = history;
    this.keys = keys;
    this.values = values;
  }

  /** Says what a scan did about one key: "scanned keys 10 to 19 and did not find 14". */
  public String scanned(int read) {
    return "scanned "
        + condition(asked(read))
        + " and "
        + (history.isMissed(read)
            ? "did not find " + key(read)
            : "found " + key(read) + " = " + value(read));
  }

  /** Says what a write did to a key that has just been named. */
  public String changed(int write) {
    return isDelete(write) ? "deleted it" : "set it to " + value(write);
  }

  public boolean isDelete(int op) {
    return history.operation(op).kind() == Operation.Kind.DELETE;
  }

  /** Returns the query's own condition, however a copy has narrowed the scan. */
  public Filter asked(int read) {
    return history.scans().of(read).asked();
  }

  /** Says which part of its scan's condition a row fails. */
  String mismatch(int row) {
    Filter asked = asked(row);
    Value value = history.operation(row).value();
    if (!asked.keys().contains(history.operation(row).key())) {
      return "the key " + key(row) + " is not " + wanted(asked.keys(), keys);
    } else if (value instanceof Value.Null) {
      return "a key that holds null has no row";
    } else if (!asked.values().contains(value)) {
      return "the value " + value(row) + " is not " + wanted(asked.values(), values);
    } else if (asked.modulus() > 0 && asked.remainderOf(value) != asked.remainder()) {
      return asked.remainderOf(value) >= 0
          ? value(row) + " mod " + asked.modulus() + " is " + asked.remainderOf(value)
          : "the value " + value(row) + " is no integer";
    } else if (asked.fields() != null) {
      if (!(value instanceof Value.Fields object)) {
        return "the value " + value(row) + " is no object";
      }
      String field = asked.failedField(object);
      if (field != null) {
        return object.fields().containsKey(field)
            ? "its " + name(field) + " is not " + wanted(asked.range(field), values)
            : "it has no field " + name(field);
      }
    }
    return "it is not among the versions that meet " + asked.where();
  }

  private static String name(String field) {
    return Literals.spell(new Value.Text(field));
  }

  String key(int op) {
    return keys.apply(history.keys().get(history.key(op)));
  }

  private String value(int op) {
    return values.apply(history.operation(op).value());
  }

  private String condition(Filter filter) {
    List<String> parts = new ArrayList<>();
    if (!filter.keys().isAll()) {
      parts.add(range("key", filter.keys(), keys));
    }
    if (!filter.values().isAll() || filter.modulus() > 0) {
      parts.add(
          (filter.values().isAll() ? "values" : range("value", filter.values(), values))
              + (filter.modulus() > 0
                  ? " that are " + filter.remainder() + " mod " + filter.modulus()
                  : ""));
    }
    Map<String, Range> fields = filter.fields();
    if (fields != null) {
      StringJoiner ranges = new StringJoiner(" and ", "rows whose ", "").setEmptyValue("objects");
      fields.forEach(
          (field, range) ->
              ranges.add(
                  name(field) + " is " + (range.isAll() ? "present" : wanted(range, values))));
      parts.add(ranges.toString());
    }
    if (filter.where() != null) {
      parts.add((fields == null ? "rows" : "those") + " where " + filter.where());
    }
    return parts.isEmpty() ? "all keys" : String.join(" for ", parts);
  }

  private static String range(String noun, Range range, Function<Value, String> spelling) {
    if (range.isSingle()) {
      return noun + (noun.equals("key") ? " " : "s equal to ") + spelling.apply(range.low());
    } else if (range.low() instanceof Value.Null) {
      return noun + "s up to " + spelling.apply(range.high());
    }
    return range.high() instanceof Value.Null
        ? noun + "s from " + spelling.apply(range.low())
        : noun + "s " + spelling.apply(range.low()) + " to " + spelling.apply(range.high());
  }

  private static String wanted(Range range, Function<Value, String> spelling) {
    if (range.isSingle()) {
      return spelling.apply(range.low());
    } else if (range.low() instanceof Value.Null) {
      return spelling.apply(range.high()) + " or less";
    }
    return range.high() instanceof Value.Null
        ? spelling.apply(range.low()) + " or more"
        : "between " + spelling.apply(range.low()) + " and " + spelling.apply(range.high());
  }
}
