package dev.seriate.solver;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.ask.Finding;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.json.ResultJson;
import java.util.List;
import java.util.Optional;

/**
 * Whether a history has an isolation. It {@link #holds}, or has a {@link #violation}, or a limit
 * left that open for a {@link #reason}.
 */
public final class Verdict {
  private final ResultJson json;
  private final Finding finding;

  Verdict(ResultJson json) {
    this.json = json;
    finding = json.finding();
  }

  /**
   * Returns the isolation that was checked. After {@link Seriate#checkRepeatableRead} it is {@code
   * SERIALIZABLE}, which then applies only to the rows that scans returned.
   */
  public Isolation isolation() {
    return json.criterion().isolation();
  }

  /** Returns the level at which it was checked. */
  public Level level() {
    return json.level();
  }

  /** Returns the engine that decided, or that gave up. */
  public Engine engine() {
    return finding.engine();
  }

  /** Returns true if the history is confirmed to have the isolation. False may also be unknown. */
  public boolean holds() {
    return finding instanceof Finding.Ordered;
  }

  /** Returns the ids in a commit order if the isolation holds, and else none. */
  public List<String> order() {
    return json.order();
  }

  /** Returns the violation, if the isolation is confirmed not to hold. */
  public Optional<Counterexample> violation() {
    return finding instanceof Finding.Refuted refuted
        ? Optional.of(new Counterexample(refuted.explanation()) {})
        : Optional.empty();
  }

  /** Returns each kind found after {@link Seriate#withAllAnomalies}, the most severe first. */
  public List<AnomalyKind> anomalies() {
    return AnomalyKind.of(finding);
  }

  /** Returns which limit was reached, and the remedy, if there is no verdict. */
  public Optional<String> reason() {
    return finding instanceof Finding.GaveUp gaveUp
        ? Optional.of(gaveUp.reason())
        : Optional.empty();
  }

  /** Returns what would help most if there is no verdict, as sentences. */
  public List<String> advice() {
    return finding instanceof Finding.GaveUp gaveUp ? gaveUp.advice() : List.of();
  }

  /** Returns a stronger level that is confirmed to fail. If empty, one may still fail. */
  public Optional<Level> failsLevel() {
    return finding instanceof Finding.Ordered ordered
        ? Optional.ofNullable(ordered.stronger()).map(Core::needs)
        : stronger().map(explanation -> explanation.core().needs());
  }

  /** Returns the violation of that stronger level, if there is no verdict at this one. */
  public Optional<Counterexample> failure() {
    return stronger().map(explanation -> new Counterexample(explanation) {});
  }

  private Optional<Explanation> stronger() {
    return finding instanceof Finding.GaveUp gaveUp
        ? Optional.ofNullable(gaveUp.stronger())
        : Optional.empty();
  }

  /** Returns what came of the order that {@link Seriate#withOrderBy} named. */
  public Optional<FieldOrder> orderBy() {
    return Optional.ofNullable(json.orderBy()).map(FieldOrder::new);
  }

  /** Returns one line of JSON, which {@link Seriate#verify(String, History)} checks. */
  public String toJson() {
    return json.line();
  }

  @Override
  public String toString() {
    return holds()
        ? json.criterion() + " holds"
        : violation()
            .map(violation -> json.criterion() + " is violated\n" + violation.explanation())
            .orElseGet(() -> "unknown: " + reason().orElseThrow());
  }
}
