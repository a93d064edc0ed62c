package dev.seriate.history.internal.format;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses EDN into {@link Entries}, lists, longs, strings and {@link Atom}s. It is as lenient as
 * Clojure's printer requires, since Jepsen's errors hold ratios, regexes and objects that EDN
 * lacks.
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

  private final TextInput text;
  private final Reading reading;
  private final StringBuilder token = new StringBuilder();
  private long line = 1;

  EdnParser(TextInput text, Reading reading) {
    this.text = text;
    this.reading = reading;
  }

  long line() {
    return line;
  }

  /** Skips blanks and comments, and returns the next character without consuming it. */
  int peek() throws IOException {
    boolean comment = false;
    for (int c = text.peek(); ; c = text.peek()) {
      comment = c == ';' || (comment && c != '\n' && c != '\r');
      if (c < 0 || !(comment || isBlank(c))) {
        return c;
      }
      take();
    }
  }

  int take() throws IOException {
    int c = text.next();
    line += c == '\n' ? 1 : 0;
    return c;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == ',' || (c >= '\t' && c <= '\r') || c == 0xA0;
  }

  /** Parses a form, inside a collection that {@code closer} ends, or at the top if that is -1. */
  @Nullable Object next(int closer, int depth) throws IOException {
    if (depth > Limits.NESTING) {
      throw reading.error(
          line, "expected at most " + Limits.NESTING + " levels of nesting, which is the limit");
    }
    int c = peek();
    for (; c == '#'; c = peek()) {
      take();
      int after = text.peek();
      if (after == '_') {
        take();
        next(-1, depth + 1);
      } else if (after == '#' || after == '\'') {
        return new Atom("#" + word(), false);
      } else if (after != '{' && after != '"') {
        // A tag says which class printed the form, which does not matter here.
        word();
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
    return switch (c) {
      case '[', '(', '{' -> collection(take() == '[' ? ']' : c == '(' ? ')' : '}', depth);
      case ']', ')', '}' ->
          throw reading.expected(
              line, closer < 0 ? "a value" : "a value or " + (char) closer, (char) c);
      case '"' -> string();
      default -> atom();
    };
  }

  /** A map or set comes back as {@link Entries}, so that neither passes for a vector. */
  private Object collection(int closer, int depth) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    for (Object item = next(closer, depth + 1); item != CLOSE; item = next(closer, depth + 1)) {
      items.add(item);
    }
    return closer == '}' ? new Entries(items) : items;
  }

  /** The keys and values of a map in turn, or the members of a set. */
  record Entries(List<@Nullable Object> items) {
    @Override
    public String toString() {
      return "a map or set";
    }
  }

  private @Nullable Object atom() throws IOException {
    int first = text.peek();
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
    for (int c = text.peek();
        c >= 0 && !isBlank(c) && "[](){}\";".indexOf(c) < 0;
        c = text.peek()) {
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
    for (int i = 0; i < 4 && Character.digit(text.peek(), 16) >= 0; i++) {
      code = 16 * code + Character.digit(take(), 16);
    }
    return code;
  }

  private void append(int c) throws IOException {
    if (c < 0) {
      throw new EOFException();
    } else if (token.length() == Limits.TOKEN_CHARS) {
      throw reading.error(
          line,
          "expected a token of at most " + Limits.TOKEN_CHARS + " characters, which is the limit");
    }
    token.append((char) c);
  }
}
