package dev.seriate.history.internal.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.Value;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between JSON and plain maps, lists and scalars, for small documents. */
public final class JsonTrees {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonTrees() {}

  /** Parses the text of one well-formed JSON object. */
  public static Map<String, @Nullable Object> parseObject(String json) {
    try (JsonParser parser = FACTORY.createParser(json)) {
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        Map<String, @Nullable Object> object = readObject(parser);
        if (parser.nextToken() == null) {
          return object;
        }
      }
      throw new IOException("expected one JSON object");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the value that starts at the current token. The parser's limits bound the recursion. */
  public static @Nullable Object read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> readObject(parser);
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        yield items;
      }
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? parser.getDecimalValue()
              : (Object) parser.getLongValue();
      case VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getText();
    };
  }

  /** Reads the object that starts at the current token. */
  public static Map<String, @Nullable Object> readObject(JsonParser parser) throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      fields.put(name, read(parser));
    }
    return fields;
  }

  /** Returns a tree as one line of JSON, without control characters. */
  public static String write(@Nullable Object tree) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(out, tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Controls.escape(text.toString());
  }

  /** Writes a tree of maps, lists, scalars and {@link Value}s. */
  public static void write(JsonGenerator out, @Nullable Object tree) throws IOException {
    if (tree instanceof String text) {
      out.writeString(text);
    } else if (tree instanceof Map<?, ?> fields) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        out.writeFieldName(String.valueOf(field.getKey()));
        write(out, field.getValue());
      }
      out.writeEndObject();
    } else if (tree instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (tree instanceof int[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else if (tree instanceof Value.Items items) {
      write(out, items.elements());
    } else if (tree instanceof Value.Fields object) {
      write(out, object.fields());
    } else if (tree instanceof Value.Int number) {
      out.writeNumber(number.value());
    } else if (tree instanceof Value.Decimal number) {
      out.writeNumber(number.toString());
    } else if (tree instanceof Value.Bool flag) {
      out.writeBoolean(flag.value());
    } else if (tree instanceof Value.Text text) {
      out.writeString(text.value());
    } else {
      out.writeObject(tree instanceof Value.Null ? null : tree);
    }
  }
}
