package dev.seriate.history.internal.format.csv;

import dev.seriate.history.Status;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NativeFields;
import dev.seriate.history.internal.format.Outcomes;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.UnusedFields;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns that the format does not define. They become fields, and may tell an outcome. */
final class CsvExtras {
  private final Reading reading;
  private final long headerLine;
  private final UnusedFields unusedFields;
  private final List<Extra> extras = new ArrayList<>();

  /** The names of those that differ between the rows of a transaction. */
  private final Set<String> varying = new LinkedHashSet<>();

  private record Extra(int place, String name, boolean mayGiveOutcome) {}

  CsvExtras(CsvHeader header, List<String> names, Reading reading) {
    this.reading = reading;
    headerLine = header.line.number();
    unusedFields = new UnusedFields(reading);
    for (int place = 0; place < names.size(); place++) {
      String name = names.get(place).isEmpty() ? "column " + (place + 1) : names.get(place);
      if (header.isExtra(place)) {
        extras.add(new Extra(place, name, Outcomes.mayGiveOutcome(name)));
      }
    }
  }

  void read(List<String> row, CsvTransaction transaction, long line) {
    for (Extra extra : extras) {
      Object value = extra.place < row.size() ? CsvCells.field(row.get(extra.place)) : null;
      Object earlier = transaction.fields.get(extra.name);
      if (extra.mayGiveOutcome) {
        readOutcome(extra.name, value, transaction, line);
      } else if (value != null && earlier == null) {
        transaction.fields.put(extra.name, value);
        if (!NativeFields.PROTOCOL.contains(extra.name)) {
          unusedFields.unused(extra.name, headerLine);
        }
      } else if (value != null && !value.equals(earlier)) {
        varying.add(extra.name);
      }
    }
  }

  private void readOutcome(
      String name, @Nullable Object value, CsvTransaction transaction, long line) {
    Object earlier = transaction.fields.get(name);
    Status before = Outcomes.fromField(name, earlier);
    Status now = Outcomes.fromField(name, value);
    if (value instanceof String word
        && (word.equalsIgnoreCase("invoke") || word.equals(":invoke"))) {
      throw reading.error(
          line,
          "expected one row for each operation, found an invocation; keep only the rows of completions");
    } else if (before != null && now != null && before != now) {
      throw transaction.conflict(line, Literals.quote(name), earlier, value);
    } else if (earlier == null || now != null) {
      transaction.fields.put(name, value);
    }
  }

  /** Settles the fields of a transaction once all rows are read, and returns its outcome. */
  Status settle(CsvTransaction transaction, @Nullable Status given) {
    Status status =
        Outcomes.of(
            given,
            transaction.fields,
            reading,
            transaction.line,
            name -> unusedFields.notAnOutcome(name, transaction.line));
    transaction.fields.keySet().removeAll(varying);
    transaction.fields.values().removeIf(Objects::isNull);
    return status;
  }

  /** Returns whether one of these columns tells how a transaction ended. */
  static boolean giveOutcome(CsvTransaction transaction) {
    return transaction.fields.entrySet().stream()
        .anyMatch(field -> Outcomes.fromField(field.getKey(), field.getValue()) != null);
  }

  void warn() {
    if (!varying.isEmpty()) {
      reading.warn(
          headerLine,
          "left out what differs between the rows of a transaction: "
              + varying.stream().limit(10).map(Literals::quote).collect(Collectors.joining(", ")));
    }
  }
}
