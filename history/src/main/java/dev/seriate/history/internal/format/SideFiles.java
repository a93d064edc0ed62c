package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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
      body.read(new TextInput(new ByteInput(in), reading), reading);
    } catch (IOException e) {
      throw Loader.unreadable(file.toString(), e);
    }
  }

  /** Returns the JSON objects of a file. */
  public static List<Map<String, @Nullable Object>> objects(Path file) {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    open(
        file,
        (text, reading) -> {
          JsonInput json = new JsonInput(text, reading);
          json.forEachRecord(() -> objects.add(JsonTrees.readObject(json.parser)));
        });
    return objects;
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
