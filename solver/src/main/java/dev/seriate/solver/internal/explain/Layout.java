package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sets an explanation as lines of plain text. */
final class Layout {
  /**
   * The most sentences that are printed in full, of an argument without cases or of a proof's list.
   */
  private static final int LONGEST_ARGUMENT = 40;

  private static final int LONGEST_PROOF = 14;

  /** How many sentences are printed when there are too many to print them all. */
  private static final int FIRST_FEW = 10;

  /** A row with more operations leaves out those that are no evidence. */
  private static final int MOST_OPERATIONS = 10;

  private static final int MOST_LEGEND_LINES = 8;
  private static final int LONGEST_MEANING = 200;

  private final Explanation explanation;
  private final Table table;
  private final List<Sentence> sentences;

  /** The cells that are evidence, those of a row counted from its first operation. */
  private final BitSet evidence = new BitSet();

  Layout(Explanation explanation) {
    this.explanation = explanation;
    table = explanation.table();
    sentences = explanation.sentences();
    Recording core = explanation.core().history();
    sentences.stream()
        .flatMapToInt(sentence -> Arrays.stream(sentence.ops()))
        .filter(op -> op >= 0)
        .forEach(op -> evidence.set(core.firstOp(core.owner(op)) + core.scans().place(op)));
  }

  /** Returns how many sentences the text tells from the start. It adds any conclusion. */
  static int told(List<Sentence> sentences) {
    boolean concludes = sentences.get(sentences.size() - 1).role() == Sentence.Role.CONCLUSION;
    boolean whole =
        sentences.size() <= (concludes ? LONGEST_ARGUMENT : LONGEST_PROOF)
            || sentences.stream().anyMatch(sentence -> sentence.depth() > 0);
    return whole ? sentences.size() : FIRST_FEW;
  }

  String text() {
    String rows = rows();
    String argument = argument();
    StringBuilder text = new StringBuilder();
    text.append(
        "Anomaly: " + explanation.anomaly().title() + ", in " + explanation.summary() + ".\n");
    text.append(ReachText.of(explanation.core())).append('\n');
    String gist = explanation.anomaly().gist();
    text.append(gist)
        .append(gist.isEmpty() ? "" : "\n")
        .append(ReachText.remarks(explanation.core()))
        .append('\n');
    text.append(rows).append(legend(rows + argument)).append('\n').append(argument);
    text.append(explanation.hints().isEmpty() ? "" : "\n");
    explanation.hints().forEach(hint -> text.append("Hint: ").append(hint).append('\n'));
    return text.toString();
  }

  private String rows() {
    int idWidth = width(table.rows().stream().map(Table.Row::name), 24);
    int opsWidth = width(table.rows().stream().map(this::operations), 48);
    List<String> headings =
        Stream.concat(table.rows().stream().map(Table.Row::heading), Stream.of(""))
            .distinct()
            .toList();
    StringBuilder text = new StringBuilder();
    for (String heading : headings) {
      String indent = heading.isEmpty() ? "  " : "    ";
      text.append(heading.isEmpty() ? "" : "  " + heading + "\n");
      for (Table.Row row : table.rows()) {
        if (row.heading().equals(heading)) {
          String line =
              pad(row.name() + ":", idWidth + 1)
                  + " "
                  + pad(operations(row), opsWidth)
                  + (row.remarks().isEmpty() ? "" : "  # " + String.join(", ", row.remarks()));
          text.append(indent).append(line.stripTrailing()).append('\n');
          text.append(notes(row, indent + " ".repeat(idWidth + 2)));
        }
      }
      table.folds().stream()
          .filter(fold -> fold.heading().equals(heading))
          .forEach(fold -> text.append(indent).append("… and ").append(fold.label()).append('\n'));
    }
    return text.toString();
  }

  /** Returns the key of the aliases that stand in a text. */
  private String legend(String text) {
    Set<String> words = new HashSet<>(Arrays.asList(text.split("\\W+")));
    List<String> entries =
        table.aliases().entrySet().stream()
            .filter(alias -> words.contains(alias.getKey()))
            .map(alias -> alias.getKey() + " = " + Phrases.cut(alias.getValue(), LONGEST_MEANING))
            .toList();
    int perLine = (entries.size() + MOST_LEGEND_LINES - 1) / MOST_LEGEND_LINES;
    StringBuilder lines = new StringBuilder(entries.isEmpty() ? "" : "\n");
    for (int i = 0; i < entries.size(); i += perLine) {
      List<String> line = entries.subList(i, Math.min(entries.size(), i + perLine));
      lines.append("  ").append(String.join(", ", line)).append('\n');
    }
    return lines.toString();
  }

  /** Returns the width of a column; the few that are wider than a limit stand out of it. */
  private static int width(Stream<String> cells, int limit) {
    return cells.mapToInt(String::length).filter(width -> width <= limit).max().orElse(0);
  }

  private String argument() {
    StringBuilder text = new StringBuilder();
    int told = told(sentences);
    for (Sentence sentence : sentences.subList(0, told)) {
      text.append("  ".repeat(1 + sentence.depth()))
          .append(sentence.number() > 0 ? sentence.number() + ". " : "")
          .append(sentence.text())
          .append('\n');
    }
    if (told < sentences.size()) {
      Sentence last = sentences.get(sentences.size() - 1);
      boolean concludes = last.role() == Sentence.Role.CONCLUSION;
      int omitted = sentences.size() - told - (concludes ? 1 : 0);
      text.append("  … and " + omitted + " more; " + Remedy.SEE_JSON.text() + ".\n");
      text.append(concludes ? "  " + last.text() + "\n" : "");
    }
    return text.toString();
  }

  private String operations(Table.Row row) {
    List<String> all = row.operations();
    BitSet shown = shown(row);
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      if (shown.get(i)) {
        kept.add(all.get(i));
      } else if (i == 0 || shown.get(i - 1)) {
        kept.add("…");
      }
    }
    return String.join(" ", kept);
  }

  /** Returns the places of the operations that a row has room for. */
  private BitSet shown(Table.Row row) {
    int size = row.operations().size();
    int first = explanation.core().history().firstOp(row.index());
    BitSet cited = evidence.get(first, first + size);
    BitSet shown = new BitSet();
    IntStream.range(0, size)
        .filter(i -> size <= MOST_OPERATIONS || cited.isEmpty() || cited.get(i))
        .limit(MOST_OPERATIONS)
        .forEach(shown::set);
    return shown;
  }

  /**
   * Gives a line to each operation that has notes. A scan's stand at its first part, shown or not.
   */
  private String notes(Table.Row row, String indent) {
    StringBuilder text = new StringBuilder();
    BitSet shown = shown(row);
    String untold = "";
    for (int i = 0; i < row.operations().size(); i++) {
      String operation = row.operations().get(i);
      untold =
          operation.startsWith("&") && row.notes().get(i).isEmpty() ? untold : row.notes().get(i);
      if (shown.get(i) && !untold.isEmpty()) {
        text.append(indent).append("- ").append(operation).append("  ").append(untold).append('\n');
        untold = "";
      }
    }
    return text.toString();
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }
}
