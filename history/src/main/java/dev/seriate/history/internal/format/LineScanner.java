package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.history.internal.model.Time;
import java.io.IOException;
import java.math.BigInteger;

/** The tokens of one line of the paper's notation or of Plume's. A # starts a comment. */
public final class LineScanner {
  private final String line;
  private final long number;
  private final Reading reading;
  private int at;

  /** Reads one line that is not blank. */
  public interface Handler {
    void line(LineScanner scanner);
  }

  public LineScanner(String line, long number, Reading reading) {
    this.line = line;
    this.number = number;
    this.reading = reading;
  }

  /** Hands over each line. Returns false if the last one was cut off, and that is allowed. */
  public static boolean forEachLine(TextInput text, Reading reading, Handler handler)
      throws IOException {
    long number = text.firstLine();
    for (String line = text.nextLine(number); line != null; line = text.nextLine(++number)) {
      LineScanner scanner = new LineScanner(line, number, reading);
      try {
        if (!scanner.atEnd() && !text.wasCut()) {
          handler.line(scanner);
        }
      } catch (InvalidHistoryException e) {
        if (!reading.isHistory() || !text.ended() || scanner.at < line.length()) {
          throw e;
        } else if (!reading.allowTruncated()) {
          throw new InvalidHistoryException(
              e.getMessage() + "; " + Remedy.IF_CUT_OFF.text("lines before it"), e);
        }
        reading.truncated(number);
        return false;
      }
    }
    if (text.wasCut()) {
      reading.truncated(text.lastLine());
    }
    return !text.wasCut();
  }

  public long number() {
    return number;
  }

  public boolean atEnd() {
    while (at < line.length()
        && (Character.isWhitespace(line.charAt(at)) || Character.isSpaceChar(line.charAt(at)))) {
      at++;
    }
    return at == line.length() || line.charAt(at) == '#';
  }

  public boolean sees(char c) {
    return !atEnd() && line.charAt(at) == c;
  }

  public boolean accept(char c) {
    boolean found = sees(c);
    at += found ? 1 : 0;
    return found;
  }

  public void require(char c, String what) {
    if (!accept(c)) {
      throw expected(what);
    }
  }

  public InvalidHistoryException expected(String what) {
    return reading.expected(
        number,
        what + " at column " + (at + 1),
        atEnd()
            ? "the end of the line"
            : Literals.quote(line.substring(at, Math.min(line.length(), at + 20))));
  }

  public String word(String what) {
    int start = atEnd() ? line.length() : at;
    int end = start;
    while (end < line.length() && Literals.isWordPart(line.codePointAt(end))) {
      end += Character.charCount(line.codePointAt(end));
    }
    if (end == start) {
      throw expected(what);
    }
    return token(start, end);
  }

  /** Takes a word in any letter case, if it comes next. */
  public boolean acceptWord(String word) {
    int end = atEnd() ? line.length() : at + word.length();
    boolean found =
        line.regionMatches(true, at, word, 0, word.length())
            && (end == line.length() || !Literals.isWordPart(line.codePointAt(end)));
    at = found ? end : at;
    return found;
  }

  private String token(int start, int end) {
    if (end - start > Limits.TOKEN_CHARS) {
      throw expected(
          "a token of at most " + Limits.TOKEN_CHARS + " characters, which is the limit,");
    }
    at = end;
    return line.substring(start, end);
  }

  /** Reads a bare word, a JSON string, or any JSON in backquotes. */
  public Value scalar(String what) {
    if (sees('`')) {
      return backquoted();
    } else if (!sees('"')) {
      return Literals.word(word(what));
    }
    int end = at + 1;
    while (end < line.length() && line.charAt(end) != '"') {
      end += line.charAt(end) == '\\' ? 2 : 1;
    }
    if (end >= line.length()) {
      at = line.length();
      throw expected("a closing quote");
    }
    String quoted = token(at, end + 1);
    try (JsonParser parser = JsonInput.FACTORY.createParser(quoted)) {
      parser.nextToken();
      return new Value.Text(parser.getText());
    } catch (IOException e) {
      throw reading.expected(number, "a string with JSON's escapes", quoted);
    }
  }

  private Value backquoted() {
    int end = line.indexOf('`', at + 1);
    if (end < 0) {
      at = line.length();
      throw expected("a closing backquote");
    }
    String json = token(at + 1, end);
    at++;
    Value value = Literals.json(json);
    if (value == null) {
      throw reading.expected(number, "JSON between the backquotes", json);
    }
    return value;
  }

  /** Reads, without the spaces around it, everything up to a character or the end. */
  public String upTo(char stop) {
    int end = line.indexOf(stop, at);
    return token(at, end < 0 ? line.length() : end).strip();
  }

  /** Reads an id, a session or a key, for which null and nil are plain words. */
  public Value name(String what) {
    if (sees('"') || sees('`')) {
      return scalar(what);
    }
    String word = word(what);
    Value name = Literals.word(word);
    return name instanceof Value.Null ? new Value.Text(word) : name;
  }

  public long integer(String what) {
    String word = word(what);
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException e) {
      throw reading.expected(number, what, word);
    }
  }

  /** Reads a 64-bit integer, signed or unsigned. */
  public Value wideInteger(String what) {
    String word = word(what);
    try {
      return word.length() < 19 || word.charAt(0) == '-'
          ? new Value.Int(Long.parseLong(word))
          : Value.of(new BigInteger(Long.toUnsignedString(Long.parseUnsignedLong(word))));
    } catch (NumberFormatException e) {
      throw reading.expected(number, what + ", up to 2^64 - 1", word);
    }
  }

  /** Takes the two dots of a range, if they come next. */
  public boolean acceptDots() {
    boolean found = !atEnd() && line.startsWith("..", at);
    at += found ? 2 : 0;
    return found;
  }

  /** Reads a string or an integer that two dots may follow. */
  public Value bound(String what) {
    if (sees('"') || sees('`')) {
      return scalar(what);
    }
    int start = at;
    String word = word(what);
    int length = word.contains("..") ? word.indexOf("..") : word.length();
    Value bound = Literals.word(word.substring(0, length));
    if (word.startsWith(".") || word.contains("...") || bound instanceof Value.Null) {
      at = start;
      throw expected(what + ", with nothing for an open bound,");
    }
    at = start + length;
    return bound;
  }

  /** Reads a number or a date, which needs quotes only if it holds a space or a comma. */
  public Time time(String role) {
    String what = Time.EXPECTED + " as the " + role;
    int end = atEnd() ? line.length() : at;
    while (end < line.length()
        && (Literals.isWordPart(line.charAt(end)) || ":+".indexOf(line.charAt(end)) >= 0)) {
      end++;
    }
    String text = end > at ? token(at, end) : scalar(what).toString();
    Time time = Literals.time(text);
    if (time == null) {
      throw reading.expected(number, what, text);
    }
    return time;
  }
}
