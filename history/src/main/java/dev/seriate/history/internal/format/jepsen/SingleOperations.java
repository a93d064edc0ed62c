package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a transaction of each operation on a register, a mutex or a set. Only the whole file tells
 * whether it holds transactions, what its operations work on and whether they have keys.
 */
final class SingleOperations {
  private static final Value PRESENT = new Value.Text("present");

  private final Reading reading;
  private final RecordingBuilder builder;
  private final JepsenTransactions transactions;
  private final JepsenValues values;
  private final List<Call> offered = new ArrayList<>();

  /** The first fault of pairing, which matters only if the file holds no transactions. */
  private @Nullable InvalidHistoryException fault;

  private Subject subject = Subject.REGISTER;
  private boolean keyed;
  private boolean warned;

  SingleOperations(Reading reading, JepsenTransactions transactions) {
    this.reading = reading;
    this.transactions = transactions;
    builder = reading.builder();
    values = transactions.values();
  }

  /** Keeps a call that is no transaction, unless the file has shown one. */
  void offer(Call call) {
    if (!transactions.anyOperation()) {
      offered.add(call);
    }
  }

  /** Takes an invocation whose process invoked again before it completed. */
  void abandon(JepsenOp invocation, InvalidHistoryException problem) {
    Call call = new Call(invocation, invocation, Status.UNKNOWN);
    offer(call);
    fault = fault == null && Workloads.isKnown(call) ? problem : fault;
  }

  /** Adds the transactions, and returns how many invocations and completions they stand for. */
  long finish() {
    offered.forEach(call -> Workloads.refuseByName(call, reading));
    List<Call> calls = offered.stream().filter(Workloads::isKnown).toList();
    if (calls.isEmpty()) {
      return 0;
    }
    requireProcesses(calls);
    if (fault != null) {
      throw fault;
    }
    offered.forEach(this::requireUnderstood);
    subject = Workloads.subject(calls, reading);
    subject.declare(builder);
    keyed = Workloads.isKeyed(calls);
    long taken = 0;
    for (Call call : calls) {
      add(call);
      taken += call.invocation() == null || call.invocation() == call.named() ? 1 : 2;
    }
    return taken;
  }

  /** Single operations look too much alike to be paired by anything but their process. */
  private void requireProcesses(List<Call> calls) {
    boolean anyInvoked = calls.stream().anyMatch(call -> call.invocation() != null);
    for (Call call : calls) {
      JepsenOp first = call.invocation() == null ? call.named() : call.invocation();
      if (anyInvoked && first.process() == null) {
        throw JepsenPairing.noProcess(first, reading);
      }
    }
  }

  private void requireUnderstood(Call call) {
    JepsenOp named = call.named();
    if (!Workloads.isKnown(call)) {
      // To skip what may have changed the object could turn the verdict.
      if (named.process() instanceof Long && call.status() != Status.ABORTED && !named.isInit()) {
        throw reading.expected(
            call.line(),
            ":read, :write, :cas, :acquire, :release or :add as the :f of a client",
            call.f().isEmpty() ? "none" : ":" + call.f());
      }
    } else if (!named.f().isEmpty() && !named.f().equals(call.f())) {
      throw reading.expected(
          named.line(), "the completion of this process's :" + call.f(), ":" + named.f());
    }
  }

  private void add(Call call) {
    JepsenOp invocation = call.invocation();
    transactions.begin(call.named(), call.status());
    if (!call.isIdle()) {
      addOperation(call);
    }
    JepsenFields.keep(invocation, call.named(), builder);
    if (invocation != null) {
      builder.invoked(invocation.place(), invocation.time());
    }
    if (invocation != call.named()) {
      builder.end(call.named().place());
    }
  }

  private void addOperation(Call call) {
    long line = call.line();
    Object form = call.value();
    Object name = call.content().key();
    if (keyed) {
      List<?> pair = Workloads.pair(form);
      if (pair == null || pair.get(0) == null) {
        throw reading.expected(line, "a pair [key value], as elsewhere in this history", form);
      }
      name = pair.get(0);
      form = pair.get(1);
    } else if (name == null && call.invocation() != null) {
      name = call.invocation().key();
    }

    compare(call, name);
    Value scope = name == null ? null : values.of(name, line);
    if (subject == Subject.SET) {
      addToSet(call, scope, form);
      return;
    }
    int key =
        scope != null
            ? builder.key(scope)
            : builder.key(subject == Subject.MUTEX ? "mutex" : "register");
    if (subject == Subject.MUTEX) {
      reading.initial(line, key, new Value.Text(Subject.FREE));
      int free = builder.version(key, Subject.FREE);
      int held = builder.version(key, Subject.HELD);
      boolean takes = call.f().equals("acquire");
      swap(call, key, takes ? free : held, takes ? held : free);
    } else if (call.isRead()) {
      builder.read(key, version(key, form, line));
    } else if (call.f().equals("write")) {
      builder.write(key, version(key, form, line));
    } else {
      List<?> pair = Workloads.pair(form);
      if (pair == null) {
        throw reading.expected(
            line,
            (keyed ? "[key [old new]]" : "[old new]") + " as the value of :cas",
            call.value());
      }
      swap(call, key, version(key, pair.get(0), line), version(key, pair.get(1), line));
    }
  }

  /** Refuses a completion on another key, and warns of one that writes another value. */
  private void compare(Call call, @Nullable Object name) {
    JepsenOp invocation = call.invocation();
    if (invocation == null || invocation == call.content()) {
      return;
    }
    List<?> asked = keyed ? Workloads.pair(invocation.value()) : null;
    if (asked != null && differ(asked.get(0), name, call.line())) {
      throw reading.expected(
          call.line(), "the key of the invocation on line " + invocation.line(), name);
    } else if (!warned
        && !call.isRead()
        && subject != Subject.MUTEX
        && differ(invocation.value(), call.value(), call.line())) {
      warned = true;
      reading.warn(
          call.line(),
          "this completion and its invocation on line "
              + invocation.line()
              + " disagree on the value; the completion is taken, here and in any other such pair");
    }
  }

  private boolean differ(@Nullable Object a, @Nullable Object b, long line) {
    return !Objects.equals(a, b) && !values.of(a, line).equals(values.of(b, line));
  }

  private int version(int key, @Nullable Object form, long line) {
    return builder.version(key, values.of(form, line));
  }

  /** A failed swap compared nothing for sure. Its write stays, to explain a read that shows it. */
  private void swap(Call call, int key, int from, int to) {
    if (call.status() == Status.ABORTED) {
      builder.write(key, to);
    } else {
      builder.swap(key, from, to);
    }
  }

  private void addToSet(Call call, @Nullable Value scope, @Nullable Object form) {
    if (!call.isRead()) {
      int key = element(scope, form, call.line());
      builder.write(key, builder.version(key, PRESENT));
      return;
    } else if (form instanceof Number) {
      throw Workloads.counter(call, reading);
    }
    List<?> elements =
        form instanceof EdnParser.Entries entries && entries.set()
            ? entries.items()
            : form instanceof List<?> items ? items : null;
    if (elements == null && form != null) {
      throw reading.expected(
          call.line(), "a set or a vector of elements as the read of a set", form);
    }
    builder.scan(scope == null ? Filter.ALL : within(scope));
    for (Object element : elements == null ? List.of() : elements) {
      int key = element(scope, element, call.line());
      builder.row(key, builder.version(key, PRESENT));
    }
  }

  /** Returns the condition that keeps the elements of one set. No value sorts after {}. */
  private static Filter within(Value scope) {
    return Filter.ALL.withKeys(
        new Range(
            new Value.Items(List.of(scope)),
            new Value.Items(List.of(scope, new Value.Fields(Map.of())))));
  }

  private int element(@Nullable Value scope, @Nullable Object form, long line) {
    if (form == null) {
      throw reading.expected(line, "an element of the set", "nil");
    }
    Value element = values.of(form, line);
    int known = builder.keys().size();
    int key = builder.key(scope == null ? element : new Value.Items(List.of(scope, element)));
    if (key >= known) {
      // A set starts empty, whatever registers start with.
      builder.initial(key, Value.NULL);
    }
    return key;
  }
}
