package dev.seriate.history.internal.format.detect;

import dev.seriate.history.Format;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.jepsen.MarkdownFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Passes over the lines of prose above a history, with a warning. */
final class Titles {
  private static final int MOST_LINES = 20;

  private Titles() {}

  static void passOver(TextInput text, Format format, Reading reading) {
    boolean json = format == Format.JSONL || format == Format.DBCOP_JSON;
    String head = text.head().replace('\uFEFF', ' ');
    int start = HeadText.skipBlanks(head, 0);
    if (json && head.startsWith("{", start)) {
      return;
    }
    List<HeadText.Line> title = new ArrayList<>();
    for (HeadText.Line line :
        json ? HeadText.lines(head, MOST_LINES) : HeadText.uncommented(head, MOST_LINES)) {
      if (starts(format, line.text())) {
        if (!title.isEmpty()) {
          skip(text, title, line, json, reading);
        }
        return;
      } else if (format != Format.DBCOP_TEXT
          || !(line.text().startsWith("//") || line.text().startsWith("-"))) {
        title.add(line);
      }
    }
  }

  private static boolean starts(Format format, String line) {
    return switch (format) {
      case TEXT -> Sniffer.isNotation(line);
      case PLUME -> Sniffer.isPlume(line);
      case DBCOP_TEXT -> line.startsWith("[");
      default -> Sniffer.isJson(line);
    };
  }

  private static void skip(
      TextInput text,
      List<HeadText.Line> title,
      HeadText.Line first,
      boolean json,
      Reading reading) {
    for (HeadText.Line line : title) {
      if (MarkdownFilter.isFence(line.text())) {
        throw reading.error(
            line.number(),
            "expected the history alone, found a Markdown code fence; keep only what is between the fences");
      }
      // This may be a damaged record, and dropping one could change the verdict. Outside JSON,
      // nothing is skipped, so that the reader reports the line.
      if (Marks.OF_DATA.matcher(line.text()).find() && !line.text().startsWith("#")) {
        if (!json) {
          return;
        }
        throw reading.error(
            line.number(),
            "expected JSON, as from line "
                + first.number()
                + " on, found "
                + HeadText.excerpt(line.text())
                + "; if it is a title, delete it");
      }
    }
    reading.warn(
        title.get(0).number(), "passed over the title " + HeadText.excerpt(title.get(0).text()));
    text.skipLines(first.offset());
  }

  /** A holder, so that only files with titles compile the pattern. */
  private static final class Marks {
    static final Pattern OF_DATA =
        Pattern.compile(
            "[\\[\\]{}]|\"\\s*:|\\w\\(|\\d\\s*,\\s*-?\\d+\\s*[,)]|:=|\\w==|^[^(]*\\)|(?i:\\b[rw] \\()");
  }
}
