package dev.seriate.history.internal.format.csv;

import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The row of a table that names its columns. */
public final class CsvHeader {
  /** What a column means, with its names, the best first. */
  enum Column {
    TXN("txn transaction txnid transactionid tx txid id"),
    OP("op operation optype operationtype type"),
    KEY("key"),
    VALUE("value val"),
    SESSION("session sessionid"),
    STATUS("status"),
    START("start starttime startedat"),
    END("end endtime endedat");

    private final String names;

    Column(String names) {
      this.names = names;
    }

    String title() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final List<Column> REQUIRED =
      List.of(Column.TXN, Column.OP, Column.KEY, Column.VALUE);
  private static final int MOST_TITLE_ROWS = 50;
  private static final String SEPARATORS = ",;\t|";

  final char separator;
  final HeadText.Line line;
  private final List<String> names = new ArrayList<>();
  private final Map<Column, Integer> places = new EnumMap<>(Column.class);

  CsvHeader(char separator, HeadText.Line line, List<String> cells) {
    this.separator = separator;
    this.line = line;
    for (String cell : cells) {
      names.add(letters(cell));
    }

    for (Column column : Column.values()) {
      for (String name : split(column.names, ' ')) {
        if (names.contains(name)) {
          places.putIfAbsent(column, names.indexOf(name));
        }
      }
    }
  }

  /** Returns the row that names the most required columns, if any names two. */
  public static @Nullable CsvHeader find(String text) {
    CsvHeader best = null;
    String separators = SEPARATORS;
    for (HeadText.Line line : HeadText.lines(text, MOST_TITLE_ROWS)) {
      String row = line.text();
      int declared = declaration(row);
      if (declared > 0 && declared < row.length()) {
        separators = row.charAt(declared) + SEPARATORS;
      }
      for (int i = 0; i < separators.length(); i++) {
        char separator = separators.charAt(i);
        // A comment may list the columns of another format; "#" alone heads the row numbers.
        if (row.indexOf(separator) >= 0
            && (!row.startsWith("#") || row.charAt(Math.min(1, row.length() - 1)) == separator)) {
          CsvHeader header = new CsvHeader(separator, line, split(row, separator));
          if (header.isComplete()) {
            return header;
          }
          best = header.required() > (best == null ? 1 : best.required()) ? header : best;
        }
      }
    }
    return best;
  }

  /** Returns where the separator stands in Excel's line {@code sep=;}, or else -1. */
  static int declaration(String row) {
    int start = row.startsWith("\"") ? 1 : 0;
    return row.regionMatches(true, start, "sep=", 0, 4) ? start + 4 : -1;
  }

  /** Splits with no regard for quotes, which is enough to recognise a row. */
  static List<String> split(String row, char separator) {
    List<String> cells = new ArrayList<>();
    for (int at = 0; at <= row.length(); ) {
      int end = row.indexOf(separator, at) < 0 ? row.length() : row.indexOf(separator, at);
      cells.add(row.substring(at, end));
      at = end + 1;
    }
    return cells;
  }

  /** Returns a name in lower case, without spaces, quotes and underscores. */
  static String letters(String name) {
    StringBuilder letters = new StringBuilder();
    for (char c : name.toLowerCase(Locale.ROOT).toCharArray()) {
      if (!HeadText.isBlank(c) && "\"'`_-".indexOf(c) < 0) {
        letters.append(c);
      }
    }
    return letters.toString();
  }

  private int required() {
    int count = 0;
    for (Column column : REQUIRED) {
      count += places.containsKey(column) ? 1 : 0;
    }
    return count;
  }

  public boolean isComplete() {
    return required() == REQUIRED.size();
  }

  /** Refuses a header that lacks a column or has one twice. */
  void check(Reading reading) {
    for (Column column : REQUIRED) {
      if (place(column) < 0) {
        throw reading.error(
            line.number(),
            "expected a column named "
                + column.title()
                + " in the header "
                + HeadText.excerpt(line.text())
                + "; a table needs txn, op, key and value");
      }
    }
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty() && names.indexOf(names.get(i)) < i) {
        throw reading.expected(
            line.number(), "each column once", Literals.quote(names.get(i)) + " twice");
      }
    }
  }

  /** Returns a column's place in a row, or -1. */
  int place(Column column) {
    return places.getOrDefault(column, -1);
  }

  boolean isExtra(int place) {
    return !places.containsValue(place);
  }
}
