package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The first record of a JSON text, bare or in an array, by which its format is told.
 *
 * @param isArray whether it is an array, and so has no fields
 * @param arrays the names of the fields that hold arrays
 * @param type the text of its field "type", or "ok" if it has none
 * @param isWhole false if it is malformed or goes on past the text; its reader will say where
 */
public record FirstRecord(
    boolean isArray, Set<String> names, Set<String> arrays, String type, boolean isWhole) {
  public static FirstRecord of(String text) {
    Set<String> names = new LinkedHashSet<>();
    Set<String> arrays = new HashSet<>();
    String type = "ok";
    try (JsonParser parser = JsonInput.FACTORY.createParser(text)) {
      boolean inArray = parser.nextToken() == JsonToken.START_ARRAY;
      if (inArray && parser.nextToken() == JsonToken.START_ARRAY) {
        return new FirstRecord(true, names, arrays, type, true);
      }
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        names.add(name);
        if (parser.nextToken() == JsonToken.START_ARRAY) {
          arrays.add(name);
        }
        type = name.equals("type") ? parser.getText() : type;
        parser.skipChildren();
      }
      return new FirstRecord(false, names, arrays, type, true);
    } catch (IOException e) {
      return new FirstRecord(false, names, arrays, type, false);
    }
  }
}
