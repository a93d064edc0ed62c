package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the micro-operations of Jepsen's transactions into those of a history. */
final class JepsenTransactions {
  private final Reading reading;
  private final RecordingBuilder builder;

  /** The text given to each keyword and string, so that :x and "x" stay apart if both occur. */
  private final Map<Object, String> spellings = new HashMap<>();

  private final Set<String> taken = new HashSet<>();
  private boolean anyOperation;
  private boolean anyIndependent;
  private boolean anyScan;

  JepsenTransactions(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  boolean anyOperation() {
    return anyOperation;
  }

  boolean anyScan() {
    return anyScan;
  }

  /** Makes the rows of an :init the initial values. */
  void declare(JepsenOp init) {
    for (Object write : Objects.requireNonNull(init.microOps())) {
      List<?> parts = (List<?>) Objects.requireNonNull(write);
      int key = key(parts.get(1), null, init.line());
      Value value = scalar(parts.get(2), init.line(), "a value");
      if (builder.contradictsInitial(key, value)) {
        throw reading.error(
            init.line(),
            "expected one initial value for key " + builder.keys().get(key) + ", found two");
      }
      builder.initial(key, value);
    }
  }

  /** Opens a transaction that is named after one operation and does what another holds. */
  void add(JepsenOp named, JepsenOp content, Status status) {
    long index =
        named.fields().get("index") instanceof Long given && given >= 0 ? given : named.place();
    // An index is only a label, and may repeat.
    Value id =
        builder.hasId(Long.toString(index))
            ? new Value.Text(index + "@" + named.place())
            : new Value.Int(index);
    builder.begin(id, reading.source(), named.line());
    builder.status(status);
    builder.jepsenLabels(
        named.fields().get("time") instanceof Long time ? time : -1,
        id instanceof Value.Int && named.fields().get("index") instanceof Long);
    Object process = named.fields().get("process");
    if (process != null) {
      builder.session(scalar(process, named.line(), "the process"));
    }
    String scope = null;
    if (content.isIndependent()) {
      scope =
          Literals.spell(
              scalar(
                  ((List<?>) Objects.requireNonNull(content.value())).get(0),
                  content.line(),
                  "the independent key"));
      if (!anyIndependent) {
        reading.warn(
            content.line(),
            "values are pairs from jepsen.independent, so each key is named outer/inner");
      }
      anyIndependent = true;
    }
    for (Object microOp : Objects.requireNonNull(content.microOps())) {
      anyOperation |= !content.isInit() && JepsenOp.kind(microOp) >= 0;
      addMicroOp(microOp, scope, status == Status.COMMITTED, content.line());
    }
  }

  private void addMicroOp(
      @Nullable Object microOp, @Nullable String scope, boolean readsBind, long line) {
    byte kind = JepsenOp.kind(microOp);
    if (JepsenOp.observes(kind) && !readsBind) {
      return;
    } else if (kind == PendingOps.DELETE && microOp instanceof List<?> parts && parts.size() == 2) {
      builder.delete(key(parts.get(1), scope, line));
    } else if (kind == PendingOps.DELETE) {
      throw reading.expected(line, "a micro-operation [:delete key]", microOp);
    } else if (kind == PendingOps.SCAN && microOp instanceof List<?> parts) {
      addScan(parts, scope, line);
    } else if (kind < 0 || !(microOp instanceof List<?> parts) || parts.size() != 3) {
      throw reading.expected(
          line, "a micro-operation [:r key value], [:w key value] or [:append key value]", microOp);
    } else {
      int key = key(parts.get(1), scope, line);
      if (kind == Recording.READ && parts.get(2) instanceof List<?> elements) {
        int list = ListValues.EMPTY;
        for (Object element : elements) {
          list = builder.list(list, builder.version(key, scalar(element, line, "an element")));
        }
        builder.add(Recording.READ_LIST, key, list);
      } else {
        builder.add(kind, key, builder.version(key, scalar(parts.get(2), line, "a value")));
      }
    }
  }

  private void addScan(List<?> parts, @Nullable String scope, long line) {
    List<@Nullable Object> rows = parts.size() == 3 ? JepsenPredicates.rows(parts.get(2)) : null;
    if (rows == null) {
      throw reading.expected(
          line, "[:rp predicate rows] with a map of rows, such as {:x 1} or {}", parts);
    } else if (scope != null) {
      throw reading.error(
          line, "expected no :rp under jepsen.independent; check each outer key's history alone");
    }
    anyScan = true;
    builder.scan(
        JepsenPredicates.filter(
            parts.get(1), form -> scalar(form, line, "a value"), reading, line));
    for (int i = 0; i < rows.size(); i += 2) {
      int key = key(rows.get(i), null, line);
      if (rows.get(i + 1) == null) {
        throw reading.error(
            line, "expected a value other than nil in a row, since nil stands for no row");
      }
      builder.row(key, builder.version(key, scalar(rows.get(i + 1), line, "a value")));
    }
  }

  private int key(@Nullable Object form, @Nullable String scope, long line) {
    Value name = scalar(form, line, "a key");
    if (name instanceof Value.Null && scope == null) {
      throw reading.expected(line, "a string or an integer as a key", name);
    }
    return scope == null ? builder.key(name) : builder.key(scope + "/" + Literals.spell(name));
  }

  private Value scalar(@Nullable Object form, long line, String role) {
    if (form == null) {
      return Value.NULL;
    } else if (form instanceof Long number) {
      return new Value.Int(number);
    } else if (!JepsenOp.isScalar(form)) {
      throw reading.expected(line, "a 64-bit integer, a keyword or a string as " + role, form);
    }
    String spelling = spellings.get(form);
    if (spelling == null) {
      spelling = form instanceof EdnParser.Atom atom ? atom.text() : form.toString();
      while (!taken.add(spelling)) {
        spelling = form instanceof String ? Literals.quote(spelling) : ":" + spelling;
      }
      spellings.put(form, spelling);
    }
    return new Value.Text(spelling);
  }
}
