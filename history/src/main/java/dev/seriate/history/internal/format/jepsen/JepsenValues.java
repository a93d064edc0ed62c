package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Time;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns EDN and JSON forms into values, so that equal forms are equal and no others are. */
final class JepsenValues {
  private static final int MOST_SCALE = 99_999_999;
  private static final List<String> CHARACTER_NAMES =
      List.of("newline", "space", "tab", "return", "backspace", "formfeed");

  private final Reading reading;
  private final Spellings texts = new Spellings();
  private final Spellings fieldNames = new Spellings();

  /** Gives each distinct form a distinct string, so that :x and "x" stay apart if both occur. */
  private static final class Spellings {
    final Map<Object, Value> given = new HashMap<>();
    private final Set<String> taken = new HashSet<>();

    Value of(Object thing, String wanted) {
      Value known = given.get(thing);
      if (known == null) {
        String spelling = wanted;
        while (!taken.add(spelling)) {
          spelling = thing instanceof String ? Literals.quote(spelling) : mark(thing) + spelling;
        }
        known = new Value.Text(spelling);
        given.put(thing, known);
      }
      return known;
    }

    private static String mark(Object thing) {
      if (thing instanceof EdnParser.Tagged tagged) {
        return "#" + tagged.tag() + " ";
      }
      return thing instanceof EdnParser.Atom atom && atom.keyword() ? ":" : "'";
    }
  }

  JepsenValues(Reading reading) {
    this.reading = reading;
  }

  Value of(@Nullable Object form, long line) {
    if (form == null) {
      return Value.NULL;
    } else if (form instanceof Long number) {
      return new Value.Int(number);
    } else if (form instanceof String text) {
      return text(text, text, line);
    } else if (form instanceof EdnParser.Atom atom) {
      return atom.keyword() ? text(atom, atom.text(), line) : literal(atom, line);
    } else if (form instanceof List<?> items) {
      return new Value.Items(all(items, line));
    } else if (form instanceof EdnParser.Entries entries) {
      return entries(entries, line);
    } else if (form instanceof EdnParser.Tagged tagged) {
      return tagged(tagged, line);
    } else if (form instanceof Map<?, ?> object) {
      List<@Nullable Object> items = new ArrayList<>();
      for (Map.Entry<?, ?> field : object.entrySet()) {
        items.add(field.getKey());
        items.add(field.getValue());
      }
      return map(items, line);
    } else if (form instanceof BigDecimal number && Math.abs((long) number.scale()) > MOST_SCALE) {
      throw reading.expected(line, "a number with an exponent of at most 8 digits", number);
    }
    return Value.of(form);
  }

  /** Names a key of jepsen.independent. */
  Value scoped(Value outer, Value inner) {
    List<Value> pair = List.of(outer, inner);
    Value known = texts.given.get(pair);
    return known != null
        ? known
        : texts.of(pair, Literals.spell(outer) + "/" + Literals.spell(inner));
  }

  /** Returns the number that a token spells, with or without Clojure's M or N; or null. */
  static @Nullable BigDecimal number(String token) {
    boolean marked = token.endsWith("M") || token.endsWith("N");
    return Literals.number(marked ? token.substring(0, token.length() - 1) : token);
  }

  /** Returns the items of a map, with the namespace of {@code #:ns{...}} given to its keywords. */
  static List<@Nullable Object> qualified(EdnParser.Entries map) {
    String tag = map.tag();
    if (tag == null || !tag.startsWith(":")) {
      return map.items();
    }
    List<@Nullable Object> items = new ArrayList<>(map.items());
    for (int i = 0; i < items.size(); i += 2) {
      if (items.get(i) instanceof EdnParser.Atom key
          && key.keyword()
          && !key.text().contains("/")) {
        items.set(i, new EdnParser.Atom(tag.substring(1) + "/" + key.text(), true));
      }
    }
    return items;
  }

  private List<Value> all(List<?> forms, long line) {
    List<Value> all = new ArrayList<>();
    for (Object form : forms) {
      all.add(of(form, line));
    }
    return all;
  }

  private Value text(Object thing, String wanted, long line) {
    Value known = texts.given.get(thing);
    return known != null ? known : texts.of(thing, reading.requireUnicode(line, wanted));
  }

  private Value literal(EdnParser.Atom atom, long line) {
    String token = atom.text();
    int first = token.length() > 1 && "+-".indexOf(token.charAt(0)) >= 0 ? 1 : 0;
    if (token.equals("true") || token.equals("false")) {
      return new Value.Bool(token.equals("true"));
    } else if (token.startsWith("\\")) {
      return symbol(character(token.substring(1)), line);
    } else if (!token.isEmpty() && token.charAt(first) >= '0' && token.charAt(first) <= '9') {
      BigDecimal number = number(token);
      return number != null ? of(number, line) : ratio(token, line);
    } else if (token.equalsIgnoreCase("nil")
        || token.equalsIgnoreCase("null")
        || token.equals("None")) {
      // As a symbol, it would be a value that nobody wrote.
      throw reading.expected(line, "nil, in lower case, for no value", token);
    } else if (token.contains("...") || token.contains("…") || token.equals("..")) {
      throw reading.error(
          line,
          "expected every element, found "
              + token
              + " where some were left out; check the whole history.edn");
    }
    return text(atom, token, line);
  }

  private Value symbol(String text, long line) {
    return text(new EdnParser.Atom(text, false), text, line);
  }

  /** Returns one spelling for each character. */
  private static String character(String name) {
    String itself =
        name.matches("u\\p{XDigit}{4}")
            ? String.valueOf((char) Integer.parseInt(name.substring(1), 16))
            : name;
    int named = itself.length() == 1 ? "\n \t\r\b\f".indexOf(itself) : -1;
    return "\\" + (named < 0 ? itself : CHARACTER_NAMES.get(named));
  }

  private Value ratio(String token, long line) {
    if (!token.matches("[-+]?[0-9]{1,1000}/0{0,9}[1-9][0-9]{0,999}")) {
      throw reading.expected(line, "a decimal number or a ratio, of at most 1000 digits", token);
    }
    BigInteger above = new BigInteger(token.substring(0, token.indexOf('/')));
    BigInteger below = new BigInteger(token.substring(token.indexOf('/') + 1));
    BigInteger common = above.gcd(below);
    return common.equals(below)
        ? Value.of(above.divide(below))
        : symbol(above.divide(common) + "/" + below.divide(common), line);
  }

  private Value tagged(EdnParser.Tagged tagged, long line) {
    String tag = tagged.tag().toLowerCase(Locale.ROOT);
    if (tag.equals("object") || tag.isEmpty()) {
      throw reading.expected(
          line, "data as a key or value, since printed objects cannot be compared", tagged);
    } else if (!(tagged.form() instanceof String text)) {
      return wrapped(tagged.tag(), of(tagged.form(), line), line);
    } else if (tag.equals("uuid")) {
      return text(new EdnParser.Tagged(tag, text.toLowerCase(Locale.ROOT)), text, line);
    } else {
      Time time = tag.equals("inst") ? Time.ofDate(wholeDate(text)) : null;
      return text(
          time == null ? tagged : new EdnParser.Tagged(tag, time.number().stripTrailingZeros()),
          text,
          line);
    }
  }

  /** An #inst may leave out its later parts. */
  private static String wholeDate(String text) {
    String start = "0000-01-01T00:00";
    return text.length() < start.length() ? text + start.substring(text.length()) : text;
  }

  private Value entries(EdnParser.Entries entries, long line) {
    String tag = entries.tag();
    if (entries.set()) {
      Map<String, Value> sorted = new TreeMap<>();
      for (Value member : all(entries.items(), line)) {
        sorted.put(JsonTrees.write(member), member);
      }
      return wrapped("set", new Value.Items(new ArrayList<>(sorted.values())), line);
    } else if (entries.items().size() % 2 != 0) {
      throw reading.error(line, "expected a map with a value for each key");
    }
    Value map = map(qualified(entries), line);
    return tag == null || tag.startsWith(":") ? map : wrapped(tag, map, line);
  }

  private Value wrapped(String tag, Value inside, long line) {
    Value name =
        fieldNames.of(new EdnParser.Tagged(tag, null), "#" + reading.requireUnicode(line, tag));
    return new Value.Fields(Map.of(name.toString(), inside));
  }

  private Value map(List<@Nullable Object> items, long line) {
    Map<String, Value> fields = new HashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      String name = fieldName(items.get(i), line);
      if (fields.put(name, of(items.get(i + 1), line)) != null) {
        throw reading.error(
            line, "expected each key of a map once, found " + Literals.quote(name) + " twice");
      }
    }
    return new Value.Fields(fields);
  }

  private String fieldName(@Nullable Object form, long line) {
    if (form instanceof String text) {
      return fieldNames.of(text, reading.requireUnicode(line, text)).toString();
    } else if (form instanceof EdnParser.Atom atom && atom.keyword()) {
      return fieldNames.of(atom, atom.text()).toString();
    }
    Value key = of(form, line);
    // Quoted names would double in length at each level of maps that are keys of maps.
    return fieldNames.of(key, Literals.spell(key).replace("\\", "").replace("\"", "")).toString();
  }
}
