package dev.seriate.solver;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.ask.Finding;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.json.ResultJson;
import java.util.List;
import java.util.Optional;

/** The verdict on a history. */
public sealed interface Result {
  /** Returns the engine that decided, or that gave up. */
  Engine engine();

  /**
   * Returns the result as one line of JSON, which {@link Seriate#verify(String, History)} checks.
   */
  default String toJson() {
    return json().line();
  }

  /** Returns what came of the order that {@link Seriate#withOrderBy} named, if it named one. */
  default Optional<FieldOrder> orderBy() {
    return Optional.ofNullable(json().orderBy()).map(FieldOrder::new);
  }

  private ResultJson json() {
    if (this instanceof Serializable serializable) {
      return serializable.json;
    }
    return this instanceof Violation violation ? violation.json : ((Unknown) this).json;
  }

  /** The history is serializable, by an order that has been replayed. */
  final class Serializable implements Result {
    private final Finding.Ordered finding;
    private final ResultJson json;

    Serializable(Finding.Ordered finding, ResultJson json) {
      this.finding = finding;
      this.json = json;
    }

    @Override
    public Engine engine() {
      return finding.engine();
    }

    /** Returns the ids in a serial order. An unknown transaction is there if taken as committed. */
    public List<String> order() {
      return json.order();
    }

    /**
     * Returns a stronger level that the history was seen to fail. If empty, it may still fail one.
     */
    public Optional<Level> failsLevel() {
      return Optional.ofNullable(finding.stronger()).map(Core::needs);
    }

    @Override
    public String toString() {
      return "serializable";
    }
  }

  /** The history is not serializable. */
  final class Violation extends Counterexample implements Result {
    private final ResultJson json;

    Violation(Finding.Refuted finding, ResultJson json) {
      super(finding.explanation());
      this.json = json;
    }

    @Override
    public Engine engine() {
      return json.finding().engine();
    }

    /** Returns each kind found after {@link Seriate#withAllAnomalies}, the most severe first. */
    public List<AnomalyKind> anomalies() {
      return AnomalyKind.of(json.finding());
    }

    @Override
    public String toString() {
      return "not serializable\n" + explanation();
    }
  }

  /** A limit was reached before there was a verdict. */
  final class Unknown implements Result {
    private final Finding.GaveUp finding;
    private final ResultJson json;

    Unknown(Finding.GaveUp finding, ResultJson json) {
      this.finding = finding;
      this.json = json;
    }

    @Override
    public Engine engine() {
      return json.finding().engine();
    }

    /** Returns which limit, and the remedy. */
    public String reason() {
      return finding.reason();
    }

    /** Returns what would help to decide this history, as sentences, the most promising first. */
    public List<String> advice() {
      return finding.advice();
    }

    /**
     * Returns a stronger level that the history was seen to fail. If empty, it may still fail one.
     */
    public Optional<Level> failsLevel() {
      return Optional.ofNullable(finding.stronger()).map(stronger -> stronger.core().needs());
    }

    /** Returns the violation of {@link #failsLevel}. It says nothing about the level asked for. */
    public Optional<Counterexample> failure() {
      return Optional.ofNullable(finding.stronger())
          .map(stronger -> new Counterexample(stronger) {});
    }

    @Override
    public String toString() {
      return "unknown: "
          + reason()
          + failsLevel()
              .map(
                  level ->
                      "\nIt is not "
                          + level.longName()
                          + ".\n"
                          + failure().orElseThrow().explanation())
              .orElse("");
    }
  }
}
