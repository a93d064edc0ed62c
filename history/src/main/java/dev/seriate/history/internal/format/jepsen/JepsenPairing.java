package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.internal.format.Reading;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs invocations with completions, and hands on what is no transaction. */
final class JepsenPairing {
  private final Reading reading;
  private final JepsenTransactions transactions;
  private final SingleOperations singles;
  private final JepsenMismatches mismatches;
  private final JepsenOrderWarnings order;
  private final Map<Object, JepsenOp> open = new LinkedHashMap<>();

  /** Each process's latest completion that had no invocation, which may yet follow. */
  private final Map<Object, JepsenOp> unpaired = new HashMap<>();

  /** Open invocations with no process, by their micro-operations less the values read. */
  private final Map<List<Object>, Deque<JepsenOp>> anonymous = new LinkedHashMap<>();

  /** The last invocation with no process that was made while no other such was open. */
  private @Nullable JepsenOp anonymousSince;

  private long place;
  private long nemesis;
  private long foreign;
  private @Nullable JepsenOp skippedInit;

  JepsenPairing(Reading reading) {
    this.reading = reading;
    transactions = new JepsenTransactions(reading);
    singles = new SingleOperations(reading, transactions);
    mismatches = new JepsenMismatches(reading);
    order = new JepsenOrderWarnings(reading);
    reading.builder().timesArePlaces();
  }

  JepsenTransactions transactions() {
    return transactions;
  }

  /** Takes the next operation of the file. */
  void accept(Map<String, @Nullable Object> fields, long line) {
    JepsenOp op = new JepsenOp(fields, line, place++);
    Object process = fields.get("process");
    if (JepsenOp.word(process).equals("nemesis")) {
      nemesis++;
      return;
    }
    if (!accept(op, JepsenOp.word(fields.get("type")))) {
      throw JepsenLayout.isResults(fields.keySet())
          ? reading.error(line, JepsenLayout.RESULTS)
          : reading.expected(
              line,
              "the type invoke, ok, fail or info",
              fields.containsKey("type") ? fields.get("type") : "no type");
    }
  }

  /** Takes the next operation as a {@link PackedOp}. */
  void accept(long[] packed, long line) {
    accept(new JepsenOp(packed, line, place++), PackedOp.type(packed));
  }

  /** Returns whether the type is known. */
  private boolean accept(JepsenOp op, String type) {
    order.next(op);
    Object process = op.process();
    switch (type) {
      case "invoke" -> invoke(op, process);
      case "ok" -> complete(op, process, Status.COMMITTED);
      case "fail" -> complete(op, process, Status.ABORTED);
      case "info" -> complete(op, process, Status.UNKNOWN);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void invoke(JepsenOp op, @Nullable Object process) {
    order.invoked(op, !open.isEmpty());
    if (process == null) {
      anonymousSince = anonymous.isEmpty() ? op : anonymousSince;
      anonymous.computeIfAbsent(mismatches.shape(op), shape -> new ArrayDeque<>()).add(op);
      return;
    }
    JepsenOp early = unpaired.isEmpty() ? null : unpaired.remove(process);
    if (early != null && JepsenOrderWarnings.precedes(op, early) && mismatches.agree(op, early)) {
      // The file runs backwards, and this transaction has been added.
      return;
    }
    JepsenOp busy = open.put(process, op);
    if (busy != null && (busy.isTransaction() || !transactions.anyOperation())) {
      InvalidHistoryException problem =
          reading.error(
              op.line(),
              "expected process "
                  + process
                  + " to complete its invocation on line "
                  + busy.line()
                  + " before it invokes again"
                  + (JepsenOrderWarnings.precedes(op, busy)
                      ? "; :index runs backwards here, so sort the operations"
                      : ""));
      if (busy.isTransaction()) {
        throw problem;
      }
      singles.abandon(busy, problem);
    }
    foreign += busy == null ? 0 : 1;
  }

  private void complete(JepsenOp op, @Nullable Object process, Status status) {
    JepsenOp invocation = process == null ? takeAnonymous(op) : open.remove(process);
    if (invocation != null
        && op.isTransaction()
        && JepsenOrderWarnings.precedes(op, invocation)
        && !mismatches.agree(invocation, op)) {
      // The file runs backwards, and these are two transactions.
      addUnfinished(invocation, Status.UNKNOWN);
      invocation = null;
    }
    if (invocation == null && op.isTransaction()) {
      requireProcesses(op);
    }
    order.completed(invocation, status == Status.COMMITTED);
    JepsenOp content = op;
    if (invocation != null && invocation.isTransaction()) {
      content = content(invocation, op, status);
    } else if (!op.isTransaction()) {
      skip(op, invocation, status);
      return;
    } else if (invocation == null && process != null) {
      unpaired.put(process, op);
    }
    // An :init gives the initial state only if it committed before any transaction began.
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

  /** Refuses an invocation and a completion of one transaction of which only one has a process. */
  private void requireProcesses(JepsenOp completion) {
    if (completion.process() == null) {
      if (open.values().stream()
          .anyMatch(op -> op.isTransaction() && mismatches.agree(op, completion))) {
        throw noProcess(completion, reading);
      }
    } else if (!anonymous.isEmpty()) {
      Deque<JepsenOp> waiting = anonymous.get(mismatches.shape(completion));
      if (waiting != null && waiting.getFirst().isTransaction()) {
        throw noProcess(waiting.getFirst(), reading);
      }
    }
  }

  static InvalidHistoryException noProcess(JepsenOp op, Reading reading) {
    return reading.error(
        op.line(),
        "expected a :process in "
            + (op.index() >= 0
                ? "the operation with :index " + op.index()
                : "operation " + (op.place() + 1) + " of the file")
            + ", found none; without it, an invocation cannot be paired with its completion");
  }

  private void skip(JepsenOp completion, @Nullable JepsenOp invocation, Status status) {
    if (status == Status.COMMITTED
        && completion.value() instanceof EdnParser.Entries entries
        && entries.set()
        && JepsenOp.word(completion.fields().get("f")).equals("txn")) {
      throw reading.expected(
          completion.line(), "a vector of micro-operations, in their order", entries);
    }
    singles.offer(new Call(invocation, completion, status));
    foreign += invocation == null ? 1 : 2;
    skippedInit = completion.isInit() && completion.value() != null ? completion : skippedInit;
  }

  /** Returns the operation that says what an invoked transaction did. */
  private JepsenOp content(JepsenOp invocation, JepsenOp completion, Status status) {
    if (status != Status.COMMITTED) {
      JepsenMismatches.Attempt attempt = mismatches.attempt(invocation, completion, status);
      if (attempt.omittedWrites() != null) {
        addUnfinished(attempt.omittedWrites(), status);
      }
      return attempt.content();
    } else if (completion.isTransaction()) {
      mismatches.compare(invocation, completion);
      return completion;
    } else if (completion.isInit()) {
      return invocation;
    }
    throw reading.expected(
        completion.line(),
        "the transaction's operations as the value of its completion",
        completion.value());
  }

  private void addUnfinished(JepsenOp invocation, Status status) {
    if (!invocation.isTransaction()) {
      singles.offer(new Call(invocation, invocation, status));
      foreign++;
    } else {
      transactions.add(invocation, invocation, status);
      JepsenFields.keep(null, invocation, reading.builder());
      start(invocation);
    }
  }

  private void start(JepsenOp invocation) {
    // With no process the pairing is a guess, so take the earliest start that it allows.
    JepsenOp first =
        invocation.process() == null && anonymousSince != null ? anonymousSince : invocation;
    reading.builder().invoked(first.place(), first.time());
  }

  private boolean anyBegun() {
    return reading.builder().size() > 0
        || unfinished().stream().anyMatch(op -> op.isTransaction() && !op.isInit());
  }

  private List<JepsenOp> unfinished() {
    List<JepsenOp> unfinished = new ArrayList<>(open.values());
    for (Deque<JepsenOp> waiting : anonymous.values()) {
      unfinished.addAll(waiting);
    }
    return unfinished;
  }

  private @Nullable JepsenOp takeAnonymous(JepsenOp completion) {
    if (anonymous.isEmpty()) {
      return null;
    }
    List<Object> shape = mismatches.shape(completion);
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

  void finish() {
    if (skippedInit != null && transactions.anyScan()) {
      throw reading.error(
          skippedInit.line(), "expected a map of keys to values as the value of :init");
    }
    for (JepsenOp invocation : unfinished()) {
      addUnfinished(invocation, Status.UNKNOWN);
    }
    transactions.finish();
    String name = reading.source().name();
    long single = transactions.anyOperation() ? 0 : singles.finish();
    foreign -= single;
    if (!transactions.anyOperation() && single == 0) {
      throw new InvalidHistoryException(
          name
              + ": expected transactions of :r, :w or :append operations, found none in "
              + place
              + " operations; rw-register, list-append, closed-predicate, cas-register, mutex and set histories can be checked");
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
    mismatches.warn();
    order.warn();
  }
}
