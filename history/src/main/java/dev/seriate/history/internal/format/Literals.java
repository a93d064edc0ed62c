package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Controls;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Time;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as the paper's notation and explanations spell them: bare if that is unambiguous. */
public final class Literals {
  private Literals() {}

  /**
   * Returns what a bare word stands for: null, an integer with no + or leading zero, or a string.
   */
  public static Value word(String word) {
    if (word.equals("null") || word.equals("nil")) {
      return Value.NULL;
    }
    boolean digits = !word.isEmpty() && !word.equals("-");
    for (int i = word.startsWith("-") ? 1 : 0; i < word.length() && digits; i++) {
      digits = word.charAt(i) >= '0' && word.charAt(i) <= '9';
    }
    try {
      return digits && Long.toString(Long.parseLong(word)).equals(word)
          ? new Value.Int(Long.parseLong(word))
          : new Value.Text(word);
    } catch (NumberFormatException e) {
      return new Value.Text(word);
    }
  }

  /** Returns the number that a text spells in decimal, with the scale that it shows; or null. */
  public static @Nullable BigDecimal number(String text) {
    return Numbers.SPELLING.matcher(text).matches() ? new BigDecimal(text) : null;
  }

  /** Returns the time that a text spells as a number or a date, or null. */
  public static @Nullable Time time(String text) {
    BigDecimal number = number(text.strip());
    return number != null ? Time.of(number) : Time.ofDate(text.strip());
  }

  /** A holder, so that only histories with such numbers compile the pattern. */
  private static final class Numbers {
    static final Pattern SPELLING =
        Pattern.compile(
            "[-+]?([0-9]{1,1000}+(\\.[0-9]{0,1000}+)?|\\.[0-9]{1,1000}+)([eE][-+]?[0-9]{1,8}+)?");
  }

  /** Returns the value that a text spells as JSON, or null if it spells none. */
  public static @Nullable Value json(String text) {
    try (JsonParser parser = JsonInput.FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        return null;
      }
      Value value = Value.of(JsonTrees.read(parser));
      return parser.nextToken() == null ? value : null;
    } catch (IOException | NumberFormatException | ArithmeticException e) {
      return null;
    }
  }

  public static boolean isWordPart(int c) {
    int type = Character.getType(c);
    return Character.isLetterOrDigit(c)
        || "_-./@'".indexOf(c) >= 0
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }

  /**
   * Spells a value so that the notation reads it back the same. A bare {@code true} or {@code 2.5}
   * is a string there, so other types stand as JSON in backquotes.
   */
  public static String exact(Value value) {
    if (value instanceof Value.Items items) {
      return items.elements().stream()
          .map(Literals::exactItem)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return exactItem(value);
  }

  /** Spells as {@link #exact} does where the notation has no square brackets. */
  public static String exactItem(Value value) {
    return value instanceof Value.Text || value instanceof Value.Int || value instanceof Value.Null
        ? spell(value)
        : "`" + printable(JsonTrees.write(value)).replace("`", "\\u0060") + "`";
  }

  /** Spells a value for people. */
  public static String spell(Value value) {
    if (value instanceof Value.Items items) {
      return items.elements().stream()
          .map(Literals::spell)
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Value.Text text) {
      boolean bare = !text.value().isEmpty() && word(text.value()).equals(text);
      for (int i = 0; i < text.value().length() && bare; i++) {
        bare = isWordPart(text.value().charAt(i));
      }
      return bare ? text.value() : quote(text.value());
    } else if (value instanceof Value.Fields object) {
      return object.fields().entrySet().stream()
          .map(field -> spell(new Value.Text(field.getKey())) + ": " + spell(field.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value.toString();
  }

  /** Spells an id; one that could pass for the initial transaction is quoted. */
  public static String id(Value id) {
    return id.toString().equalsIgnoreCase("t0") ? quote(id.toString()) : spell(id);
  }

  /** Names a transaction in a sentence, where a bare number could pass for a key or a value. */
  public static String mention(Value id) {
    String spelt = id(id);
    return Character.isDigit(spelt.charAt(0)) || spelt.charAt(0) == '-' ? "#" + spelt : spelt;
  }

  /** Returns a JSON string that stays on one line and holds no control character. */
  public static String quote(String text) {
    return '"' + printable(new String(JsonStringEncoder.getInstance().quoteAsString(text))) + '"';
  }

  /** Escapes the control characters that users' ids, keys and values may hold. */
  public static String printable(String text) {
    return Controls.escape(text);
  }
}
