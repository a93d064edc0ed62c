package dev.seriate.history;

import dev.seriate.history.internal.model.JavaValues;
import dev.seriate.history.internal.model.JsonTrees;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An id, session, key or value, as recorded. The integer 1 and the text "1" differ. */
public sealed interface Value {
  /** The absence of a value: what a key holds at first unless the history says otherwise. */
  Value NULL = new Null();

  /**
   * Converts null, a string, a UUID, a boolean, a finite number, a value, or a list or a map by
   * strings of these. Numbers are equal by content, whatever their class and scale.
   *
   * <p>A byte array or buffer is copied to a text with a character for each byte, so texts sort as
   * unsigned bytes do. An enum is its name, a record the object of its components, any other array
   * a list, and a time a text that sorts by time.
   *
   * @throws IllegalArgumentException for any other object
   */
  static Value of(@Nullable Object object) {
    if (object == null) {
      return NULL;
    } else if (object instanceof Value value) {
      return value;
    } else if (object instanceof String || object instanceof UUID) {
      return new Text(object.toString());
    } else if (object instanceof Long
        || object instanceof Integer
        || object instanceof Short
        || object instanceof Byte) {
      return new Int(((Number) object).longValue());
    } else if (object instanceof Boolean flag) {
      return new Bool(flag);
    } else if (object instanceof BigDecimal
        || object instanceof BigInteger
        || object instanceof Double
        || object instanceof Float) {
      BigDecimal number =
          object instanceof BigDecimal exact ? exact : new BigDecimal(object.toString());
      return Decimal.fitsLong(number) ? new Int(number.longValue()) : new Decimal(number);
    } else if (object instanceof List<?> list) {
      return new Items(list.stream().map(Value::of).toList());
    } else if (object instanceof Map<?, ?> map
        && map.keySet().stream().allMatch(name -> name instanceof String)) {
      Map<String, Value> fields = new HashMap<>();
      map.forEach((name, field) -> fields.put(name.toString(), of(field)));
      return new Fields(fields);
    }
    return of(JavaValues.plain(object));
  }

  // The common ones spell out equals and hashCode: the generated ones take 20 ms to link.

  /** No value. */
  record Null() implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Null;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public String toString() {
      return "null";
    }
  }

  /** A 64-bit integer. */
  record Int(long value) implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Int number && number.value == value;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(value);
    }

    @Override
    public String toString() {
      return Long.toString(value);
    }
  }

  /** A string. {@link #toString} gives it unquoted. */
  record Text(String value) implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Text text && text.value.equals(value);
    }

    @Override
    public int hashCode() {
      return value.hashCode();
    }

    @Override
    public String toString() {
      return value;
    }
  }

  /** A JSON array, or the elements that a read of a list returned. */
  record Items(List<Value> elements) implements Value {
    /** Copies the elements. */
    public Items {
      elements = List.copyOf(elements);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Items items && items.elements.equals(elements);
    }

    @Override
    public int hashCode() {
      return elements.hashCode();
    }

    @Override
    public String toString() {
      return elements.toString();
    }
  }

  /** A JSON object. Its fields are kept in the order of their names. */
  record Fields(Map<String, Value> fields) implements Value {
    /** Copies the fields. */
    public Fields {
      fields = Collections.unmodifiableMap(new TreeMap<>(fields));
    }

    /** Returns the object as JSON. */
    @Override
    public String toString() {
      return JsonTrees.write(this);
    }
  }

  /** True or false. */
  record Bool(boolean value) implements Value {
    @Override
    public String toString() {
      return Boolean.toString(value);
    }
  }

  /** A number that is no 64-bit integer, exactly. {@link Value#of} takes any number. */
  record Decimal(BigDecimal value) implements Value {
    private static final int MOST_ZEROS = 40;

    /** Drops trailing zeros, and refuses what is an {@link Int}. */
    public Decimal {
      if (fitsLong(value)) {
        throw new IllegalArgumentException("expected no 64-bit integer, found " + value);
      }
      value = value.stripTrailingZeros();
    }

    private static boolean fitsLong(BigDecimal number) {
      // The digits come first, since 1e999999999 must not be spelt out.
      long digits = (long) number.precision() - number.scale();
      return number.signum() == 0
          || (digits > 0
              && digits <= 19
              && number.stripTrailingZeros().scale() <= 0
              && number.toBigInteger().bitLength() < Long.SIZE);
    }

    @Override
    public String toString() {
      return value.scale() >= -MOST_ZEROS && value.scale() <= value.precision() + MOST_ZEROS
          ? value.toPlainString()
          : value.toString();
    }
  }
}
