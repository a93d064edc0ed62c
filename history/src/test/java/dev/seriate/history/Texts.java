package dev.seriate.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.seriate.history.internal.format.notation.NotationWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Reads and spells histories in which ~ stands for a line end and ' for a double quote. */
final class Texts {
  private Texts() {}

  static History read(HistoryReader reader, String text) {
    return reader.read(
        new ByteArrayInputStream(text.replace('\'', '"').replace('~', '\n').getBytes(UTF_8)), "in");
  }

  static History read(String text) {
    return read(new HistoryReader(), text);
  }

  static String spell(History history) {
    StringWriter out = new StringWriter();
    try {
      NotationWriter.write(history, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString().strip().replace('\n', '~').replace('"', '\'');
  }
}
