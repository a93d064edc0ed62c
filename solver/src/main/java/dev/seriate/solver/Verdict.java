package dev.seriate.solver;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Census;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.json.ResultJson;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The complete result of a check: the question as it was asked, its {@link #outcome}, and the
 * evidence. One that holds has an {@link #order}, a violated one a {@link #violation}, and an
 * unknown one a {@link #reason}.
 */
public final class Verdict {
  /** The three answers. */
  public enum Outcome {
    /** The history is confirmed to have the isolation. */
    HOLDS,
    /** The history is confirmed to violate it. */
    VIOLATED,
    /** A limit was reached first. */
    UNKNOWN
  }

  /**
   * Whose write a read saw.
   *
   * @param reader the id of the transaction that made the read
   * @param operation the read's index among that one's operations
   * @param key for a read in a scan, the key that it is about
   * @param writer the id of the source; empty for the initial state
   */
  public record Source(
      String reader, int operation, Optional<Value> key, Optional<String> writer) {}

  private final Answer answer;

  Verdict(Answer answer) {
    this.answer = answer;
  }

  /** Returns whether the isolation holds, is violated or is unknown. */
  public Outcome outcome() {
    return answer.holds()
        ? Outcome.HOLDS
        : answer.isViolated() ? Outcome.VIOLATED : Outcome.UNKNOWN;
  }

  /**
   * Returns the isolation that was checked. At {@link #isRepeatableRead repeatable read} it is
   * {@code SERIALIZABLE}, which then applies only to the rows that scans returned.
   */
  public Isolation isolation() {
    return answer.question().isolation();
  }

  /** Returns whether it comes from {@link Seriate#checkRepeatableRead}. */
  public boolean isRepeatableRead() {
    return !answer.question().missesBind();
  }

  /** Returns the level at which it was checked. */
  public Level level() {
    return answer.question().level();
  }

  /** Returns the clock skew that real time was allowed. */
  public Duration clockSkew() {
    return answer.question().skew();
  }

  /** Returns the engine that decided, or that gave up. */
  public Engine engine() {
    return answer.engine();
  }

  /** Returns whether the outcome is {@code HOLDS}. False may also be unknown. */
  public boolean holds() {
    return answer.holds();
  }

  /** Returns the ids in a commit order if the isolation holds, and else none. */
  public List<String> order() {
    return answer.order();
  }

  /**
   * Returns the sources that complete the {@link #order} to a witness. A read that is not listed
   * has the usual source: the latest transaction before the reader that left the value.
   */
  public List<Source> sources() {
    return answer.sources().stream()
        .map(
            source ->
                new Source(
                    String.valueOf(source.get(0)),
                    (Integer) Objects.requireNonNull(source.get(1)),
                    source.size() > 3 ? Optional.of(Value.of(source.get(3))) : Optional.empty(),
                    Optional.ofNullable(source.get(2)).map(String::valueOf)))
        .toList();
  }

  /** Returns the violation, if the isolation is confirmed not to hold. */
  public Optional<Counterexample> violation() {
    return Optional.ofNullable(answer.violation()).map(Verdict::counterexample);
  }

  /** Returns each kind found after {@link Seriate#withAllAnomalies}, the most severe first. */
  public List<AnomalyKind> anomalies() {
    return answer.kinds().stream().map(AnomalyKind::new).toList();
  }

  /**
   * Returns the violations of {@link #anomalies} by the labels that take part, the most frequent
   * first. It is empty if none has a label.
   */
  public List<LabelGroup> byLabels() {
    return Census.byLabels(answer.kinds()).stream().map(LabelGroup::new).toList();
  }

  /** Returns which limit was reached, and the remedy, if there is no verdict. */
  public Optional<String> reason() {
    return Optional.ofNullable(answer.reason());
  }

  /** Returns what would help most if there is no verdict, as sentences. */
  public List<String> advice() {
    return answer.advice();
  }

  /** Returns a stronger level that is confirmed to fail. If empty, one may still fail. */
  public Optional<Level> failsLevel() {
    return Optional.ofNullable(answer.stronger()).map(Core::needs);
  }

  /** Returns the violation of that stronger level, if there is no verdict at this one. */
  public Optional<Counterexample> failure() {
    return Optional.ofNullable(answer.failure()).map(Verdict::counterexample);
  }

  /** Returns what came of the order that {@link Seriate#withOrderBy} named. */
  public Optional<FieldOrder> orderBy() {
    return Optional.ofNullable(answer.orderBy()).map(FieldOrder::new);
  }

  /** Returns one line of JSON, which {@link Seriate#verify(String, History)} checks. */
  public String toJson() {
    return JsonTrees.write(ResultJson.tree(answer));
  }

  /** Returns the shorthand for a verdict about serializability. */
  Result toResult() {
    Explanation violation = answer.violation();
    return violation != null
        ? new Result.Violation(this, violation)
        : holds() ? new Result.Serializable(this) : new Result.Unknown(this);
  }

  private static Counterexample counterexample(Explanation explanation) {
    return new Counterexample(explanation) {};
  }

  @Override
  public String toString() {
    String name = answer.named().name();
    return holds()
        ? name + " holds"
        : violation()
            .map(violation -> name + " is violated\n" + violation.explanation())
            .orElseGet(() -> "unknown: " + reason().orElseThrow());
  }
}
