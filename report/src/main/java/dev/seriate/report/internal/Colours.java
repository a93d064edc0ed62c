package dev.seriate.report.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Colours the few parts of a result that a reader looks for first. */
final class Colours {
  private static final String VERDICT = "(?s).*?:\\s+(%s)\\s+\\([^)]*level\\).*";

  /** The first that matches a whole line, wrapped or not, colours its group. */
  private static final List<Paint> PAINTS =
      List.of(
          new Paint("(?s)Anomaly:\\s+(.*?)(?:,\\s+in\\s+a\\s.*)?", "1"),
          new Paint("(?s)(Hint:|Note:|No verdict:).*", "33"),
          new Paint("(?s) +(So\\s.*)", "1"),
          new Paint("(?s) .*  (#\\s.*)", "2"),
          new Paint(
              VERDICT.replace(
                  "%s", "not\\s+(?:\\S+\\s+)?(?:serial|linear)izable|\\S+\\s+is\\s+violated[^(]*?"),
              "1;31"),
          new Paint(VERDICT.replace("%s", "unknown[^(]*?"), "1;33"),
          new Paint(
              VERDICT.replace("%s", "(?:\\S+\\s+)?serializable|linearizable|\\S+\\s+holds"),
              "1;32"));

  private record Paint(Pattern line, String code) {
    Paint(String line, String code) {
      this(Pattern.compile(line), code);
    }
  }

  private Colours() {}

  static String paint(String line) {
    for (Paint paint : PAINTS) {
      Matcher match = paint.line().matcher(line);
      if (match.matches()) {
        return line.substring(0, match.start(1))
            + ("\u001b[" + paint.code() + "m" + match.group(1) + "\u001b[0m")
            + line.substring(match.end(1));
      }
    }
    return line;
  }
}
