package dev.seriate.history.internal.format.csv;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives operations their keys and values, which for quoted cells may depend on later rows. */
final class CsvOperations {
  private final RecordingBuilder builder;
  private final CsvCells cells;
  private final CsvQuotes keyQuotes = new CsvQuotes();
  private final CsvQuotes valueQuotes = new CsvQuotes();

  /** The quoted values that turned out to be text. */
  private final Set<String> texts = new HashSet<>();

  /**
   * The operations from the first that is in doubt, so that keys are numbered in the file's order.
   */
  private final List<Op> waiting = new ArrayList<>();

  /** A cell's text, with any spaces inside its quotes. */
  record Cell(String text, boolean quoted) {}

  /** An operation. A doubt is the text of a quoted cell that spells a number, a boolean or null. */
  private record Op(
      CsvTransaction owner,
      byte kind,
      Value key,
      @Nullable String keyDoubt,
      Value value,
      @Nullable String valueDoubt,
      @Nullable String list) {}

  CsvOperations(RecordingBuilder builder, CsvCells cells) {
    this.builder = builder;
    this.cells = cells;
  }

  void add(CsvTransaction owner, byte kind, Cell keyCell, Cell valueCell, long line) {
    owner.operate(line);
    Value key = cells.key(keyCell.text, line);
    Value value = kind == PendingOps.DELETE ? Value.NULL : cells.value(valueCell.text, line);
    Op op =
        new Op(
            owner,
            kind,
            key,
            doubt(keyQuotes, keyCell, key),
            value,
            kind == PendingOps.DELETE ? null : doubt(valueQuotes, valueCell, value),
            value instanceof Value.Items && valueCell.text.contains("\"") ? valueCell.text : null);
    if (waiting.isEmpty() && op.keyDoubt == null && op.valueDoubt == null && op.list == null) {
      settle(op);
    } else {
      waiting.add(op);
    }
  }

  /** Notes the value cell of a row that has no use for one, since it shows how null is written. */
  void unused(Cell valueCell) {
    if (!valueCell.quoted && valueCell.text.isEmpty()) {
      valueQuotes.bareEmpty();
    }
  }

  private static @Nullable String doubt(CsvQuotes quotes, Cell cell, Value value) {
    if (!cell.quoted) {
      quotes.bare(cell.text, value);
    }
    return cell.quoted && CsvQuotes.isScalar(value) ? cell.text : null;
  }

  void finish() {
    for (Op op : waiting) {
      if (op.valueDoubt != null && valueQuotes.isText(op.valueDoubt)) {
        texts.add(op.valueDoubt);
      }
    }
    for (Op op : waiting) {
      settle(op);
    }
    waiting.clear();
  }

  private void settle(Op op) {
    int key =
        builder.key(
            op.keyDoubt != null && keyQuotes.isText(op.keyDoubt)
                ? new Value.Text(op.keyDoubt)
                : op.key);
    Value value =
        op.valueDoubt != null && texts.contains(op.valueDoubt)
            ? new Value.Text(op.valueDoubt)
            : op.value;
    if (op.list != null && Literals.json(op.list) instanceof Value.Items items) {
      value = CsvCells.elements(items, texts);
    }
    if (op.kind == Recording.READ && value instanceof Value.Items items) {
      int list = ListValues.EMPTY;
      for (Value element : items.elements()) {
        list = builder.list(list, builder.version(key, element));
      }
      op.owner.add(Recording.READ_LIST, key, list);
    } else {
      op.owner.add(op.kind, key, builder.version(key, value));
    }
  }
}
