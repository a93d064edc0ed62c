package dev.seriate.history;

import dev.seriate.history.internal.model.JsonTrees;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An id, session, key or value, as recorded. The integer 1 and the text "1" differ. */
public sealed interface Value {
  /** The absence of a value: what a key holds at first unless the history says otherwise. */
  Value NULL = new Null();

  /**
   * Converts a string, an integral number, null, a list of these, or a value.
   *
   * @throws IllegalArgumentException for any other object
   */
  static Value of(@Nullable Object object) {
    if (object == null) {
      return NULL;
    } else if (object instanceof Value value) {
      return value;
    } else if (object instanceof String text) {
      return new Text(text);
    } else if (object instanceof Long
        || object instanceof Integer
        || object instanceof Short
        || object instanceof Byte) {
      return new Int(((Number) object).longValue());
    } else if (object instanceof List<?> list) {
      return new Items(list.stream().map(Value::of).toList());
    }
    throw new IllegalArgumentException(
        "expected a string, an integer, null or a list, found " + object.getClass().getName());
  }

  // The scalars spell out equals and hashCode: the generated ones take 20 ms to link.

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

  /** The elements that a read of a list returned. */
  record Items(List<Value> elements) implements Value {
    /** Copies the elements. */
    public Items {
      elements = List.copyOf(elements);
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
}
