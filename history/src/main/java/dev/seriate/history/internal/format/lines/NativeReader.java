package dev.seriate.history.internal.format.lines;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.JsonInput;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NativeFields;
import dev.seriate.history.internal.format.Outcomes;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.UnusedFields;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Time;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads native JSON Lines. */
final class NativeReader {

  private final JsonInput json;
  private final JsonParser parser;
  private final Reading reading;
  private final RecordingBuilder builder;
  private final PendingOps ops = new PendingOps();

  /** The line of a scan without rows in this record, or 0. */
  private long scanWithoutRows;

  private final UnusedFields unusedFields;

  /** The fields of one record, which may come in any order. */
  private static final class Fields {
    int present;
    @Nullable Value id;
    @Nullable Value session;
    @Nullable Status status;
    @Nullable Time start;
    @Nullable Time end;
    @Nullable Map<String, @Nullable Object> others;

    boolean has(String name) {
      return (present & 1 << NativeFields.STANDARD.indexOf(name)) != 0;
    }
  }

  NativeReader(TextInput text, Reading reading, UnusedFields unusedFields) throws IOException {
    this.reading = reading;
    json = new JsonInput(text, reading);
    parser = json.parser;
    builder = reading.builder();
    this.unusedFields = unusedFields;
  }

  void read() throws IOException {
    json.forEachRecord(this::readRecord);
  }

  private void readRecord() throws IOException {
    Fields fields = new Fields();
    scanWithoutRows = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      readField(name, fields);
    }
    long line = json.recordLine();
    if (fields.has("initial")
        || (fields.present == 0
            && fields.others != null
            && NativeFields.HEADER.containsAll(fields.others.keySet()))) {
      if (fields.has("id") || fields.has("ops") || builder.size() > 0) {
        throw misplacedHeader(fields, line);
      }
      NativeHeader.read(fields.others == null ? Map.of() : fields.others, reading, line);
      return;
    } else if (fields.id == null || !fields.has("ops")) {
      throw reading.error(
          line,
          "expected the field \""
              + (fields.id == null ? "id" : "ops")
              + "\""
              + (fields.others == null
                  ? ""
                  : ", found "
                      + fields.others.keySet().stream()
                          .limit(5)
                          .map(Literals::quote)
                          .collect(Collectors.joining(", "))));
    }
    Status status =
        fields.others == null
            ? Objects.requireNonNullElse(fields.status, Status.COMMITTED)
            : Outcomes.of(
                fields.status,
                fields.others,
                reading,
                line,
                name -> unusedFields.notAnOutcome(name, line));
    if (scanWithoutRows > 0 && status == Status.COMMITTED) {
      throw reading.error(
          scanWithoutRows, "expected the rows of a committed scan, such as [[12, 250]] or []");
    }
    builder.begin(fields.id, reading.source(), line);
    builder.status(status);
    if (fields.session != null) {
      builder.session(fields.session);
    }
    if (fields.start != null) {
      builder.start(fields.start);
    }
    if (fields.end != null) {
      builder.end(fields.end);
    }
    if (fields.others != null) {
      for (String name : NativeFields.HEADER) {
        if (fields.others.containsKey(name)) {
          unusedFields.unused(name, line);
        }
      }
      builder.fields(JsonTrees.write(fields.others));
    }
    ops.flush(builder);
  }

  private InvalidHistoryException misplacedHeader(Fields fields, long line) {
    String name =
        fields.has("initial") || fields.others == null
            ? "initial"
            : fields.others.keySet().iterator().next();
    return reading.error(
        line, "expected \"" + name + "\" in a record of its own, before any transaction");
  }

  private void readField(String name, Fields fields) throws IOException {
    int index = NativeFields.STANDARD.indexOf(name);
    if (index < 0
        ? fields.others != null && fields.others.containsKey(name)
        : (fields.present & 1 << index) != 0) {
      throw reading.error(
          json.line(), "expected each field once, found " + Literals.quote(name) + " twice");
    }
    fields.present |= index < 0 ? 0 : 1 << index;
    boolean absent = parser.currentToken() == JsonToken.VALUE_NULL;
    switch (name) {
      case "id" -> fields.id = json.name("a string or a 64-bit integer as the id");
      case "session" ->
          fields.session = absent ? null : json.name("a string or a 64-bit integer as the session");
      case "status" -> fields.status = absent ? null : status();
      case "start" -> fields.start = absent ? null : json.time(name);
      case "end" -> fields.end = absent ? null : json.time(name);
      case "ops" -> readOps();
      case "initial" -> readInitial();
      case "atOnce" -> readAtOnce();
      default -> {
        if (!NativeFields.PROTOCOL.contains(name)
            && !NativeFields.HEADER.contains(name)
            && !Outcomes.mayGiveOutcome(name)) {
          unusedFields.unused(name, json.line());
        }
        fields.others = fields.others == null ? new LinkedHashMap<>() : fields.others;
        fields.others.put(name, JsonTrees.read(parser));
      }
    }
  }

  private Status status() throws IOException {
    Status status = PendingOps.status(parser.getText());
    if (status == null) {
      throw json.expected("\"committed\", \"aborted\" or \"unknown\" as the status");
    }
    return status;
  }

  private void readOps() throws IOException {
    json.require(JsonToken.START_ARRAY, "an array of operations");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      json.require(JsonToken.START_ARRAY, "an operation such as [\"r\", \"x\", 1]");
      String word = parser.nextToken() == JsonToken.VALUE_STRING ? parser.getText() : "";
      byte kind = PendingOps.anyKind(word);
      if (kind < 0 || kind >= PendingOps.SCAN) {
        readCompound(kind);
        continue;
      }
      parser.nextToken();
      int key = key();
      if (parser.nextToken() == JsonToken.START_ARRAY && kind == Recording.READ) {
        int list = ListValues.EMPTY;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          list = builder.list(list, version(key));
        }
        ops.add(Recording.READ_LIST, key, list);
      } else if (json.isLong()) {
        ops.addInteger(kind, key, parser.getLongValue());
      } else {
        ops.add(kind, key, version(key));
      }
      parser.nextToken();
      readEnd("the kind, key and value of an operation");
    }
  }

  private void readCompound(byte kind) throws IOException {
    if (kind == PendingOps.SCAN) {
      readScan();
    } else if (kind == PendingOps.DELETE) {
      parser.nextToken();
      ops.addDelete(key());
      parser.nextToken();
      readEnd("the key of a delete");
    } else if (kind == PendingOps.SWAP) {
      parser.nextToken();
      int key = key();
      parser.nextToken();
      int expected = version(key);
      parser.nextToken();
      ops.addSwap(key, expected, version(key));
      parser.nextToken();
      readEnd("the key, the old value and the new value of a cas");
    } else {
      throw json.expected("\"r\", \"w\", \"append\", \"cas\", \"scan\" or \"delete\"");
    }
  }

  private void readScan() throws IOException {
    parser.nextToken();
    json.require(JsonToken.START_OBJECT, "a condition such as {\"keys\": [10, 19]}");
    ops.addScan(reading.filter(json.line(), json.value()));
    JsonToken rows = parser.nextToken();
    boolean leftOut = rows == JsonToken.END_ARRAY || rows == JsonToken.START_OBJECT;
    if (leftOut || rows == JsonToken.VALUE_NULL) {
      scanWithoutRows = json.line();
    } else {
      readRows();
    }
    if (!leftOut) {
      parser.nextToken();
    }
    readEnd("the condition and rows of a scan");
  }

  /** Reads the end of an operation, which may be an object of notes. */
  private void readEnd(String parts) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      ops.addNotes(JsonTrees.write(JsonTrees.readObject(parser)));
      parser.nextToken();
      json.require(JsonToken.END_ARRAY, "] after the notes of an operation");
    } else if (parser.currentToken() != JsonToken.END_ARRAY) {
      throw json.expected("] after " + parts + ", or an object of notes");
    }
  }

  private void readRows() throws IOException {
    json.require(JsonToken.START_ARRAY, "the rows of a scan, such as [[12, 250]] or []");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      json.require(JsonToken.START_ARRAY, "a row such as [12, 250]");
      parser.nextToken();
      int key = key();
      parser.nextToken();
      ops.addRow(key, version(key));
      parser.nextToken();
      json.require(JsonToken.END_ARRAY, "] after the key and value of a row");
    }
  }

  private void readAtOnce() throws IOException {
    json.require(JsonToken.START_ARRAY, "the places of some scans, such as [1]");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      ops.markAtOnce((int) Math.min(Integer.MAX_VALUE, json.integer("the place of a scan")));
    }
  }

  private int key() throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NULL
        || parser.currentToken() == JsonToken.END_ARRAY) {
      throw json.expected("a key");
    }
    return json.isLong() ? builder.key(parser.getLongValue()) : builder.key(json.value());
  }

  private int version(int key) throws IOException {
    return builder.version(key, json.value());
  }

  private void readInitial() throws IOException {
    json.require(JsonToken.START_ARRAY, "an array of [key, value] pairs");

    while (parser.nextToken() != JsonToken.END_ARRAY) {
      json.require(JsonToken.START_ARRAY, "a pair such as [\"x\", 0]");
      parser.nextToken();
      int key = key();
      parser.nextToken();
      Value value = json.value();
      reading.initial(json.line(), key, value);
      parser.nextToken();
      json.require(JsonToken.END_ARRAY, "] after a key and its initial value");
    }
  }
}
