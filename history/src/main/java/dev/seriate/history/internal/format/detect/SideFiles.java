package dev.seriate.history.internal.format.detect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.ByteInput;
import dev.seriate.history.internal.format.JsonInput;
import dev.seriate.history.internal.format.LineScanner;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the files that go with a history, orders and saved results, as forgivingly as histories.
 */
public final class SideFiles {
  private SideFiles() {}

  private interface Body {
    void read(TextInput text, Reading reading) throws IOException;
  }

  private static void open(Path file, Body body) {
    Reading reading =
        new Reading(new RecordingBuilder(), new Source(file.toString(), false), false, false);
    try (InputStream in = Files.newInputStream(file)) {
      TextInput text = new TextInput(new ByteInput(in), reading);
      body.read(text, reading);
      if (text.wasCut()) {
        reading.truncated(text.lastLine());
      }
    } catch (IOException e) {
      throw Loader.unreadable(file.toString(), e);
    }
  }

  /**
   * A saved result.
   *
   * @param texts its fields that are strings, by which one of a batch is picked
   */
  public record Saved(String json, Map<String, String> texts) {}

  /** Returns the JSON objects of a file, without making an object for each id in them. */
  public static List<Saved> results(Path file) {
    List<Saved> results = new ArrayList<>();
    open(
        file,
        (text, reading) -> {
          JsonInput json = new JsonInput(text, reading);
          json.forEachRecord(() -> results.add(copy(json.parser)));
        });
    return results;
  }

  private static Saved copy(JsonParser parser) throws IOException {
    StringWriter json = new StringWriter();
    Map<String, String> texts = new HashMap<>();
    try (JsonGenerator out = new JsonFactory().createGenerator(json)) {
      out.writeStartObject();
      for (int depth = 1; depth > 0; ) {
        JsonToken token = parser.nextToken();
        if (depth == 1 && token == JsonToken.VALUE_STRING) {
          texts.put(parser.currentName(), parser.getText());
        }
        out.copyCurrentEventExact(parser);
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      }
    }
    return new Saved(json.toString(), texts);
  }

  /** Returns the transactions on each line of an order file: one id, or a chain {@code a < b}. */
  public static List<int[]> chains(Path file, Recording history) {
    List<int[]> chains = new ArrayList<>();
    open(
        file,
        (text, reading) -> {
          long number = 1;
          for (String line = text.nextLine(number); line != null; line = text.nextLine(++number)) {
            int whole = find(line, history);
            if (whole >= 0 && !line.isBlank()) {
              chains.add(new int[] {whole});
            } else if (!line.isBlank() && !line.strip().startsWith("#")) {
              chains.add(chain(line, number, history, reading));
            }
          }
        });
    chains.removeIf(chain -> chain.length == 0);
    if (chains.isEmpty()) {
      throw new InvalidHistoryException(
          file + ": expected ids, one a line, or lines such as \"a < b\", found none");
    }
    return chains;
  }

  private static int find(String id, Recording history) {
    return history.find(id) >= 0 ? history.find(id) : history.find(id.strip());
  }

  private static int[] chain(String line, long number, Recording history, Reading reading) {
    IntArrayList chain = new IntArrayList();
    LineScanner scanner = new LineScanner(line, number, reading);
    boolean first = true;
    do {
      String id = scanner.sees('"') ? scanner.scalar("an id").toString() : scanner.upTo('<');
      if (history.find(id) >= 0) {
        chain.add(history.find(id));
      } else if (!first || !id.equals("t0")) {
        // Every order starts with t0, so it may be named there.
        throw reading.expected(
            number, "the id of a transaction of the history", Literals.quote(id));
      }
      first = false;
    } while (scanner.accept('<'));
    if (!scanner.atEnd()) {
      throw scanner.expected("< or the end of the line");
    }
    return chain.toIntArray();
  }
}
