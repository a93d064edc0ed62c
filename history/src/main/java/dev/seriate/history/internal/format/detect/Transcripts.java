package dev.seriate.history.internal.format.detect;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.HeadText;
import java.util.Locale;
import java.util.regex.Pattern;

/** Refuses SQL as people paste it from several sessions. It does not say what each read saw. */
final class Transcripts {
  private static final int MOST_LINES = 200;

  private Transcripts() {}

  /** A holder, so that the usual files compile no pattern. */
  private static final class Marks {
    static final Pattern SQL =
        Pattern.compile(
            "(?i)\\b(?:select\\s.{0,200}?(?:\\bfrom\\b|;)|insert\\s++into\\s|delete\\s++from\\s|update\\s++\\S{1,99}+\\s++set\\b|create\\s++table\\s"
                + "|(?:start|begin|set)\\s++transaction\\b|(?:begin|commit|rollback)\\s*+;)");
    static final Pattern HISTORY =
        Pattern.compile(
            "(?i):\\s*+(?:r|w|read|write|append|scan|delete|cas)\\s*+\\(|^[rw]\\s*+\\(|^[\\[(\\s]*+\\{|^\\[\\s*+(?:$|\\[|\\w++\\s*+[:=]=)|\\{\\s*+:");
  }

  static void refuse(String head, String name) {
    String lower = head.toLowerCase(Locale.ROOT);
    if (!lower.contains("select")
        && !lower.contains("insert")
        && !lower.contains("update")
        && !lower.contains("begin")
        && !lower.contains("delete from")) {
      return;
    }
    HeadText.Line first = null;
    for (HeadText.Line line : HeadText.uncommented(head, MOST_LINES)) {
      if (Marks.HISTORY.matcher(line.text()).find()) {
        return;
      } else if (first == null && Marks.SQL.matcher(line.text()).find()) {
        first = line;
      }
    }
    if (first != null && !Sniffer.isTable(head)) {
      throw new InvalidHistoryException(
          name
              + ":"
              + first.number()
              + ": this is SQL, and no history, since statements do not say what each one read and wrote; write each transaction in the notation, such as \"A: r(1=10) w(1=11)\", and a query with a condition as scan(...), such as \"B: scan(values 6..: 9=6)\"");
    }
  }
}
