package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Time;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A JSON parser that reports malformed and cut-off input with its file and line. */
public final class JsonInput {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxStringLength(Limits.TOKEN_CHARS)
                  .build())
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  public final JsonParser parser;
  private final TextInput text;
  private final Reading reading;
  private long recordLine;

  /** Consumes part of the input. */
  public interface Step {
    void run() throws IOException;
  }

  public JsonInput(TextInput text, Reading reading) throws IOException {
    this.text = text;
    this.reading = reading;
    parser = FACTORY.createParser(text);
  }

  /** Runs a step at the start of each object, whether they stand in a row or in arrays. */
  public void forEachRecord(Step record) throws IOException {
    guard(
        () -> {
          boolean inArray = false;
          for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
              startRecord();
              record.run();
              recordLine = 0;
            } else if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
              inArray = !inArray;
            } else {
              throw expected("an object");
            }
          }
        });
  }

  /** Runs the step that consumes the whole input. */
  public void guard(Step all) throws IOException {
    try {
      all.run();
      if (text.wasCut()) {
        reading.truncated(text.lastLine());
      }
    } catch (StreamConstraintsException e) {
      throw reading.error(
          line(),
          "past a limit of "
              + Limits.NESTING
              + " levels of nesting, "
              + Limits.TOKEN_CHARS
              + " characters in a string, 50000 in a field name or 1000 in a number");
    } catch (JsonProcessingException e) {
      if (!text.ended()) {
        String fault =
            e.getOriginalMessage()
                .lines()
                .findFirst()
                .orElse("")
                .replaceAll("\\s*(\\((for|start marker)|: enable|\\(not recognized).*", "");
        throw reading.error(
            lineOf(parser.currentLocation()),
            "expected well-formed JSON"
                + (recordLine > 0 && recordLine < line()
                    ? " in the record that starts on line " + recordLine
                    : "")
                + ": "
                + fault);
      }
      reading.truncated(recordLine > 0 ? recordLine : text.lastLine());
    }
  }

  /** Notes that a record starts at the current token, and returns its line. */
  public long startRecord() {
    JsonLocation start = parser.currentTokenLocation();
    recordLine = lineOf(start);
    text.startRecord(recordLine, start.getCharOffset());
    return recordLine;
  }

  public long recordLine() {
    return recordLine;
  }

  public long line() {
    return lineOf(parser.currentTokenLocation());
  }

  private long lineOf(JsonLocation location) {
    return text.firstLine() - 1 + location.getLineNr();
  }

  public void require(JsonToken token, String what) throws IOException {
    if (parser.currentToken() != token) {
      throw expected(what);
    }
  }

  public InvalidHistoryException expected(String what) throws IOException {
    JsonToken token = parser.currentToken();
    return reading.expected(
        line(),
        what,
        token == null
            ? "the end"
            : token == JsonToken.VALUE_STRING
                ? Literals.quote(parser.getText())
                : parser.getText());
  }

  public boolean isLong() throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NUMBER_INT
        && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER;
  }

  public long integer(String what) throws IOException {
    if (!isLong()) {
      throw expected(what);
    }
    return parser.getLongValue();
  }

  /** Returns the current number, exactly. */
  BigDecimal decimal(String what) throws IOException {
    if (!parser.currentToken().isNumeric()) {
      throw expected(what);
    }
    BigDecimal number = Literals.number(parser.getText());
    if (number == null) {
      throw expected("a number with an exponent of at most 8 digits");
    }
    return number;
  }

  String string() throws IOException {
    return unicode(parser.getText());
  }

  /** Works out the line only for an error, since that allocates. */
  private String unicode(String text) {
    return Reading.isUnicode(text) ? text : reading.requireUnicode(line(), text);
  }

  /** Returns the current string or integer. */
  public Value name(String role) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_STRING
        ? new Value.Text(string())
        : new Value.Int(integer(role));
  }

  /** Reads the value that starts at the current token. The parser's limits bound the recursion. */
  public Value value() throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Value> elements = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        elements.add(value());
      }
      return new Value.Items(elements);
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Value> fields = new HashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        if (fields.put(unicode(name), value()) != null) {
          throw reading.error(
              line(), "expected each field once, found " + Literals.quote(name) + " twice");
        }
      }
      return new Value.Fields(fields);
    }
    return switch (parser.currentToken()) {
      case VALUE_NULL -> Value.NULL;
      case VALUE_STRING -> new Value.Text(string());
      case VALUE_TRUE, VALUE_FALSE -> new Value.Bool(parser.getBooleanValue());
      default -> isLong() ? new Value.Int(parser.getLongValue()) : Value.of(decimal("a value"));
    };
  }

  public Time time(String role) throws IOException {
    Time time = isLong() ? Time.of(parser.getLongValue()) : Literals.time(parser.getText());
    if (time == null) {
      throw expected(Time.EXPECTED + " as the " + role);
    }
    return time;
  }
}
