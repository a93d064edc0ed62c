package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A Jepsen operation as the tokens of an {@link EdnTokenizer}: the {@link #FIELDS}, -1 where
 * absent, and for each micro-operation a {@link #head}, the key and the integers of its value. A
 * single operation has its {@code :f} above its type, and then its value as shapes: an integer
 * follows its shape, and a list's items end with {@link #END}.
 */
final class PackedOp {
  static final int INDEX = 0;
  static final int TIME = 1;
  static final int PROCESS = 2;
  static final int TYPE = 3;
  static final int FIELDS = 4;

  // The shapes of a value.
  static final int NIL = 0;
  static final int INTEGER = 1;
  static final int LIST = 2;
  static final int END = 3;

  /** Each {@code :f}, of which all but the first are single operations. */
  static final List<String> FUNCTIONS =
      List.of("txn", "read", "write", "cas", "acquire", "release", "add");

  static final int F_SHIFT = 8;

  private static final String[] TYPES = {"invoke", "ok", "fail", "info"};
  private static final String[] KINDS = {"r", "w", "append"};

  private PackedOp() {}

  /** Takes the number of the micro-operation's tokens, this one included. */
  static long head(byte kind, int shape, int length) {
    return (long) length << 32 | shape << 8 | kind;
  }

  private static int length(long head) {
    return (int) (head >> 32);
  }

  private static int shape(long head) {
    return (int) head >> 8;
  }

  static String type(long[] op) {
    return TYPES[(byte) op[TYPE]];
  }

  static String f(long[] op) {
    return FUNCTIONS.get((int) op[TYPE] >> F_SHIFT);
  }

  static boolean isSingle(long[] op) {
    return op[TYPE] >> F_SHIFT > 0;
  }

  /** Returns the value of a single operation as the general parser would. */
  static @Nullable Object singleValue(long[] op) {
    List<@Nullable Object> value = new ArrayList<>(1);
    items(op, FIELDS, value);
    return value.isEmpty() ? null : value.get(0);
  }

  private static int items(long[] op, int from, List<@Nullable Object> items) {
    int at = from;
    while (at < op.length && op[at] != END) {
      long shape = op[at++];
      if (shape == LIST) {
        List<@Nullable Object> inner = new ArrayList<>(2);
        at = items(op, at, inner) + 1;
        items.add(inner);
      } else {
        items.add(shape == NIL ? null : (Object) op[at++]);
      }
    }
    return at;
  }

  /** Returns whether two operations differ in no more than the values read. */
  static boolean agree(long[] a, long[] b) {
    int i = FIELDS;
    int j = FIELDS;
    for (; i < a.length && j < b.length; i += length(a[i]), j += length(b[j])) {
      boolean reads = (byte) a[i] == Recording.READ && (byte) b[j] == Recording.READ;
      if (a[i + 1] != b[j + 1]
          || !(reads || (a[i] == b[j] && (shape(a[i]) == NIL || a[i + 2] == b[j + 2])))) {
        return false;
      }
    }
    return i == a.length && j == b.length;
  }

  /** Adds the micro-operations to the open transaction. */
  static void addTo(RecordingBuilder builder, long[] op, boolean readsBind, ListPrefixCache lists) {
    for (int at = FIELDS; at < op.length; at += length(op[at])) {
      byte kind = (byte) op[at];
      if (kind != Recording.READ || readsBind) {
        int key = builder.key(op[at + 1]);
        if (shape(op[at]) == LIST) {
          builder.readList(key, lists.list(key, op, at + 2, at + length(op[at])));
        } else {
          builder.add(
              kind,
              key,
              shape(op[at]) == NIL ? builder.nullVersion(key) : builder.version(key, op[at + 2]));
        }
      }
    }
  }

  /** Returns the fields as the general parser would. */
  static Map<String, @Nullable Object> fields(long[] op) {
    List<Object> microOps = new ArrayList<>();
    for (int at = FIELDS; !isSingle(op) && at < op.length; at += length(op[at])) {
      List<Long> items = Arrays.stream(op, at + 2, at + length(op[at])).boxed().toList();
      microOps.add(
          Arrays.asList(
              new EdnParser.Atom(KINDS[(byte) op[at]], true),
              op[at + 1],
              shape(op[at]) == LIST ? items : shape(op[at]) == NIL ? null : items.get(0)));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("index", op[INDEX]);
    fields.put("time", op[TIME]);
    fields.put("process", op[PROCESS]);
    fields.put("type", type(op));
    fields.put("f", f(op));
    fields.put("value", isSingle(op) ? singleValue(op) : microOps);
    return fields;
  }
}
