package dev.seriate.history.internal.format.csv;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.RecordLimits;
import dev.seriate.history.internal.model.Time;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives the cells of one table their types, and refuses those that a spreadsheet has damaged. */
final class CsvCells {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(0|[1-9]\\d*+)(\\.\\d++)?([eE][-+]\\d{1,4})?");
  private static final Pattern COMMA_DECIMAL =
      Pattern.compile(
          "[-+]?(0|[1-9]\\d*+|[1-9]\\d{0,2}([. \\u00a0\\u202f]\\d{3})++),\\d++([eE][-+]\\d{1,4})?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([,' \\u00a0\\u202f\\u2019]\\d{3})++(\\.\\d++)?");
  private static final Pattern DOT_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){2,}+");

  /** A number such as 1,234: a decimal in some locales, and an integer in others. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** What spreadsheets make of a number with more than 11 digits. */
  private static final Pattern SHORTENED =
      Pattern.compile("-?\\d(?:[.,](\\d{1,15}))?[eE]\\+(1[1-9]|[23]\\d)");

  private static final Pattern FAULT =
      Pattern.compile("#{3,}+|#(N/A|(VALUE|REF|NUM|NULL|DIV/0)!|NAME\\?)");
  private static final Pattern LOCAL_DATE =
      Pattern.compile("\\d{1,4}[-/. ]\\w{1,9}[-/. ]+\\d|\\d{1,2}:\\d\\d|\\p{L}{3,9}\\.? \\d");
  private static final int MOST_DIGITS = 1000;

  private final Reading reading;
  private final Map<Value, String> keySpellings = new HashMap<>();
  private boolean warnedOfKeys;
  private boolean decimalCommas;
  private boolean decimalPoints;
  private @Nullable InvalidHistoryException ambiguousComma;
  private @Nullable InvalidHistoryException ambiguousPoint;

  CsvCells(Reading reading) {
    this.reading = reading;
  }

  static boolean isNull(String cell) {
    return cell.isEmpty()
        || cell.equalsIgnoreCase("null")
        || cell.equals("\\N")
        || cell.equals("nil");
  }

  /** Reads an id or a session. */
  Value name(String cell, long line) {
    requireIntact(cell, line);
    Value name = Literals.word(whole(unguarded(cell)));
    return name instanceof Value.Null ? new Value.Text(cell) : name;
  }

  /** Reads a key. The keys 1.1 and 1.10 stay apart, since they may be warehouse and district. */
  Value key(String cell, long line) {
    requireIntact(cell, line);
    String text = whole(unguarded(cell));
    Value typed = plain(text);
    if (typed instanceof Value.Int || typed instanceof Value.Decimal) {
      String earlier = keySpellings.putIfAbsent(typed, text);
      if (earlier != null && !earlier.equals(text) && !warnedOfKeys) {
        warnedOfKeys = true;
        reading.warn(
            line,
            "keys "
                + earlier
                + " and "
                + text
                + " count as different, though they spell one number");
      }
      return typed.toString().equals(text) ? typed : new Value.Text(text);
    }
    return typed instanceof Value.Null ? new Value.Text(text) : structured(typed, line);
  }

  Value value(String cell, long line) {
    requireIntact(cell, line);
    BigDecimal number = number(unguarded(cell), line);
    return number != null ? Value.of(number) : structured(plain(unguarded(cell)), line);
  }

  Time time(String cell, String role, long line) {
    requireIntact(cell, line);
    BigDecimal number =
        number(DOT_GROUPED.matcher(cell).matches() ? cell.replace(".", "") : cell, line);
    Time time = number != null ? Time.of(number) : Literals.time(cell);
    if (time == null) {
      throw reading.error(
          line,
          "expected "
              + Time.EXPECTED
              + " as the "
              + role
              + ", found "
              + HeadText.excerpt(cell)
              + (LOCAL_DATE.matcher(cell).lookingAt()
                  ? "; a spreadsheet saves dates in a local form, which is ambiguous and may drop the seconds, so export the column again as text"
                  : ""));
    }
    return time;
  }

  /** Reads the cell of an extra column, for a JSON tree. A damaged number stays text. */
  static @Nullable Object field(String cell) {
    Value value = isShortened(cell) ? new Value.Text(cell) : plain(cell);
    if (value instanceof Value.Int number) {
      return number.value();
    } else if (value instanceof Value.Decimal number) {
      return number.value();
    } else if (value instanceof Value.Bool flag) {
      return flag.value();
    }
    return value instanceof Value.Null ? null : cell;
  }

  /** Refuses a number such as 1,234 unless the other cells show what its separator means. */
  void finish() {
    if (ambiguousComma != null && (!decimalCommas || decimalPoints)) {
      throw ambiguousComma;
    } else if (ambiguousPoint != null && decimalCommas) {
      throw ambiguousPoint;
    }
  }

  /** Exports write {@code ="007"} to keep a spreadsheet from changing a cell. */
  private static String unguarded(String cell) {
    return cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")
        ? cell.substring(2, cell.length() - 1)
        : cell;
  }

  /** Data frames write a column of integers with gaps as 1.0, 2.0 and so on. */
  private static String whole(String cell) {
    String digits = cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
    return Literals.word(digits) instanceof Value.Int ? digits : cell;
  }

  /** Reads a cell without regard to any locale. */
  private static Value plain(String cell) {
    if (isNull(cell)) {
      return Value.NULL;
    } else if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return new Value.Bool(cell.equalsIgnoreCase("true"));
    }
    Value word = Literals.word(cell);
    return word instanceof Value.Text
            && cell.length() <= MOST_DIGITS
            && NUMBER.matcher(cell).matches()
        ? Value.of(new BigDecimal(cell))
        : word;
  }

  private Value structured(Value value, long line) {
    if (!(value instanceof Value.Text text)
        || !(text.value().startsWith("[") || text.value().startsWith("{"))) {
      return value;
    }
    Value json = Literals.json(text.value());
    if (json instanceof Value.Items items) {
      return elements(items, Set.of());
    } else if (json == null) {
      RecordLimits.ofBrackets(reading, line).measure(text.value());
      if (text.value().startsWith("[") && !text.value().contains("]")) {
        throw reading.error(
            line,
            "expected a whole JSON array, found "
                + HeadText.excerpt(text.value())
                + "; a cell that holds the separator needs quotes around it");
      }
    }
    return json == null ? value : json;
  }

  private @Nullable BigDecimal number(String cell, long line) {
    if (cell.length() > MOST_DIGITS) {
      return null;
    }
    boolean either = AMBIGUOUS.matcher(cell).matches();
    if (NUMBER.matcher(cell).matches()) {
      decimalPoints |= !either && cell.contains(".");
      ambiguousPoint = either && ambiguousPoint == null ? ambiguity(cell, line) : ambiguousPoint;
      return new BigDecimal(cell);
    } else if (COMMA_DECIMAL.matcher(cell).matches()) {
      decimalCommas |= !either;
      ambiguousComma = either && ambiguousComma == null ? ambiguity(cell, line) : ambiguousComma;
      return new BigDecimal(cell.replaceAll("[^-+,\\deE]", "").replace(',', '.'));
    }
    return GROUPED.matcher(cell).matches()
        ? new BigDecimal(cell.replaceAll("[^-+.\\d]", ""))
        : null;
  }

  private InvalidHistoryException ambiguity(String cell, long line) {
    return reading.error(
        line,
        "expected a number with one meaning, found "
            + cell
            + ", which may have a decimal mark or a thousands separator; save numbers with a decimal point and no grouping");
  }

  private static boolean isShortened(String cell) {
    if (cell.indexOf('+') < 0) {
      return false;
    }
    Matcher parts = SHORTENED.matcher(cell);
    return parts.matches()
        && (parts.group(1) == null ? 0 : parts.group(1).length())
            < Integer.parseInt(parts.group(2));
  }

  private void requireIntact(String cell, long line) {
    if (isShortened(cell)) {
      throw reading.error(
          line,
          "expected all the digits of a number, found "
              + cell
              + "; a spreadsheet rounds long integers to this notation, so export the column again as text");
    } else if (cell.startsWith("#") && FAULT.matcher(cell).matches()) {
      throw reading.error(
          line,
          "expected data, found "
              + HeadText.excerpt(cell)
              + ", which a spreadsheet shows in place of a cell's content; export the table again");
    }
  }

  /**
   * A cell that appends 7 cannot say whether the list holds 7 or "7", unless it is known as text.
   */
  static Value elements(Value.Items items, Set<String> texts) {
    return new Value.Items(
        items.elements().stream()
            .map(
                item ->
                    item instanceof Value.Text word
                            && !isNull(word.value())
                            && !texts.contains(word.value())
                        ? plain(word.value())
                        : item)
            .toList());
  }
}
