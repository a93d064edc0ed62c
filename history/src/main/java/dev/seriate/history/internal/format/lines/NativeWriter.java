package dev.seriate.history.internal.format.lines;

import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.NativeFields;
import dev.seriate.history.internal.format.Outcomes;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scans;
import dev.seriate.history.internal.model.Times;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes native JSON Lines. */
public final class NativeWriter {
  private NativeWriter() {}

  public static void write(History history, Writer out) throws IOException {
    Map<String, Object> header = new LinkedHashMap<>();
    header.put("initial", initial(history));
    Map<String, List<List<Value>>> conditions = history.conditions();
    if (!conditions.isEmpty()) {
      header.put("conditions", conditions);
    }
    Clock clock = Recording.of(history).times().clock();
    if (clock.unit() > 0) {
      header.put("timeUnit", Clock.spellUnit(clock.unit()));
    }
    if (!clock.skew().isZero()) {
      header.put("clockSkew", Clock.spell(clock.skew()));
    }
    if (header.size() > 1 || !history.initialValues().isEmpty()) {
      out.append(JsonTrees.write(header)).append('\n');
    }
    for (Transaction transaction : history.transactions()) {
      out.append(JsonTrees.write(tree(transaction))).append('\n');
    }
  }

  /** Returns the pairs of the "initial" record. */
  public static List<List<Value>> initial(History history) {
    return history.initialValues().entrySet().stream()
        .map(entry -> List.of(entry.getKey(), entry.getValue()))
        .toList();
  }

  /** Returns a transaction's record. */
  public static Map<String, @Nullable Object> tree(Transaction transaction) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("id", transaction.id());
    transaction.session().ifPresent(session -> tree.put("session", session));
    Map<String, @Nullable Object> fields = otherFields(transaction);
    if (transaction.status() != Status.COMMITTED
        || (!fields.isEmpty() && fields.keySet().stream().anyMatch(Outcomes::mayGiveOutcome))) {
      tree.put("status", transaction.status().name().toLowerCase(Locale.ROOT));
    }
    Times.of(transaction).forEach((name, time) -> tree.put(name, time.tree()));
    List<List<Object>> ops = new ArrayList<>();
    for (Operation operation : transaction.operations()) {
      List<Object> op = new ArrayList<>(tree(operation));
      Map<String, @Nullable Object> notes = transaction.notes(ops.size());
      if (!notes.isEmpty()) {
        op.add(notes);
      }
      ops.add(op);
    }
    tree.put("ops", ops);
    IntList atOnce = Scans.placesAtOnce(transaction);
    if (!atOnce.isEmpty()) {
      tree.put("atOnce", atOnce);
    }
    tree.putAll(fields);
    return tree;
  }

  private static Map<String, @Nullable Object> otherFields(Transaction transaction) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    for (Map.Entry<String, @Nullable Object> field : transaction.fields().entrySet()) {
      // A harness's own "status" or "end" would read back as the format's.
      if (!NativeFields.STANDARD.contains(field.getKey())
          && !Outcomes.contradicts(field.getKey(), field.getValue(), transaction.status())) {
        tree.put(field.getKey(), field.getValue());
      }
    }
    return tree;
  }

  private static List<Object> tree(Operation op) {
    String word = NotationWriter.word(op.kind());
    if (op.kind() == Operation.Kind.CAS) {
      List<Value> pair = ((Value.Items) op.value()).elements();
      return List.of(word, op.key(), pair.get(0), pair.get(1));
    }
    return op.kind() == Operation.Kind.DELETE
        ? List.of(word, op.key())
        : List.of(word, op.key(), op.value());
  }
}
