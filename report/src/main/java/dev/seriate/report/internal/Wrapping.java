package dev.seriate.report.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Breaks a line at spaces, and hangs the rest under the text that follows its number or label. */
final class Wrapping {
  private static final Pattern LEAD =
      Pattern.compile(" *\\d+\\. | +\\S+: +|(?:Hint|Note|Anomaly|Order): ");
  private static final Pattern WORD = Pattern.compile("( *)([^ ]+)");
  private static final String REMARK = "  # ";

  private Wrapping() {}

  static String wrap(String line, int columns) {
    if (width(line) <= columns) {
      return line;
    }
    int indent = line.length() - line.stripLeading().length();
    Matcher lead = LEAD.matcher(line);
    int hang =
        lead.lookingAt() && width(lead.group()) <= columns / 3
            ? width(lead.group())
            : Math.min(indent + 2, columns / 2);
    int remark = line.lastIndexOf(REMARK);
    if (remark > indent) {
      // A row's remark moves down whole, so that it is not taken for operations.
      return fill(line.substring(0, remark), columns, hang)
          + "\n"
          + fill(" ".repeat(hang) + line.substring(remark).strip(), columns, hang + 2);
    }
    return fill(line, columns, hang);
  }

  private static String fill(String line, int columns, int hang) {
    StringBuilder text = new StringBuilder();
    String newLine = "\n" + " ".repeat(hang);
    int used = 0;
    for (Matcher word = WORD.matcher(line); word.find(); ) {
      int gap = used == 0 ? Math.min(word.group(1).length(), columns / 2) : word.group(1).length();
      int length = width(word.group(2));
      boolean fitsBelow = hang + length <= columns;
      if (used > 0 && used + gap + (fitsBelow ? length : 2) > columns) {
        text.append(newLine);
        used = hang;
      } else {
        text.append(" ".repeat(gap));
        used += gap;
      }
      for (int c : word.group(2).codePoints().toArray()) {
        if (used + cells(c) > columns) {
          text.append(newLine);
          used = hang;
        }
        text.appendCodePoint(c);
        used += cells(c);
      }
    }
    return text.toString();
  }

  /** Returns how many cells of a fixed-width font a text takes. */
  static int width(String text) {
    return text.codePoints().map(Wrapping::cells).sum();
  }

  private static int cells(int c) {
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        (c >= 0x2E80 && c <= 0xA4CF)
            || (c >= 0xAC00 && c <= 0xD7A3)
            || (c >= 0xFF01 && c <= 0xFF60)
            || (c >= 0x1F300 && c <= 0x1FAFF)
            || Character.isIdeographic(c);
    return wide ? 2 : 1;
  }
}
