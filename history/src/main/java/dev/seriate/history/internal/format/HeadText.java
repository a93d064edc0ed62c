package dev.seriate.history.internal.format;

import java.util.ArrayList;
import java.util.List;

/** Looks at the start of a text file without regular expressions, which are slow to compile. */
public final class HeadText {
  private HeadText() {}

  /** A line that is not blank, with its number and the offset of its first character. */
  public record Line(String text, int number, int offset) {}

  public static String text(byte[] head) {
    return new String(head, TextInput.charset(head)).replace('\uFEFF', ' ');
  }

  /** Returns the first lines that are not blank. */
  public static List<Line> lines(String text, int most) {
    return lines(text, most, true);
  }

  /** Returns the first lines that are not blank and do not start with a #. */
  public static List<Line> uncommented(String text, int most) {
    return lines(text, most, false);
  }

  private static List<Line> lines(String text, int most, boolean comments) {
    List<Line> lines = new ArrayList<>();
    for (int at = 0, number = 1; at < text.length() && lines.size() < most; number++) {
      int end = at;
      while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
        end++;
      }
      String line = strip(text.substring(at, end));
      if (!line.isEmpty() && (comments || !line.startsWith("#"))) {
        lines.add(new Line(line, number, at));
      }
      at = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    return lines;
  }

  /** Unlike {@link String#strip}, counts a no-break space and a byte-order mark as blank. */
  public static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF';
  }

  public static int skipBlanks(String text, int from) {
    int at = from;
    while (at < text.length() && isBlank(text.charAt(at))) {
      at++;
    }
    return at;
  }

  public static String strip(String text) {
    int start = skipBlanks(text, 0);
    int end = text.length();
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Quotes the start of a line for a message. */
  public static String excerpt(String line) {
    return Literals.quote(Reading.shorten(line, 40));
  }
}
