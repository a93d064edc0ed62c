package dev.seriate.solver.internal.explain;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.internal.core.Core;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sets an explanation as lines of plain text. */
final class Layout {
  /** How many transactions, and how many rule instances, the text shows of a huge core. */
  private static final int MOST_LINES = 120;

  /** And how many under each heading of a table. */
  private static final int MOST_ROWS = 18;

  private final Explanation explanation;
  private final Core core;
  private final StringBuilder text = new StringBuilder();

  Layout(Explanation explanation) {
    this.explanation = explanation;
    core = explanation.core();
  }

  String text() {
    text.append(
        "Anomaly: " + explanation.anomaly().title() + ", in " + explanation.summary() + ".\n");
    text.append(ReachText.of(core)).append("\n\n");
    addTable();
    addSentences(explanation.sentences());
    text.append(explanation.hints().isEmpty() ? "" : "\n");
    explanation.hints().forEach(hint -> text.append("Hint: ").append(hint).append('\n'));
    return text.toString();
  }

  private List<Transaction> shown(Section section) {
    return Arrays.stream(section.transactions())
        .limit(section.heading().isEmpty() ? MOST_LINES : MOST_ROWS)
        .mapToObj(core.history()::transaction)
        .toList();
  }

  private void addTable() {
    List<Transaction> shown =
        explanation.table().stream().flatMap(section -> shown(section).stream()).toList();
    int idWidth = width(shown.stream().map(t -> NotationWriter.id(t.id())), 24);
    int opsWidth = width(shown.stream().map(Layout::operations), 48);
    for (Section section : explanation.table()) {
      if (section.transactions().length == 0) {
        continue;
      }
      String indent = section.heading().isEmpty() ? "  " : "    ";
      text.append(section.heading().isEmpty() ? "" : "  " + section.heading() + "\n");
      for (Transaction t : shown(section)) {
        String row =
            pad(NotationWriter.id(t.id()) + ":", idWidth + 1)
                + " "
                + pad(operations(t), opsWidth)
                + remarks(t);
        text.append(indent).append(row.stripTrailing()).append('\n');
      }
      addOmitted(indent, section.transactions().length - shown(section).size());
    }
    text.append('\n');
  }

  /** Returns the width of a column; the few that are wider than a limit stand out of it. */
  private static int width(Stream<String> cells, int limit) {
    return cells.mapToInt(String::length).filter(width -> width <= limit).max().orElse(0);
  }

  private void addSentences(List<Sentence> sentences) {
    Sentence last = sentences.get(sentences.size() - 1);
    List<Sentence> told =
        last.role() == Sentence.Role.CONCLUSION
                && sentences.stream().anyMatch(sentence -> sentence.depth() > 0)
            ? sentences
            : sentences.subList(0, Math.min(sentences.size(), MOST_LINES));
    for (Sentence sentence : told) {
      text.append("  ".repeat(1 + sentence.depth()))
          .append(sentence.number() > 0 ? sentence.number() + ". " : "")
          .append(sentence.text())
          .append('\n');
    }
    boolean concludes = told.size() < sentences.size() && last.role() == Sentence.Role.CONCLUSION;
    addOmitted("  ", sentences.size() - told.size() - (concludes ? 1 : 0));
    text.append(concludes ? "  " + last.text() + "\n" : "");
  }

  private void addOmitted(String indent, int count) {
    text.append(
        count == 0 ? "" : indent + "... and " + count + " more; " + Remedy.SEE_JSON.text() + ".\n");
  }

  private static String operations(Transaction transaction) {
    return transaction.operations().stream()
        .map(NotationWriter::spell)
        .collect(Collectors.joining(" "));
  }

  private String remarks(Transaction transaction) {
    List<String> remarks = new ArrayList<>();
    if (transaction.status() != Status.COMMITTED) {
      remarks.add(transaction.status() == Status.ABORTED ? "aborted" : "outcome unknown");
    }
    transaction
        .session()
        .filter(session -> core.needs() != Level.SERIALIZABLE)
        .ifPresent(session -> remarks.add("session " + Literals.spell(session)));
    transaction.origin().ifPresent(origin -> remarks.add(Literals.printable(origin)));
    return remarks.isEmpty() ? "" : "  # " + String.join(", ", remarks);
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }
}
