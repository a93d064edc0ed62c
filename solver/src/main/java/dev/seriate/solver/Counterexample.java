package dev.seriate.solver;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.List;
import java.util.Optional;

/** A small part of a history that breaks what was checked, and the argument that shows it. */
public abstract class Counterexample {
  private final Explanation explanation;

  Counterexample(Explanation explanation) {
    this.explanation = explanation;
  }

  /** Returns a violating sub-history, which keeps each read with all its possible sources. */
  public History core() {
    return explanation.core().history();
  }

  /** Returns whether no transaction can be taken from the core. */
  public boolean isMinimal() {
    return explanation.core().minimal();
  }

  /** Returns the violation's name, such as "write skew". */
  public String anomaly() {
    return explanation.anomaly().name();
  }

  /** Returns its class in Adya's terms, such as "G2-item", if the history fixes one. */
  public Optional<String> adya() {
    return Optional.ofNullable(explanation.anomaly().adya());
  }

  /** Returns the weakest level that the core violates, unless a limit left that open. */
  public Optional<Level> needsLevel() {
    return explanation.core().needsIsWeakest()
        ? Optional.of(explanation.core().needs())
        : Optional.empty();
  }

  /** Returns the weakest isolation that the core is confirmed to violate, at the level checked. */
  public Isolation breaks() {
    return explanation.core().breaks();
  }

  /**
   * Returns the strongest isolation that allows the core, if any is known to. The rest of the
   * history may break it.
   */
  public Optional<Isolation> allowedBy() {
    return explanation.core().allowedBy();
  }

  /** Returns how the violation was confirmed: "enumeration", "argument" or "proof". */
  public String confirmedBy() {
    return explanation.core().confirmedBy();
  }

  /** Returns signs that the recording is at fault and not the database, to be shown as they are. */
  public List<String> hints() {
    return List.copyOf(explanation.hints());
  }

  /** Returns the sentences of the argument, in the order in which they are read. */
  public List<Statement> steps() {
    Recording core = explanation.core().history();
    return explanation.sentences().stream().map(sentence -> new Statement(sentence, core)).toList();
  }

  /** Returns the core as it is shown, with what the argument does not turn on folded away. */
  public CoreTable table() {
    return new CoreTable(explanation.table());
  }

  /** Returns the core and the argument, as lines for a person to read. */
  public String explanation() {
    return explanation.text();
  }
}
