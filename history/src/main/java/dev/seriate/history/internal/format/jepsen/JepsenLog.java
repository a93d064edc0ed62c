package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.EOFException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads history.txt and jepsen.log; or, where no line is an operation, an Elle explanation. */
final class JepsenLog {
  private final Reading reading;
  private final JepsenPairing pairing;
  private final JepsenExcerpt excerpt;
  private boolean anyOperation;

  /** The line that says that the run is over, or 0. */
  private long endLine;

  private boolean nextRun;
  private long skippedLines;
  private long firstSkipped;

  JepsenLog(Reading reading, JepsenPairing pairing) {
    this.reading = reading;
    this.pairing = pairing;
    excerpt = new JepsenExcerpt(reading);
  }

  void read(TextInput text) throws IOException {
    long number = 1;
    long cutLine = 0;
    for (String raw = text.nextLine(number); raw != null; raw = text.nextLine(++number)) {
      String line = JepsenLine.undecorated(raw);
      if (cutLine > 0 && !line.isBlank()) {
        throw reading.error(
            cutLine,
            "expected process, type, f and the whole value on one line; if the line was wrapped or shortened, restore it");
      }
      try {
        accept(line, number);
      } catch (EOFException e) {
        cutLine = number;
      }
    }
    if (cutLine > 0 || text.wasCut()) {
      reading.truncated(cutLine > 0 ? cutLine : text.lastLine());
    }
    if (!anyOperation && excerpt.isEmpty()) {
      throw reading.error(
          1,
          "expected operations such as \"0 :ok :txn [[:r 1 nil]]\" in this log, found none; check the run's history.edn");
    } else if (!anyOperation) {
      excerpt.read(pairing, this::noteSkipped);
    }
    if (skippedLines > 0) {
      reading.warn(
          firstSkipped,
          "passed over this line, which mentions reads or writes but is not laid out as the operations are"
              + (skippedLines > 1 ? " (" + skippedLines + " such lines in all)" : ""));
    }
  }

  private void accept(String line, long number) throws IOException {
    JepsenLine op = JepsenLine.find(line);
    if (op == null) {
      passOver(line, number);
    } else if (endLine == 0) {
      anyOperation = true;
      pairing.accept(fields(op, line, number), number);
    } else if (op.prefixed() || nextRun) {
      throw reading.error(
          number,
          "expected no operation after the run that ends on line "
              + endLine
              + "; put each run in a file of its own");
    } else {
      noteSkipped(number);
    }
  }

  private void passOver(String line, long number) {
    String lower = line.toLowerCase(Locale.ROOT);
    if (anyOperation && lower.contains("jepsen.core")) {
      nextRun |= lower.contains("running test");
      if (endLine == 0
          && (nextRun || lower.contains("run complete") || lower.contains("analyzing"))) {
        endLine = number;
      }
    }
    boolean inExcerpt = !anyOperation && excerpt.offer(line, number);
    if (endLine == 0
        && !inExcerpt
        && (JepsenLine.holdsMicroOp(line) || JepsenLine.holdsSingle(line))) {
      noteSkipped(number);
    }
  }

  private void noteSkipped(long number) {
    firstSkipped = skippedLines++ == 0 ? number : firstSkipped;
  }

  private Map<String, @Nullable Object> fields(JepsenLine op, String line, long number)
      throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("type", op.type());
    if (!op.process().isEmpty()) {
      fields.put("process", new EdnParser(op.process(), 0, number, reading).next(-1, 1));
    }
    // The nemesis prints anything at all.
    if (!JepsenOp.word(fields.get("process")).equals("nemesis")) {
      EdnParser parser = new EdnParser(line, op.rest(), number, reading);
      Object f = parser.next(-1, 1);
      if (f instanceof List<?>) {
        fields.put("value", f);
      } else {
        fields.put("f", f);
        fields.put("value", needsNoValue(op, f) && parser.peek() < 0 ? null : parser.next(-1, 1));
      }
      int end = parser.offset();
      while (end < line.length() && ",;| \t".indexOf(line.charAt(end)) >= 0) {
        end++;
      }
      String error = line.substring(end).strip();
      boolean failed = op.type().equalsIgnoreCase("fail") || op.type().equalsIgnoreCase("info");
      if (JepsenLine.holdsMicroOp(error)
          ? !failed || JepsenLine.find(error) != null
          : !failed && JepsenLine.holdsSingle(error)) {
        throw reading.expected(
            number, "one operation on a line, with its whole value in brackets", error);
      } else if (!error.isEmpty() && !failed) {
        addColumn(error, fields, number);
      } else if (!error.isEmpty()) {
        fields.put("error", error.startsWith(":") ? error.substring(1) : error);
      }
    }
    return fields;
  }

  /**
   * Keeps the fifth column of an operation that did not fail: a map's entries, or else its text.
   */
  private void addColumn(String column, Map<String, @Nullable Object> fields, long number) {
    List<@Nullable Object> items = entries(column, number);
    if (items == null) {
      fields.put("extra", column);
      return;
    }
    for (int i = 0; i < items.size(); i += 2) {
      String name = JepsenFields.name(items.get(i));
      if (!JepsenFields.isStandard(name)) {
        fields.put(name, items.get(i + 1));
      }
    }
  }

  private @Nullable List<@Nullable Object> entries(String column, long number) {
    try {
      return JepsenPredicates.rows(
          column.startsWith("{\"") && Literals.json(column) instanceof Value.Fields
              ? JsonTrees.parseObject(column)
              : new EdnParser(column, 0, number, reading).next(-1, 1));
    } catch (IOException | InvalidHistoryException e) {
      // A harness may print anything here.
      return null;
    }
  }

  /** Any other line that ends after its f was cut short. */
  private static boolean needsNoValue(JepsenLine op, @Nullable Object f) {
    String word = JepsenOp.word(f);
    return word.equals("acquire")
        || word.equals("release")
        || (word.equals("read") && !op.type().equalsIgnoreCase("ok"));
  }
}
