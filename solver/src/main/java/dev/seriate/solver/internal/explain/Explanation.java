package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.proof.Counting;
import java.util.BitSet;
import java.util.List;

/**
 * A violation, ready to be shown.
 *
 * @param table the transactions to show
 * @param hints signs of a mistake in the recording
 */
public record Explanation(
    Core core, Anomaly anomaly, Table table, List<Sentence> sentences, List<String> hints) {
  /** Explains a core of a history. */
  public static Explanation of(NormalForm whole, Core core) {
    Recording history = core.history();
    Phrases phrases = new Phrases(history, whole.history());
    if (core.certificate() instanceof Certificate.Argument argument
        && argument.steps().isEmpty()
        && argument.cases().isEmpty()
        && argument.rule().kind() != Rule.Kind.SEEN) {
      if (Counting.isCount(argument)) {
        Tally tally = new Tally(history, argument.rule(), phrases);
        List<Sentence> sentences = tally.sentences();
        Table table = new Tabulator(core, phrases, sentences).of(tally.table());
        Anomaly counted =
            ObjectNames.refined(ScanNames.refined(tally.anomaly(), core), whole.history(), core);
        return new Explanation(core, counted, table, sentences, Hints.of(whole));
      }
      Rule rule = argument.rule();
      boolean weak = core.isolation() != Isolation.SERIALIZABLE;
      Defect defect = weak ? defect(history, rule) : NormalForm.of(history).defects().get(0);
      Anomaly anomaly = Anomaly.of(history, defect);
      return of(whole, core, anomaly, phrases, Narrator.narrate(core, defect, phrases));
    }
    return of(
        whole, core, Anomaly.of(whole.history(), core), phrases, Narrator.narrate(core, phrases));
  }

  private static Explanation of(
      NormalForm whole, Core core, Anomaly anomaly, Phrases phrases, List<Sentence> sentences) {
    boolean argued = core.confirmedBy().equals("argument");
    BitSet cast =
        phrases.cast(Layout.told(sentences), argued ? Integer.MAX_VALUE : Tabulator.MOST_ROWS);
    Table table = new Tabulator(core, phrases, sentences).around(cast);
    return new Explanation(
        core,
        ObjectNames.refined(anomaly, whole.history(), core),
        table,
        sentences,
        Hints.of(whole));
  }

  /**
   * Returns the defect that a rule is about. The core may have others, which a weak isolation
   * allows.
   */
  static Defect defect(Recording history, Rule rule) {
    if (rule.reads().length == 2) {
      return new Defect(
          switch (rule.kind()) {
            case FORK -> Defect.Kind.INCOMPATIBLE_ORDER;
            case TWICE -> Defect.Kind.DUPLICATE_ROW;
            default -> Defect.Kind.INTERNAL;
          },
          Math.max(rule.reads()[0], rule.reads()[1]),
          -1,
          Math.min(rule.reads()[0], rule.reads()[1]));
    }
    List<Defect> defects = NormalForm.of(history).defects();
    return defects.stream()
        .filter(defect -> defect.op() == rule.read())
        .findFirst()
        .orElse(defects.get(0));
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
    return new Layout(this).text();
  }
}
