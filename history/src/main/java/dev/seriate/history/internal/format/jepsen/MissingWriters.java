package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the writers that an excerpt leaves out. Each makes one write, at any time, so that no
 * violation comes from their absence or from a guess at what else they did.
 */
final class MissingWriters {
  private final JepsenValues values;
  private final JepsenTransactions transactions;
  private final Set<Value> registers = new HashSet<>();
  private final Set<List<Value>> written = new HashSet<>();
  private int count;

  MissingWriters(JepsenValues values, JepsenTransactions transactions) {
    this.values = values;
    this.transactions = transactions;
  }

  /** Returns how many it supplied. */
  int supply(List<JepsenOp> ops) {
    for (JepsenOp op : ops) {
      for (List<?> parts : microOps(op)) {
        byte kind = JepsenOp.kind(parts);
        if (!JepsenOp.observes(kind)) {
          written.add(List.of(key(op, parts.get(1)), values.of(parts.get(2), op.line())));
        }
        if (kind == Recording.WRITE) {
          registers.add(key(op, parts.get(1)));
        }
      }
    }
    for (JepsenOp op : ops) {
      if (JepsenOp.word(op.fields().get("type")).equals("ok")) {
        microOps(op).forEach(parts -> explain(op, parts));
      }
    }
    return count;
  }

  private void explain(JepsenOp op, List<?> parts) {
    byte kind = JepsenOp.kind(parts);
    Object result = parts.get(2);
    List<@Nullable Object> rows = kind == PendingOps.SCAN ? JepsenPredicates.rows(result) : null;
    if (rows != null) {
      for (int i = 0; i < rows.size(); i += 2) {
        write(op, "w", rows.get(i), rows.get(i + 1));
      }
    } else if (kind == Recording.READ
        && result instanceof List<?> elements
        && !registers.contains(key(op, parts.get(1)))) {
      elements.forEach(element -> write(op, "append", parts.get(1), element));
    } else if (kind == Recording.READ
        && !(result instanceof EdnParser.Entries set
            && set.set()
            && !registers.contains(key(op, parts.get(1))))) {
      write(op, "w", parts.get(1), result);
    }
  }

  private void write(JepsenOp reader, String verb, @Nullable Object key, @Nullable Object value) {
    if (value != null && written.add(List.of(key(reader, key), values.of(value, reader.line())))) {
      transactions.addImplied(
          "unseen-" + ++count, reader.doing(List.of(Arrays.asList(verb, key, value))));
    }
  }

  private Value key(JepsenOp op, @Nullable Object key) {
    return values.of(Arrays.asList(op.outerKey(), key), op.line());
  }

  private static List<List<?>> microOps(JepsenOp op) {
    List<List<?>> all = new ArrayList<>();
    for (Object microOp : Objects.requireNonNullElse(op.microOps(), List.of())) {
      if (microOp instanceof List<?> parts && parts.size() == 3) {
        all.add(parts);
      }
    }
    return all;
  }
}
