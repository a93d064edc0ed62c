package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.core.Core;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A violation, ready to be shown.
 *
 * @param hints signs of a mistake in the recording
 */
public record Explanation(
    Core core, Anomaly anomaly, List<Sentence> sentences, List<String> hints) {
  /** How many transactions, and how many rule instances, the text shows of a huge core. */
  private static final int MOST_LINES = 120;

  /** Explains a core of a history. */
  public static Explanation of(NormalForm whole, Core core) {
    Recording history = core.history();
    if (core.certificate() instanceof Certificate.Argument argument
        && argument.steps().isEmpty()
        && argument.cases().isEmpty()) {
      Defect defect = NormalForm.of(history).defects().get(0);
      return new Explanation(
          core, Anomaly.of(defect.kind()), Narrator.narrate(history, defect), Hints.of(whole));
    }
    return new Explanation(
        core, Anomaly.of(core), Narrator.narrate(history, core.certificate()), Hints.of(whole));
  }

  /** Describes the core in a few words. */
  public String summary() {
    int size = core.history().size();
    return (core.minimal() ? "a minimal core of " : "a core of ")
        + size
        + (size == 1 ? " transaction" : " transactions")
        + (core.minimal() ? "" : ", not minimal");
  }

  /** Returns the explanation as lines of plain text. */
  public String text() {
    StringBuilder text =
        new StringBuilder("Anomaly: " + anomaly.title() + ", in " + summary() + ".\n\n");
    List<Transaction> all = core.history().transactions();
    List<Transaction> shown = all.subList(0, Math.min(all.size(), MOST_LINES));
    int idWidth =
        shown.stream()
            .mapToInt(t -> NotationWriter.id(t.id()).length())
            .filter(width -> width <= 24)
            .max()
            .orElse(0);
    int opsWidth =
        shown.stream()
            .mapToInt(t -> operations(t).length())
            .filter(width -> width <= 48)
            .max()
            .orElse(0);
    for (Transaction t : shown) {
      text.append(
              ("  "
                      + pad(NotationWriter.id(t.id()) + ":", idWidth + 1)
                      + " "
                      + pad(operations(t), opsWidth)
                      + remarks(t))
                  .stripTrailing())
          .append('\n');
    }
    text.append(omitted(all.size() - shown.size())).append('\n');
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
    text.append(omitted(sentences.size() - told.size() - (concludes ? 1 : 0)))
        .append(concludes ? "  " + last.text() + "\n" : "")
        .append(hints.isEmpty() ? "" : "\n");
    hints.forEach(hint -> text.append("Hint: ").append(hint).append('\n'));
    return text.toString();
  }

  private static String omitted(int count) {
    return count == 0 ? "" : "  ... and " + count + " more; " + Remedy.SEE_JSON.text() + ".\n";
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
