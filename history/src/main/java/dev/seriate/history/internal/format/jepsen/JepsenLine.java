package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An operation as Jepsen prints it: process, type, f and value, after any logger's prefix.
 *
 * @param process its text, which is empty if there is none
 * @param rest where f starts in the line
 * @param prefixed whether anything stands before the process
 */
record JepsenLine(String process, String type, int rest, boolean prefixed) {
  private static final Pattern TYPE =
      Pattern.compile("(?i)(?<!\\H):(invoke|ok|fail|info)(?:\\h++|$)");
  private static final Pattern PROCESS =
      Pattern.compile("(?i)(?:^|[:\\]|>])(-?\\d{1,18}|:?nemesis)$");
  private static final Pattern MICRO_OP =
      Pattern.compile("(?i)\\[\\s*+(?::|\":?)(?:r|w|append|read|write|insert|delete|rp)[\"\\s,]");
  private static final Pattern SINGLE =
      Pattern.compile("\\d\\h++:?\\w++\\h++:(?:read|write|cas|acquire|release|add)(?:\\h|$)");
  private static final Pattern TYPE_FIELD =
      Pattern.compile("(?i)(?::|\")type\"?[\\s:]++\"?:?(?:invoke|ok|fail|info)\\b");
  private static final Pattern CELLS =
      Pattern.compile(
          "(?i)\"?([\\w:-]++)\"?([,;|\\t])\"?(:(?:invoke|ok|fail|info))\"?\\2\"?([^\",;|\\t]++)\"?\\2(.*+)");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]{0,20}+[mK]");

  /** Returns the operation on a line, or null. */
  static @Nullable JepsenLine find(String line) {
    Matcher type = TYPE.matcher(line);
    if (!type.find()) {
      return null;
    }
    int end = type.start();
    while (end > 0 && isBlank(line.charAt(end - 1))) {
      end--;
    }
    int start = end;
    while (start > 0 && !isBlank(line.charAt(start - 1))) {
      start--;
    }
    String before = line.substring(0, start).strip();
    String word = line.substring(start, end);
    // Maps hold the same keywords: {:type :ok, ...} and {:ok 3 :fail 2}.
    if (line.lastIndexOf('{', end) > line.lastIndexOf('}', end)
        || word.equalsIgnoreCase(":type")
        || isComment(before)
        || (type.end() < line.length() && Character.isDigit(line.charAt(type.end())))) {
      return null;
    }
    Matcher process = PROCESS.matcher(word);
    if (process.find()) {
      return new JepsenLine(
          process.group(1), type.group(1), type.end(), !before.isEmpty() || process.start(1) > 0);
    }
    // After a prefix, an unusual process cannot be told from a word of the prefix.
    return before.isEmpty() && line.regionMatches(true, type.end(), ":txn", 0, 4)
        ? new JepsenLine(word, type.group(1), type.end(), false)
        : null;
  }

  private static boolean isBlank(char c) {
    return c == '\t' || Character.isSpaceChar(c);
  }

  private static boolean isComment(String before) {
    return before.startsWith(";") || before.equals("#") || before.startsWith("# ");
  }

  /** Returns whether a text holds a micro-operation or an operation's type. */
  static boolean holdsOperation(String text) {
    return holdsMicroOp(text) || TYPE_FIELD.matcher(text).find();
  }

  /** Returns whether a text holds what looks like the line of a single operation. */
  static boolean holdsSingle(String text) {
    return SINGLE.matcher(text).find();
  }

  static boolean holdsMicroOp(String text) {
    return MICRO_OP.matcher(text).find();
  }

  /** Undoes what a JSON logger, a spreadsheet or a terminal's colours did to a line. */
  static String undecorated(String raw) {
    String line = raw.stripLeading();
    if (line.startsWith("{\"")
        && Literals.json(line) instanceof Value.Fields entry
        && entry.fields().get("message") instanceof Value.Text message) {
      return entry.fields().get("logger_name") + " " + message.value();
    }
    Matcher cells = CELLS.matcher(line);
    if (cells.matches()) {
      String rest = cells.group(5);
      boolean quoted = rest.startsWith("\"[") || (rest.startsWith("\"") && line.startsWith("\""));
      return String.join(
          "\t", cells.group(1), cells.group(3), cells.group(4), quoted ? unquote(rest) : rest);
    }
    return line.indexOf('\u001b') < 0 ? line : COLOUR.matcher(line).replaceAll("");
  }

  /** Drops the quotes around cells, in which a doubled quote stands for one. */
  private static String unquote(String cells) {
    return cells.substring(1).replaceAll("\"(\"?)", "$1");
  }
}
