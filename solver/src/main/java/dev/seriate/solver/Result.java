package dev.seriate.solver;

import dev.seriate.history.Level;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.List;
import java.util.Optional;

/** The shorthand for a {@link Verdict} about serializability: one subtype for each outcome. */
public sealed interface Result {
  /** Returns the engine that decided, or that gave up. */
  Engine engine();

  /** Returns the complete result. */
  default Verdict verdict() {
    if (this instanceof Serializable serializable) {
      return serializable.verdict;
    }
    return this instanceof Violation violation ? violation.verdict : ((Unknown) this).verdict;
  }

  /**
   * Returns the result as one line of JSON, which {@link Seriate#verify(String, History)} checks.
   */
  default String toJson() {
    return verdict().toJson();
  }

  /** Returns what came of the order that {@link Seriate#withOrderBy} named, if it named one. */
  default Optional<FieldOrder> orderBy() {
    return verdict().orderBy();
  }

  /** The history is serializable, by an order that has been replayed. */
  final class Serializable implements Result {
    private final Verdict verdict;

    Serializable(Verdict verdict) {
      this.verdict = verdict;
    }

    @Override
    public Engine engine() {
      return verdict.engine();
    }

    /** Returns the ids in a serial order. An unknown transaction is there if taken as committed. */
    public List<String> order() {
      return verdict.order();
    }

    /**
     * Returns a stronger level that the history was seen to fail. If empty, it may still fail one.
     */
    public Optional<Level> failsLevel() {
      return verdict.failsLevel();
    }

    @Override
    public String toString() {
      return "serializable";
    }
  }

  /** The history is not serializable. */
  final class Violation extends Counterexample implements Result {
    private final Verdict verdict;

    Violation(Verdict verdict, Explanation explanation) {
      super(explanation);
      this.verdict = verdict;
    }

    @Override
    public Engine engine() {
      return verdict.engine();
    }

    /** Returns each kind found after {@link Seriate#withAllAnomalies}, the most severe first. */
    public List<AnomalyKind> anomalies() {
      return verdict.anomalies();
    }

    @Override
    public String toString() {
      return "not serializable\n" + explanation();
    }
  }

  /** A limit was reached before there was a verdict. */
  final class Unknown implements Result {
    private final Verdict verdict;

    Unknown(Verdict verdict) {
      this.verdict = verdict;
    }

    @Override
    public Engine engine() {
      return verdict.engine();
    }

    /** Returns which limit, and the remedy. */
    public String reason() {
      return verdict.reason().orElseThrow();
    }

    /** Returns what would help to decide this history, as sentences, the most promising first. */
    public List<String> advice() {
      return verdict.advice();
    }

    /**
     * Returns a stronger level that the history was seen to fail. If empty, it may still fail one.
     */
    public Optional<Level> failsLevel() {
      return verdict.failsLevel();
    }

    /** Returns the violation of {@link #failsLevel}. It says nothing about the level asked for. */
    public Optional<Counterexample> failure() {
      return verdict.failure();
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
