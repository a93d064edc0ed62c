package dev.seriate.history.internal.format.csv;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.csv.CsvHeader.Column;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with one operation a row. The rows of a transaction need not be adjacent. */
public final class CsvReader {
  /** The rules and the count that a database's shell prints around its rows. */
  private static final Pattern DECORATION =
      Pattern.compile("[-+=: ]*+|```\\w*+|\\(\\d++ rows?( affected)?\\)|\\d++ rows? in set.*+");

  private final Reading reading;
  private final RecordingBuilder builder;
  private final CsvHeader header;
  private final List<String> names;
  private final CsvCells cells;
  private final CsvExtras extras;
  private final CsvRows rows;
  private final CsvOperations operations;
  private final Map<Value, CsvTransaction> transactions = new LinkedHashMap<>();
  private @Nullable CsvTransaction latest;
  private boolean anyShortRow;
  private boolean anyCommitRow;
  private boolean anySaysCommitted;

  private CsvReader(Reading reading, CsvHeader header, List<String> names, CsvRows rows) {
    this.rows = rows;
    this.reading = reading;
    this.header = header;
    this.names = names;
    builder = reading.builder();
    cells = new CsvCells(reading);
    operations = new CsvOperations(builder, cells);
    extras = new CsvExtras(header, names, reading);
  }

  public static void read(TextInput text, Reading reading) throws IOException {
    String head = text.head().replace('\uFEFF', ' ');
    CsvHeader found = CsvHeader.find(head);
    if (found == null) {
      List<HeadText.Line> first = HeadText.lines(head, 1);
      throw reading.error(
          first.isEmpty() ? 1 : first.get(0).number(),
          "expected a header that names the columns txn, op, key and value, parted by commas, semicolons, tabs or |, found "
              + (first.isEmpty() ? "nothing" : HeadText.excerpt(first.get(0).text())));
    }
    found.check(reading);
    passOverTitle(head.substring(0, found.line.offset()), found, reading);
    text.skipLines(found.line.offset());
    CsvRows rows = new CsvRows(text, reading, found.separator);
    List<String> names = rows.next();
    while (names != null && rows.line() < found.line.number()) {
      names = rows.next();
    }
    if (names != null) {
      while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
        names.remove(names.size() - 1);
      }
      CsvHeader header = new CsvHeader(found.separator, found.line, names);
      header.check(reading);
      new CsvReader(reading, header, names, rows).readRows();
    }
  }

  private static void passOverTitle(String title, CsvHeader header, Reading reading) {
    boolean warned = false;
    for (HeadText.Line line : HeadText.lines(title, Integer.MAX_VALUE)) {
      List<String> row = CsvHeader.split(line.text(), header.separator);
      if (row.stream().filter(cell -> !cell.isBlank()).count() > 2
          && row.stream().anyMatch(cell -> kind(CsvHeader.letters(cell)) >= 0)) {
        throw reading.error(
            line.number(),
            "expected the header, which is on line "
                + header.line.number()
                + ", above every operation; was the table sorted with it?");
      } else if (!warned
          && CsvHeader.declaration(line.text()) < 0
          && !line.text().startsWith("#")
          && !isDecoration(row)) {
        warned = true;
        reading.warn(line.number(), "passed over the title " + HeadText.excerpt(line.text()));
      }
    }
  }

  private static boolean isDecoration(List<String> row) {
    for (String cell : row) {
      if (!DECORATION.matcher(cell).matches()) {
        return false;
      }
    }
    return true;
  }

  private void readRows() throws IOException {

    for (List<String> row = rows.next(); row != null; row = rows.next()) {
      boolean isShort = row.size() < names.size();
      boolean remark = row.get(0).startsWith("#") && row.stream().skip(1).allMatch(String::isEmpty);
      if (remark || isDecoration(row) || (!isShort && row.subList(0, names.size()).equals(names))) {
        continue;
      } else if (isShort && !anyShortRow && rows.isUnended() && !isMark(row)) {
        rows.cutHere();
        break;
      }
      anyShortRow |= isShort && !isMark(row);
      readRow(row, rows.line());
    }
    if (rows.wasCut() && latest != null && !latest.isClosed()) {
      // The lost row may have been part of it.
      transactions.remove(latest.id);
    }
    cells.finish();
    operations.finish();
    finish();
  }

  private String cell(List<String> row, Column column) {
    int place = header.place(column);
    return place >= 0 && place < row.size() ? row.get(place) : "";
  }

  private CsvOperations.Cell whole(List<String> row, Column column) {
    String quoted = rows.quoted(header.place(column));
    return new CsvOperations.Cell(quoted == null ? cell(row, column) : quoted, quoted != null);
  }

  /** Returns whether a row starts or ends a transaction, and so needs no key and value. */
  private boolean isMark(List<String> row) {
    String op = CsvHeader.letters(cell(row, Column.OP));
    return isBegin(op) || ending(op) != null;
  }

  private static boolean isBegin(String op) {
    return op.equals("begin") || op.equals("start") || op.equals("starttransaction");
  }

  private static @Nullable Status ending(String op) {
    return switch (op) {
      case "commit", "committed" -> Status.COMMITTED;
      case "abort", "aborted", "rollback" -> Status.ABORTED;
      default -> null;
    };
  }

  private static byte kind(String op) {
    return switch (op) {
      case "get", "select" -> Recording.READ;
      case "put", "set", "insert", "update" -> Recording.WRITE;
      case "cas" -> -1;
      default -> PendingOps.anyKind(op);
    };
  }

  private void readRow(List<String> row, long line) {
    for (int place = names.size(); place < row.size(); place++) {
      if (!row.get(place).isEmpty()) {
        throw reading.error(
            line,
            "expected "
                + names.size()
                + " cells, as in the header, found "
                + HeadText.excerpt(row.get(place))
                + " in cell "
                + (place + 1)
                + "; a cell that holds the separator, such as a list or a decimal comma, needs quotes around it");
      }
    }
    String id = cell(row, Column.TXN);
    if (CsvCells.isNull(id)) {
      throw reading.error(
          line,
          "expected the transaction's id in every row, found none; merged cells are saved only in their first row");
    }
    CsvTransaction transaction =
        transactions.computeIfAbsent(
            cells.name(whole(row, Column.TXN).text(), line),
            name -> new CsvTransaction(name, line, reading));
    latest = transaction;
    if (!isSummary(row)) {
      readOperation(row, transaction, line);
    }
    readDetails(row, transaction, line);
    extras.read(row, transaction, line);
  }

  private void readOperation(List<String> row, CsvTransaction transaction, long line) {
    String op = CsvHeader.letters(cell(row, Column.OP));
    CsvOperations.Cell key = whole(row, Column.KEY);
    Status ending = ending(op);
    byte kind = kind(op);
    if ((kind < 0 || kind == PendingOps.DELETE) && header.place(Column.VALUE) < row.size()) {
      operations.unused(whole(row, Column.VALUE));
    }
    if (isBegin(op)) {
      transaction.begin(line);
    } else if (ending != null) {
      anyCommitRow |= ending == Status.COMMITTED;
      transaction.close(ending, line);
    } else if (kind < 0 || kind == PendingOps.SCAN) {
      throw reading.error(
          line,
          "expected read, write, append, delete, begin, commit or abort as the op, found "
              + HeadText.excerpt(cell(row, Column.OP))
              + (kind < 0 ? "" : "; scans need JSON Lines or the notation"));
    } else if (key.text().isEmpty() || key.text().equals("\\N")) {
      throw reading.error(line, "expected a key, found an empty cell");
    } else {
      operations.add(transaction, kind, key, whole(row, Column.VALUE), line);
    }
  }

  /** Returns whether a row only describes its transaction. */
  private boolean isSummary(List<String> row) {
    return CsvCells.isNull(cell(row, Column.OP))
        && Stream.of(Column.KEY, Column.VALUE)
            .allMatch(column -> CsvCells.isNull(cell(row, column)))
        && Stream.of(Column.SESSION, Column.STATUS, Column.START, Column.END)
            .anyMatch(column -> !CsvCells.isNull(cell(row, column)));
  }

  private void readDetails(List<String> row, CsvTransaction transaction, long line) {
    if (!CsvCells.isNull(cell(row, Column.SESSION))) {
      transaction.session(cells.name(whole(row, Column.SESSION).text(), line), line);
    }
    if (!CsvCells.isNull(cell(row, Column.START))) {
      transaction.start(cells.time(cell(row, Column.START), "start", line), line);
    }
    if (!CsvCells.isNull(cell(row, Column.END))) {
      transaction.end(cells.time(cell(row, Column.END), "end", line), line);
    }
    String word = cell(row, Column.STATUS);
    if (!CsvCells.isNull(word)) {
      Status status = PendingOps.status(word);
      if (status == null) {
        throw reading.expected(
            line, "committed, aborted or unknown as the status", HeadText.excerpt(word));
      }
      anySaysCommitted |= status == Status.COMMITTED;
      transaction.status(status, line);
    }
  }

  private void finish() {
    boolean warned = false;
    for (CsvTransaction transaction : transactions.values()) {
      boolean silent = transaction.status() == null && !CsvExtras.giveOutcome(transaction);
      if (silent && !warned && (anyCommitRow || anySaysCommitted)) {
        warned = true;
        reading.warn(
            transaction.line,
            "transaction "
                + Literals.spell(transaction.id)
                + (anyCommitRow
                    ? " has no commit or abort row, as others do; the outcome of each such is unknown"
                    : " has no status, as others do; each such counts as committed"));
      }
      transaction.addTo(
          builder,
          extras.settle(
              transaction, silent && anyCommitRow ? Status.UNKNOWN : transaction.status()));
    }
    extras.warn();
  }
}
