package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.FastPath;
import dev.seriate.history.internal.format.JsonInput;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;

/** Reads a Jepsen history in whichever shape it has. */
public final class JepsenReader {
  private final Reading reading;
  private final JepsenPairing pairing;

  public JepsenReader(Reading reading) {
    this.reading = reading;
    pairing = new JepsenPairing(reading);
  }

  /** Reads a file as JSON, or else as some kind of EDN. */
  public void read(TextInput text, boolean isJson) throws IOException {
    JepsenLayout.Shape shape = JepsenLayout.of(text.head());
    if (!isJson && shape.kind() == JepsenLayout.Kind.LINES) {
      new JepsenLog(reading, pairing).read(text);
    } else {
      TextInput inner =
          shape.hasTitle() ? MarkdownFilter.strip(text, shape.titleLines(), reading) : text;
      if (isJson) {
        readJson(inner);
      } else {
        readEdn(inner);
      }
      if (shape.hasTitle() && text.wasCut()) {
        reading.truncated(text.lastLine());
      }
    }
    pairing.finish();
  }

  private void readJson(TextInput text) throws IOException {
    JsonInput json = new JsonInput(text, reading);
    json.forEachRecord(
        () -> {
          long line = json.recordLine();
          try {
            pairing.accept(
                JepsenFields.ofJson(JsonTrees.readObject(json.parser), reading, line), line);
          } catch (NumberFormatException e) {
            throw json.expected("a number with an exponent of at most 8 digits");
          }
        });
  }

  private void readEdn(TextInput text) throws IOException {
    FastPath.read(text, new EdnLines(reading, pairing));
    EdnParser parser = new EdnParser(text, reading);
    ClojureForms code = new ClojureForms(reading, pairing);
    long line = 1;
    try {
      int closer = -1;
      for (Object form = null; form != EdnParser.END; ) {
        int c = parser.peek();
        line = parser.line();
        text.startRecord(line);
        if (closer < 0 && c == '\'') {
          parser.take();
        } else if (closer < 0 && (c == '[' || c == '(')) {
          closer = parser.take() == '[' ? ']' : ')';
          if (c == '(' && "{[(#)".indexOf(parser.peek()) < 0) {
            code.accept(parser.rest(closer, 0), line);
            closer = -1;
          }
        } else {
          form = parser.next(closer, 0);
          if (form == EdnParser.CLOSE) {
            closer = -1;
          } else if (form instanceof List<?> items) {
            code.acceptOperations(items, line);
          } else if (form != EdnParser.END) {
            pairing.accept(JepsenFields.ofEdn(form, reading, line), line);
          }
        }
      }
      if (text.wasCut()) {
        reading.truncated(line);
      }
    } catch (EOFException e) {
      reading.truncated(line);
    }
  }
}
