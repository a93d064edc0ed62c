package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A scan's condition, taken apart.
 *
 * @param modulus 0 if there is none
 * @param fields the ranges of some fields, or null unless it keeps only objects
 */
public record Filter(
    Range keys,
    Range values,
    long modulus,
    long remainder,
    @Nullable Map<String, Range> fields,
    @Nullable NamedCondition where) {
  public static final Filter ALL = new Filter(Range.ALL, Range.ALL, 0, 0, null, null);

  /**
   * Reads the object of the native format.
   *
   * @throws IllegalArgumentException that says what was expected
   */
  public static Filter of(Value condition) {
    if (!(condition instanceof Value.Fields object)) {
      throw expected("a condition such as {\"keys\": [10, 19]}", condition);
    }
    Filter filter = ALL;
    for (Map.Entry<String, Value> part : object.fields().entrySet()) {
      filter = filter.with(part.getKey(), part.getValue());
    }
    return filter;
  }

  /** Returns this with one part of the native format's object. It throws as {@link #of} does. */
  public Filter with(String part, Value value) {
    if (!List.of("keys", "values", "mod", "fields", "where").contains(part)) {
      throw expected(
          "\"keys\", \"values\", \"mod\", \"fields\" or \"where\" in a condition",
          new Value.Text(part));
    } else if (value instanceof Value.Null) {
      return this;
    } else if (part.equals("keys")) {
      return withKeys(Range.of(value, part));
    } else if (part.equals("values")) {
      return new Filter(keys, Range.of(value, part), modulus, remainder, fields, where);
    } else if (part.equals("fields")) {
      return withFields(value);
    } else if (part.equals("where")) {
      if (value instanceof Value.Text name) {
        return withWhere(NamedCondition.undefined(name.value()));
      }
      throw expected("the name of a condition, a string, as \"where\"", value);
    } else if (value instanceof Value.Items items
        && items.elements().size() == 2
        && items.elements().get(0) instanceof Value.Int m
        && items.elements().get(1) instanceof Value.Int r
        && r.value() >= 0
        && r.value() < m.value()) {
      return new Filter(keys, values, m.value(), r.value(), fields, where);
    }
    throw expected("integers [m, r] with 0 <= r < m as \"mod\"", value);
  }

  private Filter withFields(Value ranges) {
    if (!(ranges instanceof Value.Fields object)) {
      throw expected("an object such as {\"room\": [7, 7]} as \"fields\"", ranges);
    }
    Map<String, Range> all = new TreeMap<>(fields == null ? Map.of() : fields);
    object
        .fields()
        .forEach((name, bounds) -> all.put(name, Range.of(bounds, Controls.escape(name))));
    return new Filter(keys, values, modulus, remainder, Collections.unmodifiableMap(all), where);
  }

  static IllegalArgumentException expected(String what, Value found) {
    String json = JsonTrees.write(found);
    return new IllegalArgumentException(
        "expected "
            + what
            + ", found "
            + (json.length() > 60 ? json.substring(0, 57) + "..." : json));
  }

  public Filter withKeys(Range range) {
    return new Filter(range, values, modulus, remainder, fields, where);
  }

  public Filter withWhere(@Nullable NamedCondition named) {
    return new Filter(keys, values, modulus, remainder, fields, named);
  }

  /** Returns whether some rows fail it by their values. */
  public boolean asksOfValues() {
    return !values.isAll() || !isRanges();
  }

  /** Returns whether it is no more than a range of keys and a range of values. */
  boolean isRanges() {
    return modulus == 0 && fields == null && where == null;
  }

  /** Returns the field by which its rows are soonest looked up, or null for the whole value. */
  public @Nullable String leadingField() {
    String leading = null;
    if (fields != null) {
      for (Map.Entry<String, Range> field : fields.entrySet()) {
        if (field.getValue().isSingle()) {
          return field.getKey();
        }
        leading = leading == null ? field.getKey() : leading;
      }
    }
    return leading;
  }

  /** Returns the range of a field, or for null that of the whole value. */
  public Range range(@Nullable String field) {
    return field == null
        ? values
        : fields == null ? Range.ALL : fields.getOrDefault(field, Range.ALL);
  }

  /** Returns a value's field, which is null if it has none; or with no field, the whole value. */
  public static Value part(Value value, @Nullable String field) {
    return field == null
        ? value
        : value instanceof Value.Fields object
            ? object.fields().getOrDefault(field, Value.NULL)
            : Value.NULL;
  }

  /** Returns whether a key that holds a value has a row, and the row matches. */
  public boolean matches(Value key, Value value) {
    return keys.contains(key) && matchesValue(key, value);
  }

  /** Returns as {@link #matches} does for a key that is taken to be in the range. */
  public boolean matchesValue(Value key, Value value) {
    return !(value instanceof Value.Null)
        && values.contains(value)
        && (modulus == 0 || remainderOf(value) == remainder)
        && (fields == null || (value instanceof Value.Fields object && failedField(object) == null))
        && (where == null || where.test(key, value));
  }

  /** Returns the first of its fields that an object lacks or has out of range, or null. */
  public @Nullable String failedField(Value.Fields object) {
    if (fields != null) {
      for (Map.Entry<String, Range> field : fields.entrySet()) {
        Value held = object.fields().get(field.getKey());
        if (held == null || !field.getValue().contains(held)) {
          return field.getKey();
        }
      }
    }
    return null;
  }

  /** Returns what an integer of any size leaves by the modulus, or -1 for any other value. */
  public long remainderOf(Value value) {
    if (value instanceof Value.Decimal number && number.value().scale() <= 0) {
      BigInteger divisor = BigInteger.valueOf(modulus);
      BigInteger zeros =
          BigInteger.TEN.modPow(BigInteger.valueOf(-(long) number.value().scale()), divisor);
      return number.value().unscaledValue().multiply(zeros).mod(divisor).longValue();
    }
    return value instanceof Value.Int number ? Math.floorMod(number.value(), modulus) : -1;
  }

  /** Returns the object of the native format. */
  public Value toValue() {
    Map<String, Value> parts = new HashMap<>();
    if (!keys.isAll()) {
      parts.put("keys", keys.toValue());
    }
    if (!values.isAll()) {
      parts.put("values", values.toValue());
    }
    if (modulus > 0) {
      parts.put("mod", Value.of(List.of(modulus, remainder)));
    }
    if (fields != null) {
      Map<String, Value> ranges = new HashMap<>();
      fields.forEach((name, range) -> ranges.put(name, range.toValue()));
      parts.put("fields", new Value.Fields(ranges));
    }
    if (where != null) {
      parts.put("where", new Value.Text(where.name()));
    }
    return new Value.Fields(parts);
  }
}
