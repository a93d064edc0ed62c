package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the micro-operations of Jepsen's transactions into those of a history. */
final class JepsenTransactions {
  private final Reading reading;
  private final RecordingBuilder builder;

  private final JepsenValues values;
  private final ListPrefixCache lists;

  /** By key, the line of the first read that returned a set. */
  private final Map<Integer, Long> setReads = new LinkedHashMap<>();

  private final BitSet holdsSets = new BitSet();
  private boolean anyOperation;
  private boolean anyIndependent;
  private boolean anyScan;

  JepsenTransactions(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
    values = new JepsenValues(reading);
    lists = new ListPrefixCache(builder);
  }

  boolean anyOperation() {
    return anyOperation;
  }

  JepsenValues values() {
    return values;
  }

  boolean anyScan() {
    return anyScan;
  }

  /** Makes the rows of an :init the initial values. */
  void declare(JepsenOp init) {
    for (Object write : Objects.requireNonNull(init.microOps())) {
      List<?> parts = (List<?>) Objects.requireNonNull(write);
      int key = key(parts.get(1), null, init.line());
      Value value = values.of(parts.get(2), init.line());
      noteSet(Recording.WRITE, key, parts.get(2), init.line());
      reading.initial(init.line(), key, value);
    }
  }

  /** Opens a transaction that is named after one operation and does what another holds. */
  void add(JepsenOp named, JepsenOp content, Status status) {
    begin(named, status);
    addMicroOps(content, status);
  }

  /** Opens a transaction that is named after an operation. */
  void begin(JepsenOp named, Status status) {
    long index = named.index() >= 0 ? named.index() : named.place();
    // An index is only a label, and may repeat.
    Value id =
        builder.hasId(index) ? new Value.Text(index + "@" + named.place()) : new Value.Int(index);
    builder.begin(id, reading.source(), named.line());
    builder.status(status);
    builder.jepsenLabels(named.time(), id instanceof Value.Int && named.index() >= 0);
    Object process = named.process();
    if (process != null) {
      builder.session(values.of(process, named.line()));
    }
  }

  /** Opens a committed transaction of which an excerpt gives only a label and what it did. */
  void addLabelled(String label, JepsenOp content) {
    builder.begin(new Value.Text(label), reading.source(), content.line());
    addMicroOps(content, Status.COMMITTED);
  }

  /** Opens a transaction of unknown outcome that the file only implies. */
  void addImplied(String id, JepsenOp content) {
    builder.begin(new Value.Text(id), reading.source(), content.line());
    builder.status(Status.UNKNOWN);
    addMicroOps(content, Status.UNKNOWN);
  }

  /** Refuses a set that was read from a key to which no set is written. */
  void finish() {
    for (Map.Entry<Integer, Long> read : setReads.entrySet()) {
      if (!holdsSets.get(read.getKey())) {
        throw reading.error(
            read.getValue(),
            "expected a list as the read of key "
                + Literals.spell(builder.keys().get(read.getKey()))
                + ", found a set, which does not tell the order of the appends; record the elements as a vector in the order that the database holds them, or write each whole set with :w");
      }
    }
  }

  private void noteSet(byte kind, int key, @Nullable Object form, long line) {
    if (form instanceof EdnParser.Entries entries && entries.set()) {
      if (kind == Recording.READ) {
        setReads.putIfAbsent(key, line);
      } else if (kind == Recording.WRITE) {
        holdsSets.set(key);
      }
    }
  }

  private void addMicroOps(JepsenOp content, Status status) {
    long[] packed = content.packed();
    if (packed != null) {
      anyOperation = true;
      PackedOp.addTo(builder, packed, status == Status.COMMITTED, lists);
      return;
    }
    Value scope = null;
    if (content.isIndependent()) {
      scope = values.of(content.outerKey(), content.line());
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
      @Nullable Object microOp, @Nullable Value scope, boolean readsBind, long line) {
    byte kind = JepsenOp.kind(microOp);
    if (JepsenOp.observes(kind) && !readsBind) {
      return;
    } else if (JepsenOp.isDelete(microOp) && microOp instanceof List<?> parts) {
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
          list = builder.list(list, builder.version(key, values.of(element, line)));
        }
        builder.add(Recording.READ_LIST, key, list);
      } else {
        noteSet(kind, key, parts.get(2), line);
        builder.add(kind, key, builder.version(key, values.of(parts.get(2), line)));
      }
    }
  }

  private void addScan(List<?> parts, @Nullable Value scope, long line) {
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
        JepsenPredicates.filter(parts.get(1), form -> values.of(form, line), reading, line));
    for (int i = 0; i < rows.size(); i += 2) {
      int key = key(rows.get(i), null, line);
      if (rows.get(i + 1) == null) {
        throw reading.error(
            line, "expected a value other than nil in a row, since nil stands for no row");
      }
      builder.row(key, builder.version(key, values.of(rows.get(i + 1), line)));
    }
  }

  private int key(@Nullable Object form, @Nullable Value scope, long line) {
    if (form == null && scope == null) {
      throw reading.expected(line, "a key", "nil");
    }
    Value name = values.of(form, line);
    return builder.key(scope == null ? name : values.scoped(scope, name));
  }
}
