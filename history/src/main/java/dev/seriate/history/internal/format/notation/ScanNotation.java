package dev.seriate.history.internal.format.notation;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.LineScanner;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.NamedCondition;
import dev.seriate.history.internal.model.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/** Scans in the typed notation, as in {@code scan(keys 10..19, values 100..: 12=250, 17=100)}. */
final class ScanNotation {
  private static final String PART = "keys, values, mod, fields, where or all";

  private ScanNotation() {}

  /** Spells what stands between the parentheses. */
  static String spell(Operation scan, Function<Value, String> item) {
    return spell(Filter.of(scan.key()), item) + ": " + spell(pairs(scan.value()), item);
  }

  /** Spells the declaration of a named condition, as in {@code where(open: 1=new, 1=held)}. */
  static String declaration(String name, List<List<Value>> versions) {
    return "where("
        + Literals.spell(new Value.Text(name))
        + ": "
        + spell(versions, Literals::exactItem)
        + ")";
  }

  private static List<List<Value>> pairs(Value rows) {
    return ((Value.Items) rows)
        .elements().stream().map(row -> ((Value.Items) row).elements()).toList();
  }

  private static String spell(List<List<Value>> pairs, Function<Value, String> item) {
    StringJoiner rows = new StringJoiner(", ").setEmptyValue("none");
    pairs.forEach(pair -> rows.add(item.apply(pair.get(0)) + "=" + item.apply(pair.get(1))));
    return rows.toString();
  }

  static String spell(Filter filter, Function<Value, String> item) {
    StringJoiner parts = new StringJoiner(", ").setEmptyValue("all");
    if (!filter.keys().isAll()) {
      parts.add("keys " + spell(filter.keys(), item));
    }
    if (!filter.values().isAll()) {
      parts.add("values " + spell(filter.values(), item));
    }
    if (filter.modulus() > 0) {
      parts.add("mod " + filter.modulus() + " = " + filter.remainder());
    }
    Map<String, Range> fields = filter.fields();
    if (fields != null) {
      StringJoiner ranges = new StringJoiner(", ", "fields {", "}");
      fields.forEach(
          (name, range) ->
              ranges.add(item.apply(new Value.Text(name)) + ": " + spell(range, item)));
      parts.add(ranges.toString());
    }
    NamedCondition named = filter.where();
    if (named != null) {
      parts.add("where " + item.apply(new Value.Text(named.name())));
    }
    return parts.toString();
  }

  private static String spell(Range range, Function<Value, String> item) {
    return range.isSingle()
        ? bound(range.low(), item)
        : bound(range.low(), item) + ".." + bound(range.high(), item);
  }

  private static String bound(Value bound, Function<Value, String> item) {
    if (bound instanceof Value.Text text && text.value().contains(".")) {
      return Literals.quote(text.value());
    }
    return bound instanceof Value.Null ? "" : item.apply(bound);
  }

  /** Reads what stands between the parentheses. */
  static Operation read(LineScanner scanner, Reading reading) {
    Map<String, Value> parts = new HashMap<>();
    do {
      String name = scanner.word(PART).toLowerCase(Locale.ROOT);
      Value part =
          switch (name) {
            case "keys", "values" -> range(scanner);
            case "mod" -> mod(scanner);
            case "fields" -> fields(scanner, reading);
            case "where" -> new Value.Text(name(scanner));
            case "all" -> Value.NULL;
            default -> throw reading.expected(scanner.number(), PART + " in a condition", name);
          };
      if (parts.put(name, part) != null) {
        throw reading.expected(scanner.number(), "each part of a condition once", name + " twice");
      }
    } while (scanner.accept(','));
    parts.remove("all");
    scanner.require(':', "a colon, and then the scan's rows or none,");
    Value condition = reading.filter(scanner.number(), new Value.Fields(parts)).toValue();
    return new Operation(Operation.Kind.SCAN, condition, rows(scanner));
  }

  /** Reads what follows the word of a {@link #declaration}. */
  static void declare(LineScanner scanner, Reading reading) {
    scanner.require('(', "( after where");
    String name = name(scanner);
    scanner.require(':', "a colon, and then the versions that meet the condition or none,");
    List<List<Value>> versions = pairs(rows(scanner));
    scanner.require(')', ")");
    reading.condition(scanner.number(), name, versions);
  }

  private static String name(LineScanner scanner) {
    return scanner.name("the name of a condition").toString();
  }

  private static Value fields(LineScanner scanner, Reading reading) {
    Map<String, Value> ranges = new HashMap<>();
    scanner.require('{', "ranges in braces, as in fields {room: 7, day: 1..5},");
    while (!scanner.accept('}')) {
      String name = scanner.name("the name of a field, or }").toString();
      scanner.require(':', "a colon and the field's range");
      if (ranges.put(name, range(scanner)) != null) {
        throw reading.expected(
            scanner.number(), "each field once", Literals.quote(name) + " twice");
      }
      scanner.accept(',');
    }
    return new Value.Fields(ranges);
  }

  private static Value range(LineScanner scanner) {
    Value low = Value.NULL;
    if (!scanner.acceptDots()) {
      low = bound(scanner, "a range such as 10..19");
      if (!scanner.acceptDots()) {
        return new Value.Items(List.of(low, low));
      }
    }
    boolean open = scanner.sees(',') || scanner.sees(':') || scanner.sees('}');
    return new Value.Items(List.of(low, open ? Value.NULL : bound(scanner, "an upper bound")));
  }

  private static Value bound(LineScanner scanner, String what) {
    return scanner.sees('[') ? NotationReader.value(scanner) : scanner.bound(what);
  }

  private static Value mod(LineScanner scanner) {
    long modulus = scanner.integer("an integer as the modulus");
    scanner.require('=', "= and a remainder, as in mod 2 = 0,");
    return Value.of(List.of(modulus, scanner.integer("an integer as the remainder")));
  }

  private static Value rows(LineScanner scanner) {
    List<Value> rows = new ArrayList<>();
    while (!scanner.sees(')')) {
      Value key = scanner.name("a row such as 12=250, or )");
      if (rows.isEmpty() && scanner.sees(')') && key.toString().equalsIgnoreCase("none")) {
        break;
      }
      scanner.require('=', "= and the row's value");
      rows.add(new Value.Items(List.of(key, scanner.scalar("the row's value"))));
      scanner.accept(',');
    }
    return new Value.Items(rows);
  }
}
