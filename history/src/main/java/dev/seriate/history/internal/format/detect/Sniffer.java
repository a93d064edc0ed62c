package dev.seriate.history.internal.format.detect;

import dev.seriate.history.Format;
import dev.seriate.history.internal.format.FirstRecord;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NativeFields;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.csv.CsvHeader;
import dev.seriate.history.internal.format.jepsen.JepsenLayout;
import dev.seriate.history.internal.format.jepsen.JepsenOp;
import dev.seriate.history.internal.format.research.CobraReader;
import dev.seriate.history.internal.format.research.DbcopTextReader;
import dev.seriate.history.internal.model.Recording;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes, and from its name only where they leave doubt. */
final class Sniffer {
  private static final int MOST_LINES = 20;

  /** After any opening brackets: a comment, a tag, or a map or set that starts with a keyword. */
  private static final String EDN_START =
      "[\\[(\\s,]*+(;|#_|#[\\w./-]++\\s*+[{\\[]|#?\\{[\\s,]*+[:;]|#:)";

  private Sniffer() {}

  static Format format(byte[] head, String name) {
    JepsenLayout.refuseBinary(head, name);
    NoHistory.refuseBinary(head, name);
    String lower = name.toLowerCase(Locale.ROOT);
    int zeros = 0;
    for (int i = 0; i < Math.min(48, head.length); i++) {
      zeros += head[i] == 0 ? 1 : 0;
    }
    boolean wide = !TextInput.charset(head).equals(StandardCharsets.UTF_8);
    // dbcop's header ends with the length of a short string; no text has so many zeros in a row.
    if (head.length >= 48
        && Arrays.equals(head, 42, 48, new byte[6], 0, 6)
        && !(head[0] == 'S' && lower.endsWith(".log"))) {
      return isCobra(head) ? Format.COBRA : Format.DBCOP;
    } else if (isCobra(head) && (zeros > 0 || (lower.endsWith(".log") && !isText(head))) && !wide) {
      return Format.COBRA;
    } else if (zeros > 0 && !wide) {
      if (lower.endsWith(".bincode") || lower.endsWith(".bincode.gz")) {
        return Format.DBCOP;
      }
      throw NoHistory.unknown(name, 1, "binary data");
    }
    return textFormat(HeadText.text(head), name);
  }

  /** A start record, with or without its timestamp, is followed by another tag. */
  private static boolean isCobra(byte[] head) {
    return head.length > 0
        && head[0] == 'S'
        && (head.length < 18 || CobraReader.isTag(head[9]) || CobraReader.isTag(head[17]));
  }

  /** Returns whether a file is surely text, as other programs' logs are and Cobra's never. */
  static boolean isText(byte[] head) {
    for (int i = 0; i < Math.min(256, head.length); i++) {
      if (head[i] >= 0 && head[i] < ' ' && "\t\n\r\033".indexOf(head[i]) < 0) {
        // Only a byte-order mark shows that these zeros are UTF-16's.
        return head[0] == -1 || head[0] == -2;
      }
    }
    return head.length > 9 || (head.length > 0 && head[0] != 'S');
  }

  private static Format textFormat(String head, String name) {
    String text = head.strip();
    NoHistory.refuseText(text, name);
    Format jepsen = JepsenLayout.format(text);
    if (jepsen != null) {
      return jepsen;
    } else if (text.isEmpty()) {
      return Format.JSONL;
    } else if (!text.startsWith("{")) {
      Transcripts.refuse(head, name);
    }
    if (DbcopTextReader.starts(text)) {
      return Format.DBCOP_TEXT;
    } else if (!text.startsWith("{\"")
        && Pattern.compile(EDN_START).matcher(text).lookingAt()
        && !isTable(head)) {
      return Format.JEPSEN_EDN;
    } else if (isJson(text)) {
      return jsonFormat(text, name, 1);
    }
    List<HeadText.Line> lines = HeadText.uncommented(head, MOST_LINES);
    if (lines.isEmpty()) {
      return Format.TEXT;
    }
    HeadText.Line first = lines.get(0);
    if (isPlume(first.text())) {
      return Format.PLUME;
    }
    Schedules.refuse(head, lines, name);
    if ((!isNotation(first.text()) || first.text().indexOf('(') < 0) && isTable(head)) {
      return Format.CSV;
    }
    for (HeadText.Line line : lines) {
      if (isJson(line.text())) {
        return jsonFormat(head.substring(line.offset()), name, line.number());
      } else if (DbcopTextReader.starts(line.text())) {
        return Format.DBCOP_TEXT;
      } else if (isPlume(line.text())) {
        return Format.PLUME;
      } else if (isNotation(line.text()) && (line.text().indexOf('(') > 0 || lines.size() == 1)) {
        return Format.TEXT;
      }
    }
    return lastResort(head, first, name);
  }

  /** Picks the reader that can best say what is wrong. */
  private static Format lastResort(String head, HeadText.Line first, String name) {
    String lower = name.toLowerCase(Locale.ROOT).replace(".gz", "");
    if (isNotation(first.text())) {
      return Format.TEXT;
    } else if (lower.endsWith(".csv") || lower.endsWith(".tsv") || CsvHeader.find(head) != null) {
      return Format.CSV;
    } else if (lower.endsWith(".hist") || first.text().startsWith("//")) {
      return Format.DBCOP_TEXT;
    }
    throw NoHistory.unknown(name, first.number(), HeadText.excerpt(first.text()));
  }

  static boolean isTable(String head) {
    CsvHeader header = CsvHeader.find(head);
    return header != null && header.isComplete();
  }

  static boolean isJson(String text) {
    int next = HeadText.skipBlanks(text, 1);
    return text.startsWith("{")
        || (text.startsWith("[")
            && (next == text.length() || "{[]\"".indexOf(text.charAt(next)) >= 0));
  }

  static boolean isPlume(String line) {
    int open = line.indexOf('(');
    int end = line.indexOf(')') < 0 ? line.length() : line.indexOf(')');
    byte kind = open > 0 && end > open ? PendingOps.kind(line.substring(0, open)) : -1;
    if (kind != Recording.READ && kind != Recording.WRITE) {
      return false;
    }
    // A spreadsheet may have changed the commas, and the reader says so.
    String inside = line.substring(open, end);
    return inside.contains(",") || inside.contains(";") || inside.contains("\t");
  }

  /** Returns whether a line has a colon with an id before it and an operation or nothing after. */
  static boolean isNotation(String line) {
    for (int colon = line.indexOf(':'); colon >= 0; colon = line.indexOf(':', colon + 1)) {
      int start = HeadText.skipBlanks(line, colon + 1);
      int end = start;
      while (end < line.length() && Literals.isWordPart(line.charAt(end))) {
        end++;
      }
      String id = HeadText.strip(line.substring(0, colon));
      boolean oneId =
          id.indexOf(' ') < 0 || id.endsWith("]") || id.startsWith("\"") || id.startsWith("`");
      boolean call = end > start && line.startsWith("(", HeadText.skipBlanks(line, end));
      boolean known = PendingOps.anyKind(line.substring(start, end)) >= 0;
      if ((call && known)
          || (oneId && (call || known || start == line.length() || line.charAt(start) == '#'))) {
        return true;
      }
    }
    // A line may be longer than the head.
    return line.length() > 10_000 && (line.startsWith("\"") || line.indexOf(':') > 0);
  }

  /** Goes by the fields of the first object. */
  private static Format jsonFormat(String text, String name, int line) {
    FirstRecord first = FirstRecord.of(text);
    if (first.isArray()) {
      return Format.DBCOP_JSON;
    }
    Set<String> fields = first.names();
    Set<String> arrays = first.arrays();
    boolean whole = first.isWhole();
    if (fields.contains("ops")) {
      return Format.JSONL;
    }
    NoHistory.refuseResult(fields, name, line);
    if (fields.contains("initial")) {
      return Format.JSONL;
    } else if (JepsenLayout.isJson(fields)
        && (!whole
            || fields.contains("process")
            || List.of("invoke", "ok", "fail", "info").contains(JepsenOp.word(first.type())))) {
      return Format.JEPSEN_JSON;
    } else if (arrays.contains("data") || (fields.contains("params") && !whole)) {
      return Format.DBCOP_JSON;
    } else if (!whole || (fields.contains("id") && !arrays.isEmpty()) || isNative(fields)) {
      return Format.JSONL;
    }
    throw NoHistory.unknownJson(fields, name, line);
  }

  private static boolean isNative(Set<String> fields) {
    for (String field : fields) {
      if (!NativeFields.STANDARD.contains(field) && !NativeFields.HEADER.contains(field)) {
        return false;
      }
    }
    return true;
  }
}
