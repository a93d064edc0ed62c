package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One invocation or completion of a Jepsen history, from any of its spellings. */
public final class JepsenOp {
  /**
   * What a {@link PackedOp} is made of; its fields and micro-operations are made only on demand.
   */
  private final long @Nullable [] packed;

  private @Nullable Map<String, @Nullable Object> fields;
  private final long line;
  private final long place;
  private final boolean independent;
  private final boolean init;
  private final String f;

  /** The value of a packed single operation. */
  private final @Nullable Object single;

  private final @Nullable List<?> microOps;

  /** Takes its fields by name, the line where it starts, and how many operations precede it. */
  JepsenOp(Map<String, @Nullable Object> fields, long line, long place) {
    this.fields = fields;
    packed = null;
    this.line = line;
    this.place = place;
    Object value = fields.get("value");
    f = word(fields.get("f"));
    single = null;
    independent = isPair(value, f.equals("txn"));
    Object inner = independent && value instanceof List<?> pair ? pair.get(1) : value;
    if (inner instanceof List<?> items
        && (f.equals("txn") || (!f.equals("cas") && isTransaction(items)))) {
      init = false;
      microOps = items;
    } else {
      init = f.equals("init");
      microOps = init ? inserts(value) : null;
    }
  }

  JepsenOp(long[] packed, long line, long place) {
    this.packed = packed;
    this.line = line;
    this.place = place;
    independent = false;
    init = false;
    microOps = null;
    f = "";
    single = PackedOp.isSingle(packed) ? PackedOp.singleValue(packed) : null;
  }

  /** Returns a keyword or string in lower case, and else the empty string. */
  public static String word(@Nullable Object form) {
    String word =
        form instanceof EdnParser.Atom atom
            ? atom.text()
            : form instanceof String text ? text.strip() : "";
    return (word.startsWith(":") ? word.substring(1) : word).toLowerCase(Locale.ROOT);
  }

  Map<String, @Nullable Object> fields() {
    if (fields == null) {
      fields = PackedOp.fields(Objects.requireNonNull(packed));
    }
    return fields;
  }

  long @Nullable [] packed() {
    return packed;
  }

  @Nullable Object process() {
    return packed != null ? (Object) packed[PackedOp.PROCESS] : fields().get("process");
  }

  boolean isTransaction() {
    return packed != null ? !PackedOp.isSingle(packed) : microOps != null;
  }

  long line() {
    return line;
  }

  long place() {
    return place;
  }

  String f() {
    return packed != null ? PackedOp.f(packed) : f;
  }

  @Nullable Object value() {
    return packed != null && PackedOp.isSingle(packed) ? single : fields().get("value");
  }

  /** Returns the field in which some harnesses name the key of a single operation, or null. */
  @Nullable Object key() {
    return packed != null ? null : fields().get("key");
  }

  /** Returns its {@code :index}, or a negative number. */
  long index() {
    return packed != null
        ? packed[PackedOp.INDEX]
        : fields().get("index") instanceof Long index ? index : -1;
  }

  /** Returns its {@code :time}, or a negative number. */
  long time() {
    return packed != null
        ? packed[PackedOp.TIME]
        : fields().get("time") instanceof Long time ? time : -1;
  }

  /** Returns the micro-operations, out of jepsen.independent's pair if need be; or null. */
  @Nullable List<?> microOps() {
    return packed != null && isTransaction() ? (List<?>) value() : microOps;
  }

  /** Returns whether this gives the first rows of a closed-predicate test. */
  boolean isInit() {
    return init;
  }

  boolean isIndependent() {
    return independent;
  }

  /** Returns the key of jepsen.independent's pair, or null. */
  @Nullable Object outerKey() {
    return independent && value() instanceof List<?> pair ? pair.get(0) : null;
  }

  /** Returns the same operation with other micro-operations. */
  JepsenOp doing(List<?> others) {
    Map<String, @Nullable Object> changed = new LinkedHashMap<>(fields());
    changed.put("f", "txn");
    changed.put("value", independent ? Arrays.asList(outerKey(), others) : others);
    return new JepsenOp(changed, line, place);
  }

  /** Returns a write of each row, or null if the value is no map of rows. */
  private static @Nullable List<?> inserts(@Nullable Object value) {
    List<@Nullable Object> items = JepsenPredicates.rows(value);
    if (items == null) {
      return null;
    }
    List<Object> writes = new ArrayList<>();
    for (int i = 0; i < items.size(); i += 2) {
      writes.add(Arrays.asList("w", items.get(i), items.get(i + 1)));
    }
    return writes;
  }

  /** Keys may look like micro-operations, but only a transaction starts with a vector. */
  private static boolean isPair(@Nullable Object value, boolean isTxn) {
    if (!(value instanceof List<?> pair
        && pair.size() == 2
        && pair.get(1) instanceof List<?> second)) {
      return false;
    } else if (second.isEmpty()) {
      return isTxn && kind(pair.get(0)) < 0;
    }
    return (second.get(0) instanceof List<?> || !(pair.get(0) instanceof List<?>))
        && isTransaction(second);
  }

  /**
   * One known micro-operation makes a transaction, so that an unknown one beside it is an error.
   */
  private static boolean isTransaction(List<?> items) {
    for (Object item : items) {
      if (kind(item) >= 0) {
        return true;
      }
    }
    return false;
  }

  static byte kind(@Nullable Object microOp) {
    String word = microOp instanceof List<?> parts && parts.size() >= 2 ? word(parts.get(0)) : "";
    return switch (word) {
      case "insert" -> Recording.WRITE;
      case "delete" -> PendingOps.DELETE;
      case "rp" -> PendingOps.SCAN;
      default -> PendingOps.kind(word);
    };
  }

  /** Returns whether a form is a whole delete, to which a completion may have added nil. */
  static boolean isDelete(@Nullable Object microOp) {
    return kind(microOp) == PendingOps.DELETE
        && microOp instanceof List<?> parts
        && (parts.size() == 2 || (parts.size() == 3 && parts.get(2) == null));
  }

  /** Returns whether a kind of micro-operation has its result only in a completion. */
  static boolean observes(byte kind) {
    return kind == Recording.READ || kind == PendingOps.SCAN;
  }
}
