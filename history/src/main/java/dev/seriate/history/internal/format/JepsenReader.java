package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a Jepsen history: pairs invocations with completions, and skips what is no transaction. */
final class JepsenReader {
  private final Reading reading;
  private final JepsenTransactions transactions;
  private final Map<Object, JepsenOp> open = new LinkedHashMap<>();

  /** Open invocations with no process, by shape; and since when there has always been one. */
  private final Map<List<Object>, Deque<JepsenOp>> anonymous = new LinkedHashMap<>();

  private @Nullable JepsenOp anonymousSince;
  private long place;
  private long nemesis;
  private long foreign;
  private @Nullable JepsenOp skippedInit;
  private boolean overlapsInFile;
  private boolean overlapsInTime;
  private long latestEndTime = Long.MIN_VALUE;

  JepsenReader(Reading reading) {
    this.reading = reading;
    transactions = new JepsenTransactions(reading);
    reading.builder().timesArePlaces();
  }

  void readJson(TextInput text) throws IOException {
    JsonInput json = new JsonInput(text, reading);
    json.forEachRecord(() -> accept(JsonTrees.readObject(json.parser), json.recordLine()));
    finish();
  }

  void readEdn(TextInput text) throws IOException {
    EdnParser parser = new EdnParser(text, reading);
    long line = 1;
    try {
      int closer = -1;
      for (Object form = null; form != EdnParser.END; ) {
        int c = parser.peek();
        line = parser.line();
        text.startRecord(line);
        if (closer < 0 && (c == '[' || c == '(')) {
          closer = parser.take() == '[' ? ']' : ')';
          continue;
        }
        form = parser.next(closer, 0);
        if (form == EdnParser.CLOSE) {
          closer = -1;
        } else if (form != EdnParser.END) {
          acceptEdn(form, line);
        }
      }
      if (text.wasCut()) {
        reading.truncated(line);
      }
    } catch (EOFException e) {
      reading.truncated(line);
    }
    finish();
  }

  private void acceptEdn(@Nullable Object form, long line) {
    // A tagged vector, as jepsen.history prints a whole history.
    for (Object op : form instanceof List<?> ops ? ops : Collections.singletonList(form)) {
      if (!(op instanceof EdnParser.Entries map) || map.items().size() % 2 != 0) {
        throw reading.expected(line, "an operation: a map with a value for each key", op);
      }
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < map.items().size(); i += 2) {
        String name = JepsenFields.name(map.items().get(i));
        if (fields.containsKey(name) && !name.isEmpty()) {
          throw reading.error(line, "expected each key once, found :" + name + " twice");
        }
        fields.put(name, map.items().get(i + 1));
      }
      accept(fields, line);
    }
  }

  private void accept(Map<String, @Nullable Object> fields, long line) {
    JepsenOp op = new JepsenOp(fields, line, place++);
    Object process = fields.get("process");
    if (JepsenOp.word(process).equals("nemesis")) {
      nemesis++;
      return;
    }
    switch (JepsenOp.word(fields.get("type"))) {
      case "invoke" -> invoke(op, process);
      case "ok" -> complete(op, process, Status.COMMITTED);
      case "fail" -> complete(op, process, Status.ABORTED);
      case "info" -> complete(op, process, Status.UNKNOWN);
      default ->
          throw reading.expected(
              line,
              "the type invoke, ok, fail or info",
              fields.containsKey("type") ? fields.get("type") : "no type");
    }
  }

  private void invoke(JepsenOp op, @Nullable Object process) {
    overlapsInFile |= !open.isEmpty();
    overlapsInTime |=
        op.fields().get("time") instanceof Long time && time >= 0 && time < latestEndTime;
    if (process == null) {
      anonymousSince = anonymous.isEmpty() ? op : anonymousSince;
      anonymous.computeIfAbsent(op.shape(), shape -> new ArrayDeque<>()).add(op);
      return;
    }
    JepsenOp busy = open.put(process, op);
    if (busy != null && busy.microOps() != null) {
      throw reading.error(
          op.line(),
          "expected process "
              + process
              + " to complete its invocation on line "
              + busy.line()
              + " before it invokes again");
    }
    foreign += busy == null ? 0 : 1;
  }

  private void complete(JepsenOp op, @Nullable Object process, Status status) {
    JepsenOp invocation = process == null ? takeAnonymous(op) : open.remove(process);
    if (op.fields().get("time") instanceof Long time && status == Status.COMMITTED) {
      latestEndTime = Math.max(latestEndTime, time);
    }
    boolean invokedTransaction = invocation != null && invocation.microOps() != null;
    if (op.microOps() == null && !invokedTransaction) {
      foreign += invocation == null ? 1 : 2;
      skippedInit = op.isInit() && op.value() != null ? op : skippedInit;
      return;
    } else if (op.microOps() == null && status == Status.COMMITTED && !op.isInit()) {
      throw reading.expected(
          op.line(), "the transaction's operations as the value of its completion", op.value());
    }
    // An operation that did not succeed may return only part of what it tried.
    JepsenOp content =
        (status != Status.COMMITTED || op.microOps() == null)
                && invocation != null
                && invokedTransaction
            ? invocation
            : op;
    // Any other :init may have been missed by some reader, so it is a transaction like the rest.
    if (content.isInit() && status == Status.COMMITTED && !anyBegun()) {
      transactions.declare(content);
      return;
    }
    transactions.add(op, content, status);
    JepsenFields.keep(invocation, op, reading.builder());
    if (invocation != null) {

      start(invocation);
    }
    reading.builder().end(op.place());
  }

  private void start(JepsenOp invocation) {
    // With no process the pairing is a guess, so take the earliest start that it allows.
    JepsenOp first =
        invocation.fields().get("process") == null && anonymousSince != null
            ? anonymousSince
            : invocation;
    reading
        .builder()
        .invoked(first.place(), first.fields().get("time") instanceof Long time ? time : -1);
  }

  private boolean anyBegun() {
    return reading.builder().size() > 0
        || unfinished().stream().anyMatch(op -> op.microOps() != null && !op.isInit());
  }

  private List<JepsenOp> unfinished() {
    List<JepsenOp> unfinished = new ArrayList<>(open.values());
    anonymous.values().forEach(unfinished::addAll);
    return unfinished;
  }

  private @Nullable JepsenOp takeAnonymous(JepsenOp completion) {
    List<Object> shape = completion.shape();
    if (!anonymous.containsKey(shape)
        && shape.isEmpty()
        && anonymous.size() == 1
        && !JepsenOp.word(completion.fields().get("type")).equals("info")) {
      shape = anonymous.keySet().iterator().next();
    }
    Deque<JepsenOp> waiting = anonymous.get(shape);
    if (waiting != null && waiting.size() == 1) {
      anonymous.remove(shape);
    }
    return waiting == null ? null : waiting.poll();
  }

  private void finish() {
    if (skippedInit != null && transactions.anyScan()) {
      throw reading.error(
          skippedInit.line(),
          "expected a map of keys to integers, keywords or strings as the value of :init");
    }
    for (JepsenOp invocation : unfinished()) {
      if (invocation.microOps() == null) {
        foreign++;
      } else {
        transactions.add(invocation, invocation, Status.UNKNOWN);
        JepsenFields.keep(null, invocation, reading.builder());
        start(invocation);
      }
    }
    String name = reading.source().name();
    if (!transactions.anyOperation()) {
      throw new InvalidHistoryException(
          name
              + ": expected transactions of :r, :w or :append operations, found none in "
              + place
              + " operations; rw-register, list-append and closed-predicate histories can be checked, but not bank, counter, set or cas-register tests");
    }
    if (nemesis + foreign > 0) {
      reading
          .builder()
          .warn(
              name
                  + ": skipped "
                  + (nemesis + foreign)
                  + " operations: "
                  + nemesis
                  + " of the nemesis and "
                  + foreign
                  + " that are no read or write transaction");
    }
    if (overlapsInTime && !overlapsInFile) {
      reading
          .builder()
          .warn(
              name
                  + ": no two operations overlap in the file, though their times do; if invocations were logged after the fact, the strict level demands an order that never held");
    }
  }
}
