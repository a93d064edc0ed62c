package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.Format;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.model.Remedy;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes, and from its name only where they leave doubt. */
final class Sniffer {
  private Sniffer() {}

  static Format format(byte[] head, String name) {
    JepsenShapes.refuseBinary(head, name);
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
    } else if (isCobra(head) && (zeros > 0 || lower.endsWith(".log")) && !wide) {
      return Format.COBRA;
    } else if (zeros > 0 && !wide) {
      if (lower.endsWith(".bincode") || lower.endsWith(".bincode.gz")) {
        return Format.DBCOP;
      }
      throw unknown(name, "binary data");
    }
    return textFormat(
        new String(head, TextInput.charset(head)).replace('\uFEFF', ' ').strip(), name);
  }

  /** A start record, with or without its timestamp, is followed by another tag. */
  private static boolean isCobra(byte[] head) {
    return head.length > 0
        && head[0] == 'S'
        && (head.length < 18 || CobraReader.isTag(head[9]) || CobraReader.isTag(head[17]));
  }

  private static Format textFormat(String text, String name) {
    Format jepsen = JepsenShapes.format(text);
    if (jepsen != null) {
      return jepsen;
    } else if (text.isEmpty()) {
      return Format.JSONL;
    } else if (starts(text, "[\\[(\\s,]*+(;|#_|#[\\w./-]++\\s*+[{\\[]|#?\\{[\\s,]*+[:;]|#:)")) {
      return Format.JEPSEN_EDN;
    } else if (text.startsWith("{") || text.startsWith("[")) {
      return jsonFormat(text);
    }
    String first =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .findFirst()
            .orElse(":");
    if (starts(first, "(?i)(r|w|read|write)\\s*\\([^,()]*,")) {
      return Format.PLUME;

    } else if (first.contains(":")) {
      return Format.TEXT;
    }
    throw unknown(name, Literals.quote(first.substring(0, Math.min(40, first.length()))));
  }

  private static boolean starts(String text, String regex) {
    return Pattern.compile(regex).matcher(text).lookingAt();
  }

  /** Goes by the fields of the first object. */
  private static Format jsonFormat(String text) {
    Set<String> fields = new HashSet<>();
    boolean nested = false;
    try (JsonParser parser = JsonInput.FACTORY.createParser(text)) {
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        nested = parser.nextToken() == JsonToken.START_ARRAY;
      }
      for (String field = nested ? null : parser.nextFieldName();
          field != null;
          field = parser.nextFieldName()) {
        fields.add(field);
        parser.nextToken();
        parser.skipChildren();
      }
    } catch (IOException e) {
      // The first record is longer than the head, or malformed; its reader will say where.
      nested = false;
    }
    if (fields.contains("ops") || fields.contains("initial")) {
      return Format.JSONL;
    } else if (JepsenShapes.isJson(fields)) {
      return Format.JEPSEN_JSON;
    }
    return nested || fields.contains("data") || fields.contains("params")
        ? Format.DBCOP_JSON
        : Format.JSONL;
  }

  private static InvalidHistoryException unknown(String name, String found) {
    return new InvalidHistoryException(
        name
            + ":1: expected a history in JSON Lines, the paper's notation, or a format of Jepsen, Cobra, dbcop or Plume, found "
            + found
            + "; "
            + Remedy.NAME_FORMAT.text());
  }
}
