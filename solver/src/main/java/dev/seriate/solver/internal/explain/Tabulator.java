package dev.seriate.solver.internal.explain;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scan;
import dev.seriate.history.internal.model.Scans;
import dev.seriate.history.internal.model.Times;
import dev.seriate.solver.internal.core.Core;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the transactions of a core that get a row, and spells them. */
final class Tabulator {
  /** How many rows a table has, unless its sentences name more. */
  static final int MOST_ROWS = 20;

  /** The most rows under each heading of a count. */
  private static final int MOST_UNDER_HEADING = 12;

  private static final int MOST_FIELDS = 8;
  private static final int LONGEST_FIELD = 48;

  private final Recording core;
  private final Phrases phrases;
  private final Aliases aliases;
  private final boolean sessions;
  private final boolean times;

  Tabulator(Core told, Phrases phrases, List<Sentence> sentences) {
    core = told.history();
    this.phrases = phrases;
    aliases = phrases.aliases();
    Set<String> kinds = new HashSet<>();
    sentences.forEach(sentence -> sentence.edges().forEach(edge -> kinds.add(edge.kind())));
    // An enumeration does not say which orders it used.
    boolean unsaid = !kinds.contains("session") && !kinds.contains("time");
    sessions = kinds.contains("session") || (unsaid && told.needs() != Level.SERIALIZABLE);
    times = kinds.contains("time") || (unsaid && told.needs() == Level.STRICT);
  }

  /** Shows the transactions that the sentences name, or the first few if they name none. */
  Table around(BitSet named) {
    BitSet shown = (BitSet) named.clone();
    if (shown.isEmpty()) {
      shown.set(0, Math.min(core.size(), MOST_ROWS));
    }
    List<Table.Fold> folds = Folds.of(core, phrases, shown);
    return table(shown.stream().mapToObj(t -> row("", t, named)).toList(), folds);
  }

  /** Shows the first few of each part of a count. */
  Table of(List<Section> sections) {
    List<Table.Row> rows = new ArrayList<>();
    List<Table.Fold> folds = new ArrayList<>();
    BitSet placed = new BitSet();
    for (Section section : sections) {
      List<Integer> all = Arrays.stream(section.transactions()).boxed().toList();
      int shown = all.size() <= MOST_UNDER_HEADING + 1 ? all.size() : MOST_UNDER_HEADING;
      all.subList(0, shown).forEach(t -> rows.add(row(section.heading(), t, new BitSet())));
      if (shown < all.size()) {
        folds.add(
            new Table.Fold(
                section.heading(), (all.size() - shown) + " more", all.subList(shown, all.size())));
      }
      all.forEach(placed::set);
    }
    List<Integer> rest =
        IntStream.range(0, core.size()).filter(t -> !placed.get(t)).boxed().toList();
    if (!rest.isEmpty()) {
      folds.add(Folds.others(rest));
    }
    return table(List.copyOf(rows), List.copyOf(folds));
  }

  private Table table(List<Table.Row> rows, List<Table.Fold> folds) {
    return new Table(
        rows,
        folds,
        aliases.legend(),
        IntStream.range(0, core.size()).mapToObj(t -> aliases.idSoFar(core.id(t))).toList());
  }

  private Table.Row row(String heading, int t, BitSet named) {
    String name = aliases.id(core.id(t));
    int[] cast = named.stream().toArray();
    List<String> operations = new ArrayList<>();
    int op = core.firstOp(t);
    while (op < core.firstOp(t + 1)) {
      operations.add(core.isScanned(op) ? scan(core.scans().of(op)) : plain(op, cast));
      op = core.isScanned(op) ? core.scans().of(op).endOp() : op + (core.isSwap(op) ? 2 : 1);
    }
    return new Table.Row(
        heading,
        t,
        name,
        List.copyOf(operations),
        notes(core.transaction(t), operations.size()),
        remarks(core.transaction(t)));
  }

  private String plain(int op, int[] cast) {
    if (core.isSwap(op)) {
      return "cas("
          + phrases.key(op)
          + "="
          + phrases.value(op)
          + " to "
          + phrases.value(op + 1)
          + ")";
    }
    return NotationWriter.word(core.operation(op).kind())
        + "("
        + phrases.key(op)
        + (phrases.scanText().isDelete(op) ? "" : "=" + phrases.value(op, cast))
        + ")";
  }

  /** Spells the query's own condition, with what the core keeps of its answer. */
  private String scan(Scan scan) {
    return IntStream.range(scan.firstOp(), scan.endOp())
        .mapToObj(
            op ->
                core.isMissed(op)
                    ? "no " + phrases.key(op)
                    : phrases.key(op) + "=" + phrases.value(op))
        .collect(
            Collectors.joining(
                ", ",
                (scan.atOnce() ? "& " : "") + "scan(" + aliases.condition(scan.asked()) + ": ",
                ")"));
  }

  /** The parts of one scan have the same notes, which are shown once. */
  private static List<String> notes(Transaction transaction, int operations) {
    List<String> all = new ArrayList<>();
    IntList atOnce = Scans.placesAtOnce(transaction);
    for (int place = 0; place < operations; place++) {
      Map<String, @Nullable Object> notes = transaction.notes(place);
      StringJoiner line = new StringJoiner("; ");
      if (!atOnce.contains(place) || !notes.equals(transaction.notes(place - 1))) {
        notes.forEach(
            (name, note) ->
                line.add(
                    name + ": " + (note instanceof String text ? text : JsonTrees.write(note))));
      }
      // SQL often spans lines, and escapes would make it hard to read.
      all.add(Literals.printable(line.toString().replaceAll("(?:\\R|\\t)\\s*", " ")));
    }
    return List.copyOf(all);
  }

  private List<String> remarks(Transaction transaction) {
    List<String> remarks = new ArrayList<>();
    transaction.label().ifPresent(label -> remarks.add("label=" + Literals.printable(label)));
    if (transaction.status() != Status.COMMITTED) {
      remarks.add(transaction.status() == Status.ABORTED ? "aborted" : "outcome unknown");
    }
    if (sessions) {
      transaction
          .session()
          .ifPresent(session -> remarks.add("session " + aliases.session(session)));
    }
    if (times) {
      Times.of(transaction).forEach((name, time) -> remarks.add(name + " " + time));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(transaction.fields());
    fields.remove("label");
    fields.entrySet().stream()
        .limit(MOST_FIELDS)
        .forEach(field -> remarks.add(field(field.getKey()) + "=" + field(field.getValue())));
    if (fields.size() > MOST_FIELDS) {
      remarks.add("…");
    }
    transaction.origin().ifPresent(origin -> remarks.add(Literals.printable(origin)));
    return List.copyOf(remarks);
  }

  private static String field(@Nullable Object item) {
    String text =
        item instanceof String word
            ? Literals.spell(new Value.Text(word))
            : Literals.printable(JsonTrees.write(item));
    return Phrases.cut(text, LONGEST_FIELD);
  }
}
