package dev.seriate.history.internal.format.notation;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.LineScanner;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Operations;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Time;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the paper's notation, in which a read may name its source in place of a value. */
public final class NotationReader {
  private final Reading reading;
  private final RecordingBuilder builder;
  private final List<Line> lines = new ArrayList<>();

  /** By writer and key, the last value written; by key and value, the number of such writers. */
  private final Map<List<Object>, Value> written = new HashMap<>();

  private final Map<List<Value>, Integer> writers = new HashMap<>();
  private final Map<Value, Value> initials = new HashMap<>();

  /** An operation; if it names a source, its value is yet to be looked up. Null stands for t0. */
  private record Step(Operation operation, @Nullable Value source) {}

  private static final class Line {
    final List<Step> steps = new ArrayList<>();
    final BitSet atOnce = new BitSet();
    final Map<Integer, String> notes = new HashMap<>();
    @Nullable Value label;
    long number;
    Value id = Value.NULL;
    @Nullable Value session;
    Status status = Status.COMMITTED;
    @Nullable Time start;
    @Nullable Time end;
  }

  public NotationReader(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  public void read(TextInput text) throws IOException {
    LineScanner.forEachLine(text, reading, this::readLine);
    written.forEach(
        (who, value) -> writers.merge(List.of((Value) who.get(1), value), 1, Integer::sum));
    for (Line line : lines) {
      builder.begin(line.id, reading.source(), line.number);
      builder.status(line.status);
      Optional.ofNullable(line.session).ifPresent(builder::session);
      Optional.ofNullable(line.start).ifPresent(builder::start);
      Optional.ofNullable(line.end).ifPresent(builder::end);
      if (line.label != null) {
        builder.fields(JsonTrees.write(Map.of("label", line.label)));
      }
      line.notes.forEach(builder::notes);
      for (int place = 0; place < line.steps.size(); place++) {
        Operation operation = resolve(line.steps.get(place), line.number);
        if (operation.kind() == Operation.Kind.SCAN) {
          Operations.add(builder, operation, line.atOnce.get(place));
        } else if (line.atOnce.get(place)) {
          throw reading.expected(line.number, "a scan after &", NotationWriter.spell(operation));
        } else {
          builder.operation(operation);
        }
      }
    }
  }

  private void readLine(LineScanner scanner) {
    Line line = new Line();
    line.number = scanner.number();
    line.id = id(scanner);
    if (scanner.accept('[')) {
      readAttributes(scanner, line);
    }
    scanner.require(':', "a colon after the transaction's id");
    while (!scanner.atEnd()) {
      if (line.id instanceof Value.Null && scanner.acceptWord("where")) {
        ScanNotation.declare(scanner, reading);
      } else {
        line.atOnce.set(line.steps.size(), scanner.accept('&'));
        line.steps.add(readStep(scanner, line.id));
        if (scanner.accept('{')) {
          line.notes.put(line.steps.size() - 1, readNotes(scanner));
        }
      }
      if (!scanner.accept(',')) {
        scanner.accept(';');
      }
    }
    if (line.id instanceof Value.Null) {
      line.steps.forEach(step -> declare(step.operation, line.number));
      return;
    }
    lines.add(line);
    for (Step step : line.steps) {
      if (step.operation.kind() == Operation.Kind.WRITE
          || step.operation.kind() == Operation.Kind.DELETE) {
        written.put(List.of(line.id.toString(), step.operation.key()), step.operation.value());
      } else if (step.operation.kind() == Operation.Kind.CAS) {
        written.put(
            List.of(line.id.toString(), step.operation.key()),
            ((Value.Items) step.operation.value()).elements().get(1));
      }
    }
  }

  private static String readNotes(LineScanner scanner) {
    Map<String, Value> notes = new LinkedHashMap<>();
    while (!scanner.accept('}')) {
      String name = scanner.name("a note such as at=\"Cart.java:40\", or }").toString();
      scanner.require('=', "= and the note");
      notes.put(name, value(scanner));
      scanner.accept(',');
    }
    return JsonTrees.write(notes);
  }

  /** Returns an id, or null for a bare t0. */
  private static Value id(LineScanner scanner) {
    boolean quoted = scanner.sees('"');
    Value id = scanner.name("a transaction's id");
    return !quoted && id.toString().equalsIgnoreCase("t0") ? Value.NULL : id;
  }

  private void declare(Operation write, long number) {
    if (write.kind() != Operation.Kind.WRITE
        || builder.contradictsInitial(builder.key(write.key()), write.value())) {
      throw reading.error(
          number, "expected t0, the initial transaction, only to write, and each key once");
    }
    builder.initial(builder.key(write.key()), write.value());
    initials.put(write.key(), write.value());
  }

  private void readAttributes(LineScanner scanner, Line line) {
    while (!scanner.accept(']')) {
      String name =
          scanner.word("label, session, status, start, end or ]").toLowerCase(Locale.ROOT);
      scanner.require('=', "= after " + name);
      switch (name) {
        case "label" -> line.label = scanner.name("a label");
        case "session" -> line.session = scanner.name("a session");
        case "start" -> line.start = scanner.time(name);
        case "end" -> line.end = scanner.time(name);
        case "status" -> {
          String word = scanner.word("a status");
          Status status = PendingOps.status(word);
          if (status == null) {
            throw reading.expected(line.number, "committed, aborted or unknown", word);
          }
          line.status = status;
        }
        default ->
            throw reading.expected(line.number, "label, session, status, start or end", name);
      }
      scanner.accept(',');
    }
  }

  private Step readStep(LineScanner scanner, Value id) {
    String word = scanner.word("an operation such as w(x) or r(x from t1)");
    // The paper repeats the transaction's number, as in w1(x).
    byte kind = PendingOps.anyKind(word.replaceFirst("_?[0-9]{1,19}$", ""));
    if (kind < 0) {
      throw reading.expected(scanner.number(), "r, w, append, cas, scan or delete", word);
    }
    scanner.require('(', "( after " + word);
    if (kind == PendingOps.SCAN || kind == PendingOps.DELETE) {
      Operation operation =
          kind == PendingOps.SCAN
              ? ScanNotation.read(scanner, reading)
              : new Operation(Operation.Kind.DELETE, scanner.name("a key"), Value.NULL);
      scanner.require(')', ")");
      return new Step(operation, null);
    }
    Value key = scanner.name("a key");
    if (kind == PendingOps.SWAP) {
      return new Step(readSwap(scanner, key), null);
    }
    Value value = id;
    Value source = null;
    if (scanner.accept('=')) {
      value = value(scanner);
    } else if (kind == Recording.READ) {
      String from = scanner.word("\"from\" and a source, or = and a value,");
      if (!from.equalsIgnoreCase("from")) {
        throw reading.expected(scanner.number(), "\"from\" or = after the key", from);
      }
      source = id(scanner);
    }
    scanner.require(')', ")");
    Operation.Kind what =
        kind == Recording.READ
            ? Operation.Kind.READ
            : kind == Recording.WRITE ? Operation.Kind.WRITE : Operation.Kind.APPEND;
    return new Step(new Operation(what, key, value), source);
  }

  private Operation readSwap(LineScanner scanner, Value key) {
    scanner.require('=', "= and the old value, as in cas(x=5 to 7)");
    Value expected = value(scanner);
    String to = scanner.word("\"to\" and the new value");
    if (!to.equalsIgnoreCase("to")) {
      throw reading.expected(scanner.number(), "\"to\" and the new value", to);
    }
    Value value = value(scanner);
    scanner.require(')', ")");
    return new Operation(Operation.Kind.CAS, key, new Value.Items(List.of(expected, value)));
  }

  static Value value(LineScanner scanner) {
    if (!scanner.accept('[')) {
      return scanner.scalar("a value");
    }
    List<Value> elements = new ArrayList<>();
    while (!scanner.accept(']')) {
      elements.add(scanner.scalar("an element or ]"));
      scanner.accept(',');
    }
    return new Value.Items(elements);
  }

  private Operation resolve(Step step, long number) {
    if (step.source == null) {
      return step.operation;
    }
    Value key = step.operation.key();
    Value initial = initials.getOrDefault(key, builder.defaultInitial());
    Value value =
        step.source instanceof Value.Null
            ? initial
            : written.get(List.of(step.source.toString(), key));
    if (value == null) {
      throw reading.error(
          number,
          "expected a source that writes " + key + ", but no transaction " + step.source + " does");
    } else if (writers.getOrDefault(List.of(key, value), 0) + (value.equals(initial) ? 1 : 0) > 1) {
      // Taking any writer of the value would pass histories that the named source rules out.
      throw reading.error(
          number,
          "expected the source of "
              + key
              + " to have a value of its own, but "
              + value
              + " is written more than once; give the read as a value, or make the values differ");
    }
    return new Operation(Operation.Kind.READ, key, value);
  }
}
