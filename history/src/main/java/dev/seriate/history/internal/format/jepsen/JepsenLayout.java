package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Format;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.FirstRecord;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells from the start of a file whether it is Jepsen's EDN, its JSON or a log. */
public final class JepsenLayout {
  static final String RESULTS =
      "these are a checker's results, as in Jepsen's results.edn, and no history; check the history.edn beside them";
  private static final byte[] MAGIC = {'J', 'E', 'P', 'S', 'E', 'N', 0};

  enum Kind {
    EDN,
    JSON,
    LINES,
    OTHER
  }

  /**
   * A kind of file, and what is around its history.
   *
   * @param titleLines how many lines stand before the history
   * @param hasTitle whether any of them is more than blank or an EDN comment
   */
  record Shape(Kind kind, int titleLines, boolean hasTitle) {
    Shape(Kind kind) {
      this(kind, 0, false);
    }
  }

  /** A holder, so that the usual files compile no pattern. */
  private static final class Openers {
    static final Pattern DATA =
        Pattern.compile(
            "[\\[(,'\\s]*+(?:#[\\w./:-]++\\s*+(?=[{\\[])[\\[\\s]*+|#_)?+(?:#[\\w./:-]++\\s*+)?+(?:\\{[\\s,]*+(?:[:;\"]|$)|(?<=[\\[(]\\s{0,9})(?:;|$))");
    static final Pattern CODE =
        Pattern.compile(
            "\\[?+\\([a-zA-Z>-][\\w./*!?>-]*+(?:\\s++[\\w./*!?^:-]++){0,2}+\\s*+(?:[\\[('{\";#]|$)");
    static final Pattern LOGGER =
        Pattern.compile("(?i)\\b(?:INFO|WARN)\\b.{0,120}?\\bjepsen\\.[a-z]");
  }

  private JepsenLayout() {}

  public static void refuseBinary(byte[] head, String name) {
    if ((head.length >= MAGIC.length
            && Arrays.equals(head, 0, MAGIC.length, MAGIC, 0, MAGIC.length))
        || name.endsWith("test.fressian")) {
      throw new InvalidHistoryException(
          name
              + ": this is Jepsen's binary record of a test, such as test.jepsen, and no history that can be read; check the history.edn beside it");
    }
  }

  /** Returns the format of a text that is Jepsen's, or null if it is not or is plain JSON. */
  public static @Nullable Format format(String head) {
    return switch (of(head).kind()) {
      case EDN, LINES -> Format.JEPSEN_EDN;
      case JSON -> Format.JEPSEN_JSON;
      case OTHER -> null;
    };
  }

  /** Returns whether a JSON object with these fields is an operation or a checker's results. */
  public static boolean isJson(Set<String> names) {
    Set<String> words = words(names);
    return !words.contains("ops")
        && !words.contains("initial")
        && (words.contains("type") || words.contains("process") || isResults(names));
  }

  static boolean isResults(Set<String> names) {
    Set<String> words = words(names);
    return words.contains("valid?")
        || words.contains("anomaly-types")
        || words.contains("perf")
        || (words.contains("valid")
            && !words.contains("id")
            && !words.contains("verdict")
            && !words.contains("data"));
  }

  private static Set<String> words(Set<String> names) {
    Set<String> words = new HashSet<>();
    for (String name : names) {
      words.add(JepsenOp.word(name));
    }
    return words;
  }

  static Shape of(String head) {
    String text = head.startsWith("\uFEFF") ? head.substring(1) : head;
    if (text.startsWith("{:anomalies") && !text.contains(":valid?")) {
      return new Shape(Kind.LINES);
    } else if (text.startsWith("{:") || text.startsWith("[{:")) {
      return new Shape(Kind.EDN);
    } else if (text.startsWith("{\"") || text.startsWith("[{\"")) {
      return new Shape(
          text.startsWith("{\"@timestamp\"") && text.contains("\"logger_name\":\"jepsen.")
              ? Kind.LINES
              : Kind.OTHER);
    }
    String lower = text.toLowerCase(Locale.ROOT);
    for (String sign :
        List.of(
            ":invoke",
            ":ok",
            ":fail",
            ":info",
            "valid?",
            "jepsen",
            "type\"",
            "{:",
            "[:",
            ":anomalies")) {
      if (lower.contains(sign)) {
        return byLines(text.lines().toList());
      }
    }
    return new Shape(Kind.OTHER);
  }

  private static Shape byLines(List<String> lines) {
    Shape data = null;
    boolean titled = false;
    boolean logged = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = JepsenLine.undecorated(lines.get(i)).strip();
      if (line.isEmpty() || line.startsWith(";")) {
        continue;
      } else if (data == null
          && (Openers.DATA.matcher(line).lookingAt() || Openers.CODE.matcher(line).lookingAt())) {
        data = new Shape(dataKind(lines.subList(i, lines.size())), i, titled);
        if (!titled) {
          return data;
        }
      }
      titled = true;
      // The typed notation may quote Jepsen in its comments.
      String code = line.contains("# ") ? line.substring(0, line.indexOf("# ")) : line;
      if (JepsenLine.find(code) != null
          || (data == null && JepsenExcerpt.startsResult(code))
          || (JepsenExcerpt.startsOn(code) && !line.startsWith("#"))) {
        return new Shape(Kind.LINES);
      }
      logged |= data == null && !line.startsWith("#") && Openers.LOGGER.matcher(code).find();
    }
    return logged ? new Shape(Kind.LINES) : data != null ? data : new Shape(Kind.OTHER);
  }

  private static Kind dataKind(List<String> lines) {
    String text = String.join("\n", lines).strip();
    int brace = text.indexOf('{');
    String inside = brace < 0 ? "" : text.substring(brace + 1).replace(',', ' ').stripLeading();
    if (inside.startsWith(":") || inside.startsWith(";")) {
      return Kind.EDN;
    }
    return isJson(FirstRecord.of(text).names()) ? Kind.JSON : Kind.OTHER;
  }
}
