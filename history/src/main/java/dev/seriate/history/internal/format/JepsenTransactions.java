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

  JepsenTransactions(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  boolean anyOperation() {
    return anyOperation;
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
      addMicroOp(microOp, scope, status == Status.COMMITTED, content.line());
    }
  }

  private void addMicroOp(
      @Nullable Object microOp, @Nullable String scope, boolean readsBind, long line) {
    byte kind = JepsenOp.kind(microOp);
    anyOperation |= kind >= 0;
    if (kind == Recording.READ && !readsBind) {
      return;
    } else if (kind < 0 || !(microOp instanceof List<?> parts) || parts.size() != 3) {
      throw reading.expected(
          line, "a micro-operation [:r key value], [:w key value] or [:append key value]", microOp);
    } else {
      Value name = scalar(parts.get(1), line, "a key");
      int key = scope == null ? builder.key(name) : builder.key(scope + "/" + Literals.spell(name));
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

  private Value scalar(@Nullable Object form, long line, String role) {
    if (form == null) {
      return Value.NULL;
    } else if (form instanceof Long number) {
      return new Value.Int(number);
    } else if (!(form instanceof String
        || (form instanceof EdnParser.Atom atom && atom.keyword()))) {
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
