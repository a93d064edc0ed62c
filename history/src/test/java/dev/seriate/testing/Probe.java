package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Scans;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One key of one recorded operation, worked out from the definition alone.
 *
 * @param place equal for what the transaction did at once, and else increasing
 * @param accepts for a read, the values that would explain it
 */
public record Probe(int place, Operation op, Predicate<Value> accepts, boolean swap) {
  private Probe(int place, Operation op, Predicate<Value> accepts) {
    this(place, op, accepts, false);
  }

  /** Spells a transaction's scans out over every key of a history. */
  public static List<Probe> of(Transaction transaction, History history) {
    List<Probe> probes = new ArrayList<>();
    Map<String, List<List<Value>>> named = history.conditions();
    List<Operation> ops = transaction.operations();
    int place = 0;
    for (int i = 0; i < ops.size(); i++) {
      Operation op = ops.get(i);
      place += Scans.placesAtOnce(transaction).contains(i) ? 0 : 1;
      if (op.kind() == Operation.Kind.CAS) {
        List<Value> values = elements(op.value());
        probes.add(new Probe(place, read(op.key(), values.get(0)), values.get(0)::equals, true));
        probes.add(
            new Probe(
                ++place,
                new Operation(Operation.Kind.WRITE, op.key(), values.get(1)),
                held -> true));
        continue;
      } else if (op.kind() != Operation.Kind.SCAN) {
        probes.add(new Probe(place, op, op.value()::equals));
        continue;
      }
      Map<String, Value> parts = ((Value.Fields) op.key()).fields();
      Set<Value> returned = new HashSet<>();
      boolean possible = true;
      for (List<Value> row : rows(op)) {
        boolean fits = returned.add(row.get(0)) && matches(parts, row.get(0), row.get(1), named);
        probes.add(
            new Probe(
                place, read(row.get(0), row.get(1)), held -> fits && held.equals(row.get(1))));
        possible &= fits;
      }
      for (Value key : keys(history)) {
        if (possible && !returned.contains(key) && within(parts.get("keys"), key)) {
          probes.add(
              new Probe(place, read(key, Value.NULL), held -> !matches(parts, key, held, named)));
        }
      }
    }
    return probes;
  }

  static boolean covers(Operation scan, Value key) {
    return within(((Value.Fields) scan.key()).fields().get("keys"), key);
  }

  public boolean isRead() {
    return op.kind() == Operation.Kind.READ;
  }

  /** Returns whether this is a read that a write could serve. */
  public boolean isServedBy(Operation write) {
    return isRead()
        && write.kind() != Operation.Kind.READ
        && write.kind() != Operation.Kind.SCAN
        && write.key().equals(op.key())
        && (accepts.test(write.value()) || write.value().equals(op.value()));
  }

  private static Operation read(Value key, Value value) {
    return new Operation(Operation.Kind.READ, key, value);
  }

  private static List<List<Value>> rows(Operation scan) {
    return elements(scan.value()).stream().map(Probe::elements).toList();
  }

  private static List<Value> elements(Value items) {
    return ((Value.Items) items).elements();
  }

  private static Set<Value> keys(History history) {
    Set<Value> keys = new LinkedHashSet<>(history.initialValues().keySet());
    for (Transaction transaction : history.transactions()) {
      transaction.operations().stream()
          .filter(op -> op.kind() != Operation.Kind.SCAN)
          .forEach(op -> keys.add(op.key()));
    }
    return keys;
  }

  private static boolean hasFields(Value ranges, Value value) {
    return value instanceof Value.Fields row
        && ((Value.Fields) ranges)
            .fields().entrySet().stream()
                .allMatch(
                    range ->
                        row.fields().containsKey(range.getKey())
                            && within(range.getValue(), row.fields().get(range.getKey())));
  }

  static boolean matches(
      Map<String, Value> parts, Value key, Value value, Map<String, List<List<Value>>> named) {
    return !value.equals(Value.NULL)
        && within(parts.get("keys"), key)
        && (!parts.containsKey("fields") || hasFields(parts.get("fields"), value))
        && (!parts.containsKey("where")
            || named.get(parts.get("where").toString()).contains(List.of(key, value)))
        && within(parts.get("values"), value)
        && (!parts.containsKey("mod")
            || (value instanceof Value.Int number
                && number(number)
                    .mod(number(elements(parts.get("mod")).get(0)))
                    .equals(number(elements(parts.get("mod")).get(1)))));
  }

  private static BigInteger number(Value integer) {
    return new BigInteger(integer.toString());
  }

  private static boolean within(Value range, Value item) {
    return range == null
        || (atMost(elements(range).get(0), item) && atMost(item, elements(range).get(1)));
  }

  private static boolean atMost(Value a, Value b) {
    if (a instanceof Value.Int x && b instanceof Value.Int y) {
      return x.value() <= y.value();
    } else if (a instanceof Value.Text x && b instanceof Value.Text y) {
      return Arrays.compare(x.value().codePoints().toArray(), y.value().codePoints().toArray())
          <= 0;
    } else if (a instanceof Value.Items x && b instanceof Value.Items y) {
      int at = Arrays.mismatch(x.elements().toArray(), y.elements().toArray());
      return at < 0
          || at == x.elements().size()
          || (at < y.elements().size() && atMost(x.elements().get(at), y.elements().get(at)));
    }
    return a.equals(Value.NULL) || b.equals(Value.NULL);
  }
}
