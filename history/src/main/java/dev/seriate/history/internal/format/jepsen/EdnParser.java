package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Limits;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses EDN into {@link Entries}, lists, longs, strings, {@link Atom}s and {@link Tagged} forms.
 * It is as lenient as Clojure's printer requires, since Jepsen's errors hold ratios, regexes and
 * objects that EDN lacks.
 */
final class EdnParser {
  /** What {@link #next} returns at a closing bracket, and at the end of the file. */
  static final Object CLOSE = new Object();

  static final Object END = new Object();

  /** A keyword without its colon; or a symbol, a boolean or a number that is no 64-bit integer. */
  record Atom(String text, boolean keyword) {
    @Override
    public String toString() {
      return keyword ? ":" + text : text;
    }
  }

  /** A form with a tag, such as {@code #uuid}. A vector has lost any tag but {@code #object}. */
  record Tagged(String tag, @Nullable Object form) {
    @Override
    public String toString() {
      return "#" + tag + " " + form;
    }
  }

  /** The file, or null if the source is a piece of text. */
  private final @Nullable TextInput text;

  private final String piece;
  private int at;
  private boolean afterReturn;
  private final Reading reading;
  private final StringBuilder token = new StringBuilder();
  private long line;

  EdnParser(TextInput text, Reading reading) {
    this.text = text;
    this.reading = reading;
    piece = "";
    line = text.firstLine();
  }

  /** Parses a piece of text from an offset, which is on the given line of its file. */
  EdnParser(String piece, int offset, long line, Reading reading) {
    text = null;
    this.piece = piece;
    at = offset;
    this.line = line;
    this.reading = reading;
  }

  /** Returns how far a piece of text has been consumed. */
  int offset() {
    return at;
  }

  long line() {
    return line;
  }

  /** Skips blanks and comments, and returns the next character without consuming it. */
  int peek() throws IOException {
    boolean comment = false;
    for (int c = look(); ; c = look()) {
      comment = c == ';' || (comment && c != '\n' && c != '\r');
      if (c < 0 || !(comment || isBlank(c))) {
        return c;
      }
      take();
    }
  }

  int take() throws IOException {
    int c = text != null ? text.next() : at < piece.length() ? piece.charAt(at++) : -1;
    line += c == '\r' || (c == '\n' && !afterReturn) ? 1 : 0;
    afterReturn = c == '\r';
    return c;
  }

  private int look() throws IOException {
    return text != null ? text.peek() : at < piece.length() ? piece.charAt(at) : -1;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == ',' || (c >= '\t' && c <= '\r') || c == 0xA0;
  }

  /** Parses a form, inside a collection that {@code closer} ends, or at the top if that is -1. */
  @Nullable Object next(int closer, int depth) throws IOException {
    if (depth > Limits.NESTING) {
      throw reading.nestedTooDeep(line);
    }
    int c = peek();
    String tag = null;
    boolean set = false;
    for (; c == '#'; c = peek()) {
      take();
      int after = look();
      if (after == '_') {
        take();
        next(-1, depth + 1);
      } else if (after == '#' || after == '\'') {
        return new Atom("#" + word(), false);
      } else if (after == '{') {
        set = true;
      } else {
        tag = word();
      }
    }
    if (c < 0 && closer < 0 && depth == 0) {
      return END;
    } else if (c < 0) {
      throw new EOFException();
    } else if (c == closer) {
      take();
      return CLOSE;
    }
    long start = line;
    Object form =
        switch (c) {
          case '[', '(' -> rest(take() == '[' ? ']' : ')', depth);
          case '{' -> {
            take();
            yield new Entries(rest('}', depth), set, tag, start);
          }
          case ']', ')', '}' ->
              throw reading.expected(
                  line, closer < 0 ? "a value" : "a value or " + (char) closer, (char) c);
          case '"' -> string();
          default -> atom();
        };
    boolean bare = c == '{' || (form instanceof List<?> && !"object".equals(tag));
    return tag == null || bare ? form : new Tagged(tag, form);
  }

  /** Parses the rest of a collection whose opening bracket has been taken. */
  List<@Nullable Object> rest(int closer, int depth) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    for (Object item = next(closer, depth + 1); item != CLOSE; item = next(closer, depth + 1)) {
      items.add(item);
    }
    return items;
  }

  /** The keys and values of a map in turn, or the members of a set. */
  record Entries(List<@Nullable Object> items, boolean set, @Nullable String tag, long line) {
    @Override
    public String toString() {
      return set ? "a set" : "a map";
    }
  }

  private @Nullable Object atom() throws IOException {
    int first = look();
    if (first == ':') {
      take();
      return new Atom(word(), true);
    }
    readWord();
    if (token.length() <= 21 && (first == '-' || first == '+' || (first >= '0' && first <= '9'))) {
      int end = token.length() - (token.charAt(token.length() - 1) == 'N' ? 1 : 0);
      try {
        return Long.parseLong(token, 0, end, 10);
      } catch (NumberFormatException e) {
        return new Atom(token.toString(), false);
      }
    }
    return "nil".contentEquals(token) ? null : new Atom(token.toString(), false);
  }

  private String word() throws IOException {
    readWord();
    return token.toString();
  }

  private void readWord() throws IOException {
    token.setLength(0);
    for (int c = look(); c >= 0 && !isBlank(c) && "[](){}\";".indexOf(c) < 0; c = look()) {
      append(take());
      if (c == '\\') {
        append(take());
      }
    }
  }

  private String string() throws IOException {
    token.setLength(0);
    take();
    for (int c = take(); c != '"'; c = take()) {
      append(c == '\\' ? escaped(take()) : c);
    }
    return token.toString();
  }

  private int escaped(int c) throws IOException {
    if (c != 'u') {
      int index = "tnrbf".indexOf(c);
      return index < 0 ? c : "\t\n\r\b\f".charAt(index);
    }
    int code = 0;
    for (int i = 0; i < 4 && Character.digit(look(), 16) >= 0; i++) {
      code = 16 * code + Character.digit(take(), 16);
    }
    return code;
  }

  private void append(int c) throws IOException {
    if (c < 0) {
      throw new EOFException();
    } else if (token.length() == Limits.TOKEN_CHARS) {
      throw reading.tokenTooLong(line);
    }
    token.append((char) c);
  }
}
