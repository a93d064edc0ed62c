package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import java.math.BigDecimal;
import java.util.List;

/**
 * An inclusive range of numbers, of strings by code point, or of arrays element by element. A null
 * bound is open.
 */
public record Range(Value low, Value high) {
  public static final Range ALL = new Range(Value.NULL, Value.NULL);

  private static final int NUMBERS = 0;
  private static final int STRINGS = 1;
  private static final int ARRAYS = 2;
  private static final int OTHERS = 3;

  /** Reads a pair of bounds, or throws {@link IllegalArgumentException}. */
  static Range of(Value bounds, String part) {
    if (!(bounds instanceof Value.Items items) || items.elements().size() != 2) {
      throw Filter.expected("two bounds such as [10, 19] as \"" + part + "\"", bounds);
    }
    Range range = new Range(items.elements().get(0), items.elements().get(1));
    Value low = range.low.equals(Value.NULL) ? range.high : range.low;
    Value high = range.high.equals(Value.NULL) ? range.low : range.high;
    // A core narrows a scan to one key, which may be of any type.
    if (range.isAll() || range.isSingle()) {
      return range;
    } else if (family(low) != family(high) || family(low) == OTHERS) {
      throw Filter.expected(
          "two numbers or two strings or two arrays, or null, in \"" + part + "\"", bounds);
    } else if (compare(low, high) > 0) {
      throw Filter.expected("the lower bound first in \"" + part + "\"", bounds);
    }
    return range;
  }

  public boolean isAll() {
    return low instanceof Value.Null && high instanceof Value.Null;
  }

  public boolean isSingle() {
    return !(low instanceof Value.Null) && low.equals(high);
  }

  public boolean contains(Value value) {
    return side(value) == 0;
  }

  /** Returns whether a value sorts before the range, in it or after it, as a comparator does. */
  public int side(Value value) {
    if (value instanceof Value.Int x
        && low instanceof Value.Int from
        && high instanceof Value.Int to) {
      return x.value() < from.value() ? -1 : x.value() > to.value() ? 1 : 0;
    } else if (isAll()) {
      return 0;
    }
    int family = family(low instanceof Value.Null ? high : low);
    if (family(value) != family) {
      return family(value) - family;
    } else if (!(low instanceof Value.Null) && compare(value, low) < 0) {
      return -1;
    }
    return !(high instanceof Value.Null) && compare(value, high) > 0 ? 1 : 0;
  }

  /** Orders all values: numbers, then strings, then arrays, then the others by their JSON. */
  public static int compare(Value a, Value b) {
    if (a instanceof Value.Int x && b instanceof Value.Int y) {
      return Long.compare(x.value(), y.value());
    } else if (a instanceof Value.Text x && b instanceof Value.Text y) {
      return byCodePoint(x.value(), y.value());
    } else if (a instanceof Value.Items x && b instanceof Value.Items y) {
      return byElement(x.elements(), y.elements());
    } else if (family(a) == NUMBERS && family(b) == NUMBERS) {
      return number(a).compareTo(number(b));
    }
    return family(a) != family(b)
        ? family(a) - family(b)
        : JsonTrees.write(a).compareTo(JsonTrees.write(b));
  }

  private static int byElement(List<Value> a, List<Value> b) {
    for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
      int order = compare(a.get(i), b.get(i));
      if (order != 0) {
        return order;
      }
    }
    return a.size() - b.size();
  }

  private static int byCodePoint(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }

  private static BigDecimal number(Value value) {
    return value instanceof Value.Int number
        ? BigDecimal.valueOf(number.value())
        : ((Value.Decimal) value).value();
  }

  private static int family(Value value) {
    return value instanceof Value.Int || value instanceof Value.Decimal
        ? NUMBERS
        : value instanceof Value.Text ? STRINGS : value instanceof Value.Items ? ARRAYS : OTHERS;
  }

  Value toValue() {
    return new Value.Items(List.of(low, high));
  }
}
