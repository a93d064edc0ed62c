package dev.seriate.solver.internal.ask;

import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Evidence;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is known about a question. It holds or is violated only by evidence that has passed the
 * gate for the user's history and this question: the constructors see to that.
 */
public final class Answer {
  private final Question question;
  private final Question named;
  private final int committed;
  private final Engine engine;
  private final Map<String, Long> work;
  private final @Nullable Confirmed confirmed;
  private List<String> order = List.of();
  private List<List<@Nullable Object>> sources = List.of();
  private @Nullable Explanation violation;
  private List<Census.Kind> kinds = List.of();
  private @Nullable String reason;
  private List<String> advice = List.of();
  private @Nullable Core stronger;
  private @Nullable Explanation failure;
  private OrderTrial.@Nullable Report orderBy;

  private Answer(
      Recording history,
      Question question,
      Engine engine,
      Map<String, Long> work,
      @Nullable Evidence evidence) {
    this.question = question;
    this.engine = engine;
    this.work = work;
    named = question.about(history);
    committed = history.committed();
    confirmed = evidence == null ? null : Kernel.require(history, question, evidence);
  }

  /**
   * Returns a yes.
   *
   * @param stronger a violation of a stronger level, if one was met on the way
   * @throws IllegalStateException if the kernel rejects the witness
   */
  static Answer yes(
      Recording history,
      Question question,
      Notes notes,
      Outcome.Ordered found,
      @Nullable Core stronger) {
    Answer answer = new Answer(history, question, notes.engine(), notes.work(), found.evidence());
    Witness witness = Objects.requireNonNull(answer.confirmed).witness();
    answer.order = Ids.of(history, witness.order());
    answer.sources = witness.listSources(history);
    answer.stronger = stronger;
    return answer;
  }

  /** Returns a no, with each kind of violation if those were asked for. */
  static Answer no(
      Recording history,
      Question question,
      Notes notes,
      Explanation violation,
      List<Census.Kind> kinds) {
    Answer answer =
        new Answer(history, question, notes.engine(), notes.work(), violation.core().confirmed());
    kinds.forEach(kind -> Kernel.require(history, question, kind.example().core().confirmed()));
    answer.violation = violation;
    answer.kinds = kinds;
    return answer;
  }

  /** Returns that a limit was reached. The reason names the remedy. */
  static Answer unknown(
      Recording history,
      Question question,
      Engine engine,
      String reason,
      List<String> advice,
      @Nullable Explanation stronger) {
    Answer answer = new Answer(history, question, engine, Map.of(), null);
    answer.reason = reason;
    answer.advice = advice;
    answer.failure = stronger;
    answer.stronger = stronger == null ? null : stronger.core();
    return answer;
  }

  Answer withOrderBy(@Nullable OrderTrial trial) {
    orderBy = trial == null ? null : trial.report();
    return this;
  }

  /** Returns the question as it was asked. */
  public Question question() {
    return question;
  }

  /** Returns the question as results name it: without scans, repeatable read is serializability. */
  public Question named() {
    return named;
  }

  public int committed() {
    return committed;
  }

  /** Returns the engine that decided, or that gave up. */
  public Engine engine() {
    return engine;
  }

  public Map<String, Long> work() {
    return work;
  }

  public boolean holds() {
    return confirmed != null && confirmed.holds();
  }

  public boolean isViolated() {
    return confirmed != null && !confirmed.holds();
  }

  public List<String> order() {
    return order;
  }

  public List<List<@Nullable Object>> sources() {
    return sources;
  }

  public @Nullable Explanation violation() {
    return violation;
  }

  public List<Census.Kind> kinds() {
    return kinds;
  }

  public @Nullable String reason() {
    return reason;
  }

  public List<String> advice() {
    return advice;
  }

  /** Returns a violation of a stronger level, if one was met on the way to a yes or an unknown. */
  public @Nullable Core stronger() {
    return stronger;
  }

  /** Returns the explanation of that violation, beside an unknown. */
  public @Nullable Explanation failure() {
    return failure;
  }

  public OrderTrial.@Nullable Report orderBy() {
    return orderBy;
  }
}
