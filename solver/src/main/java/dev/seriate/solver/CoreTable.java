package dev.seriate.solver;

import dev.seriate.solver.internal.explain.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The core of a {@link Counterexample} as it is shown: the transactions that the argument turns on,
 * and the others folded away. Each index in {@code core().transactions()} stands in one fold, or in
 * the rows. Ids, keys and values stand as plain text, with no markup escaped.
 */
public final class CoreTable {
  private final Table table;

  CoreTable(Table table) {
    this.table = table;
  }

  /** Returns the transactions to show. Those under one heading stand together. */
  public List<Row> rows() {
    return table.rows().stream().map(Row::new).toList();
  }

  /** Returns the groups of transactions that have no row. */
  public List<Fold> folds() {
    return table.folds().stream().map(Fold::new).toList();
  }

  /** Returns each alias in the rows, folds and sentences, with what it stands for. */
  public Map<String, String> aliases() {
    return table.aliases();
  }

  /** Returns the id or alias of any transaction of the core, folded or not. */
  public String name(int index) {
    return table.names().get(index);
  }

  /** One transaction. */
  public static final class Row {
    private final Table.Row row;

    private Row(Table.Row row) {
      this.row = row;
    }

    /** Returns its index in the core. */
    public int index() {
      return row.index();
    }

    /** Returns its id or alias. */
    public String name() {
      return row.name();
    }

    /**
     * Returns each of its operations in the core, such as {@code r(cart=[1 … 12 13])}. A scan has
     * the query's own condition and one key that matters, as in {@code scan(keys 10..19: no 14)};
     * each further key of it is an operation that starts with {@code &}.
     */
    public List<String> operations() {
      return row.operations();
    }

    /**
     * Returns the notes of each of its {@link #operations} as one line, empty where it has none.
     */
    public List<String> notes() {
      return row.notes();
    }

    /**
     * Returns its label, outcome, session, times, extra fields and origin, as far as they matter.
     */
    public List<String> remarks() {
      return row.remarks();
    }

    /** Returns the part that it plays in a count, such as "Installed by". */
    public Optional<String> heading() {
      return Optional.of(row.heading()).filter(heading -> !heading.isEmpty());
    }
  }

  /** Transactions that the core needs and the reader does not. */
  public static final class Fold {
    private final Table.Fold fold;

    private Fold(Table.Fold fold) {
      this.fold = fold;
    }

    /** Returns what they are, such as "12 earlier appenders of cart". */
    public String label() {
      return fold.label();
    }

    /** Returns their indexes in the core. */
    public List<Integer> indexes() {
      return fold.indexes();
    }

    /** Returns the heading of the rows that it continues. */
    public Optional<String> heading() {
      return Optional.of(fold.heading()).filter(heading -> !heading.isEmpty());
    }
  }
}
