package dev.seriate.history.internal.format.notation;

import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scans;
import dev.seriate.history.internal.model.Times;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the paper's notation, with values in place of sources. Protocol fields are left out. */
public final class NotationWriter {
  private NotationWriter() {}

  public static void write(History history, Writer out) throws IOException {
    if (!history.clockSkew().isZero()) {
      BigDecimal unit = BigDecimal.valueOf(Recording.of(history).times().unit());
      out.append("# The clock skew is ")
          .append(BigDecimal.valueOf(history.clockSkew().toNanos()).divide(unit).toPlainString())
          .append(", in the unit of these times.\n");
    }
    if (!history.initialValues().isEmpty()) {
      out.append("t0:");
      for (Map.Entry<Value, Value> initial : history.initialValues().entrySet()) {
        out.append(' ')
            .append(
                exact(new Operation(Operation.Kind.WRITE, initial.getKey(), initial.getValue())));
      }
      out.append('\n');
    }
    for (Map.Entry<String, List<List<Value>>> named : history.conditions().entrySet()) {
      out.append("t0: ")
          .append(ScanNotation.declaration(named.getKey(), named.getValue()))
          .append('\n');
    }
    for (Transaction transaction : history.transactions()) {
      out.append(Literals.id(transaction.id())).append(attributes(transaction)).append(':');
      IntList atOnce = Scans.placesAtOnce(transaction);
      int place = 0;
      for (Operation operation : transaction.operations()) {
        out.append(atOnce.contains(place) ? " & " : " ").append(exact(operation));
        out.append(notes(transaction.notes(place++)));
      }
      out.append('\n');
    }
  }

  private static String notes(Map<String, @Nullable Object> notes) {
    StringJoiner text = new StringJoiner(", ", "{", "}").setEmptyValue("");
    notes.forEach(
        (name, note) ->
            text.add(
                Literals.spell(new Value.Text(name)) + "=" + Literals.exactItem(Value.of(note))));
    return text.toString();
  }

  /** Spells an operation for people. */
  public static String spell(Operation operation) {
    return spell(operation, Literals::spell, Literals::spell);
  }

  private static String exact(Operation operation) {
    return spell(operation, Literals::exactItem, Literals::exact);
  }

  private static String spell(
      Operation operation, Function<Value, String> item, Function<Value, String> value) {
    String inside =
        switch (operation.kind()) {
          case SCAN -> ScanNotation.spell(operation, item);
          case DELETE -> item.apply(operation.key());
          case CAS ->
              item.apply(operation.key())
                  + ((Value.Items) operation.value())
                      .elements().stream().map(value).collect(Collectors.joining(" to ", "=", ""));
          default -> item.apply(operation.key()) + "=" + value.apply(operation.value());
        };
    return word(operation.kind()) + "(" + inside + ")";
  }

  /** Spells a scan's condition, as in {@code keys 10..19, mod 2 = 0}. */
  public static String spell(Filter condition) {
    return ScanNotation.spell(condition, Literals::spell);
  }

  public static String word(Operation.Kind kind) {
    return switch (kind) {
      case READ -> "r";
      case WRITE -> "w";
      case APPEND -> "append";
      case SCAN -> "scan";
      case DELETE -> "delete";
      case CAS -> "cas";
    };
  }

  private static String attributes(Transaction transaction) {
    List<String> attributes = new ArrayList<>();
    Object label = transaction.fields().get("label");
    if (label != null) {
      attributes.add("label=" + Literals.exactItem(Value.of(label)));
    }
    transaction
        .session()
        .ifPresent(session -> attributes.add("session=" + Literals.spell(session)));
    if (transaction.status() != Status.COMMITTED) {
      attributes.add("status=" + transaction.status().name().toLowerCase(Locale.ROOT));
    }
    Times.of(transaction)
        .forEach(
            (name, time) ->
                attributes.add(
                    name
                        + "="
                        + (time.date() == null
                            ? time.toString()
                            : Literals.quote(time.toString()))));
    return attributes.isEmpty() ? "" : " [" + String.join(", ", attributes) + "]";
  }
}
