package dev.seriate.history.internal.format.research;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.JsonInput;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.Recording;
import java.io.IOException;

/** Reads the JSON of current dbcop: an array of sessions, bare or under "data". */
public final class DbcopJsonReader {
  private final JsonInput json;
  private final JsonParser parser;
  private final Reading reading;
  private final DbcopSessions sessions;

  public DbcopJsonReader(TextInput text, Reading reading) throws IOException {
    this.reading = reading;
    json = new JsonInput(text, reading);
    parser = json.parser;
    sessions = new DbcopSessions(reading);
  }

  public void read() throws IOException {
    json.guard(
        () -> {
          if (parser.nextToken() == JsonToken.START_OBJECT) {
            for (String name = parser.nextFieldName();
                name != null;
                name = parser.nextFieldName()) {
              parser.nextToken();
              if (name.equals("data")) {
                readSessions();
              }
              parser.skipChildren();
            }
          } else {
            readSessions();
          }
          if (parser.nextToken() != null) {
            throw json.expected("the end of the file after the sessions");
          }
        });
    sessions.finish();
  }

  private void readSessions() throws IOException {
    json.require(JsonToken.START_ARRAY, "an array of sessions");
    for (; parser.nextToken() != JsonToken.END_ARRAY; sessions.endSession()) {
      json.require(JsonToken.START_ARRAY, "a session: an array of transactions");
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        readTransaction();
      }
    }
  }

  private void readTransaction() throws IOException {
    json.require(
        JsonToken.START_OBJECT, "a transaction: an object with \"events\" and \"committed\"");
    long line = json.startRecord();
    Boolean committed = null;
    boolean hasEvents = false;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (name.equals("events")) {
        json.require(JsonToken.START_ARRAY, "an array of events");
        hasEvents = true;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          if (parser.currentToken() == JsonToken.START_ARRAY) {
            readShortEvent();
          } else {
            readEvent();
          }
        }
      } else if (name.equals("committed")) {
        if (!token.isBoolean()) {
          throw json.expected("true or false");
        }
        committed = parser.getBooleanValue();
      }
      parser.skipChildren();
    }
    if (committed == null || !hasEvents) {
      throw reading.error(
          line, "expected the field \"" + (hasEvents ? "committed" : "events") + "\"");
    }
    sessions.endTransaction(line, committed);
  }

  private void readEvent() throws IOException {
    json.require(
        JsonToken.START_OBJECT,
        "an event such as {\"Read\": {\"variable\": 0, \"version\": 1}} or [\"r\", 0, 1]");
    byte kind =
        parser.nextToken() == JsonToken.FIELD_NAME ? PendingOps.kind(parser.currentName()) : -1;
    if (kind != Recording.READ && kind != Recording.WRITE) {
      throw json.expected("\"Read\" or \"Write\"");
    }
    parser.nextToken();
    json.require(JsonToken.START_OBJECT, "an object with \"variable\" and \"version\"");
    Value variable = null;
    Value version = null;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      if (name.equals("variable")) {
        variable = name("variable");
      } else if (name.equals("version")) {
        version = version(kind);
      }
      parser.skipChildren();
    }
    if (variable == null || version == null) {
      throw reading.error(
          json.line(),
          "expected the field \"" + (variable == null ? "variable" : "version") + "\"");
    }
    sessions.event(kind, variable, version);
    parser.nextToken();
    json.require(JsonToken.END_OBJECT, "} after one read or write");
  }

  private void readShortEvent() throws IOException {
    byte kind =
        parser.nextToken() == JsonToken.VALUE_STRING ? PendingOps.kind(parser.getText()) : -1;
    if (kind != Recording.READ && kind != Recording.WRITE) {
      throw json.expected("\"r\" or \"w\"");
    }
    parser.nextToken();
    Value variable = name("variable");
    parser.nextToken();
    sessions.event(kind, variable, version(kind));
    parser.nextToken();
    json.require(JsonToken.END_ARRAY, "] after the kind, variable and version of an event");
  }

  private Value version(byte kind) throws IOException {
    return kind == Recording.READ && parser.currentToken() == JsonToken.VALUE_NULL
        ? Value.NULL
        : name("version");
  }

  private Value name(String role) throws IOException {
    if (parser.currentToken() != JsonToken.VALUE_STRING) {
      json.require(JsonToken.VALUE_NUMBER_INT, "a string or an integer as the " + role);
    }
    return json.value();
  }
}
