package dev.seriate.history.internal.format.csv;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells what quotes mean in one column. Some programs quote every cell, and others only text, so
 * {@code "5"} and {@code ""} are text only if the column holds their bare spellings too.
 */
final class CsvQuotes {
  private final LongOpenHashSet bareIntegers = new LongOpenHashSet();
  private final Set<String> bareOthers = new HashSet<>();
  private boolean bareNull;

  /** Notes a cell without quotes, and what it was read as. */
  void bare(String cell, Value value) {
    if (Literals.word(cell) instanceof Value.Int number) {
      bareIntegers.add(number.value());
    } else if (isScalar(value)) {
      bareOthers.add(cell);
    }
    bareNull |= value instanceof Value.Null;
  }

  void bareEmpty() {
    bareOthers.add("");
  }

  /** Returns whether a quoted cell is text. That is settled only once all rows are read. */
  boolean isText(String cell) {
    return Literals.word(cell) instanceof Value.Int number
        ? bareIntegers.contains(number.value())
        : bareOthers.contains(cell) || (bareNull && CsvCells.isNull(cell));
  }

  /** Returns whether quotes could make text of a value. JSON needs them for its commas. */
  static boolean isScalar(Value value) {
    return !(value instanceof Value.Text
        || value instanceof Value.Items
        || value instanceof Value.Fields);
  }
}
