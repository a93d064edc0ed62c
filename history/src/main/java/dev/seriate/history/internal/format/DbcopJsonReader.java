package dev.seriate.history.internal.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.io.IOException;

/** Reads the JSON of current dbcop: an array of sessions, bare or under "data". */
final class DbcopJsonReader {
  private final JsonInput json;
  private final JsonParser parser;
  private final Reading reading;
  private final RecordingBuilder builder;
  private final PendingOps ops = new PendingOps();
  private int session;

  DbcopJsonReader(TextInput text, Reading reading) throws IOException {
    this.reading = reading;
    json = new JsonInput(text, reading);
    parser = json.parser;
    builder = reading.builder();
  }

  void read() throws IOException {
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
  }

  private void readSessions() throws IOException {
    json.require(JsonToken.START_ARRAY, "an array of sessions");
    for (; parser.nextToken() != JsonToken.END_ARRAY; session++) {
      json.require(JsonToken.START_ARRAY, "a session: an array of transactions");
      for (int place = 0; parser.nextToken() != JsonToken.END_ARRAY; place++) {
        readTransaction(place);
      }
    }
  }

  private void readTransaction(int place) throws IOException {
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
          readEvent();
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
    builder.begin(new Value.Text(session + "." + place), reading.source(), line);
    builder.session(new Value.Int(session));
    builder.status(committed ? Status.COMMITTED : Status.ABORTED);
    ops.flush(builder);
  }

  private void readEvent() throws IOException {
    json.require(
        JsonToken.START_OBJECT, "an event such as {\"Read\": {\"variable\": 0, \"version\": 1}}");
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
      boolean initial = parser.nextToken() == JsonToken.VALUE_NULL && kind == Recording.READ;
      if (name.equals("variable")) {
        variable = json.name("a string or a 64-bit integer as the variable");
      } else if (name.equals("version")) {
        version =
            initial
                ? builder.defaultInitial()
                : json.name("a string or a 64-bit integer as the version");
      }
      parser.skipChildren();
    }
    if (variable == null || version == null) {
      throw reading.error(
          json.line(),
          "expected the field \"" + (variable == null ? "variable" : "version") + "\"");
    }
    int key = builder.key(variable);
    ops.add(kind, key, builder.version(key, version));
    parser.nextToken();
    json.require(JsonToken.END_OBJECT, "} after one read or write");
  }
}
