package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A scan's condition, taken apart.
 *
 * @param modulus 0 if there is none
 */
public record Filter(Range keys, Range values, long modulus, long remainder) {
  public static final Filter ALL = new Filter(Range.ALL, Range.ALL, 0, 0);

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
    if (!List.of("keys", "values", "mod").contains(part)) {
      throw expected("\"keys\", \"values\" or \"mod\" in a condition", new Value.Text(part));
    } else if (value instanceof Value.Null) {
      return this;
    } else if (part.equals("keys")) {
      return withKeys(Range.of(value, part));
    } else if (part.equals("values")) {
      return new Filter(keys, Range.of(value, part), modulus, remainder);
    } else if (value instanceof Value.Items items
        && items.elements().size() == 2
        && items.elements().get(0) instanceof Value.Int m
        && items.elements().get(1) instanceof Value.Int r
        && r.value() >= 0
        && r.value() < m.value()) {
      return new Filter(keys, values, m.value(), r.value());
    }
    throw expected("integers [m, r] with 0 <= r < m as \"mod\"", value);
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
    return new Filter(range, values, modulus, remainder);
  }

  /** Returns whether some rows fail it by their values. */
  public boolean asksOfValues() {
    return !values.isAll() || modulus > 0;
  }

  /** Returns whether a key that holds a value has a row, and the row matches. */
  public boolean matches(Value key, Value value) {
    return keys.contains(key) && matchesValue(value);
  }

  public boolean matchesValue(Value value) {
    return !(value instanceof Value.Null)
        && values.contains(value)
        && (modulus == 0 || remainderOf(value) == remainder);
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
    return new Value.Fields(parts);
  }
}
