package dev.seriate.solver;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.json.SavedResult;
import java.time.Duration;
import java.util.Objects;

/** What came of verifying a result against a history. */
public final class Audit {
  private final SavedResult saved;
  private final Recording history;
  private final Question question;
  private final Settings settings;
  private final boolean decided;
  private final boolean accepted;
  private final String message;

  Audit(SavedResult saved, Recording history, Question question, Settings settings) {
    this.saved = saved;
    this.history = history;
    this.question = question;
    this.settings = settings;
    String said;
    Throwable failure = null;
    try {
      said = saved.verify(question, settings.budget());
    } catch (Rejected | LimitReached | OutOfMemoryError e) {
      failure = e;
      said = e instanceof Rejected ? String.valueOf(e.getMessage()) : LimitReached.of(e).reason();
    }
    message = said;
    accepted = failure == null;
    decided = accepted || failure instanceof Rejected;
  }

  /** Returns the audit of the same result whose evidence must hold for another isolation too. */
  public Audit at(Isolation other) {
    return at(Objects.requireNonNull(other), true);
  }

  private Audit at(Isolation isolation, boolean missesBind) {
    Question other =
        new Question(isolation, question.level(), question.skew(), missesBind).about(history);
    return other.equals(question) ? this : new Audit(saved, history, other, settings);
  }

  /** Returns as {@link #at} does, for what {@link Seriate#checkRepeatableRead} decides. */
  public Audit atRepeatableRead() {
    return at(Isolation.SERIALIZABLE, false);
  }

  /**
   * Returns the isolation at which the evidence was checked. At repeatable read it is {@code
   * SERIALIZABLE}, which then applies only to the rows that scans returned.
   */
  public Isolation isolation() {
    return question.isolation();
  }

  /** Returns whether the evidence was checked without the rows that scans missed. */
  public boolean isRepeatableRead() {
    return !question.missesBind();
  }

  /** Returns the clock skew at which the evidence was checked. It may be the result's own. */
  public Duration clockSkew() {
    return question.skew();
  }

  /** Returns whether the result's evidence proves its verdict. */
  public boolean accepted() {
    return accepted;
  }

  /** Returns false if a limit was reached, so that the result is neither accepted nor rejected. */
  public boolean decided() {
    return decided;
  }

  /** Returns what was checked, why the result is rejected, or which limit was reached. */
  public String message() {
    return message;
  }

  /** Returns the level at which the evidence was checked. */
  public Level level() {
    return question.level();
  }

  @Override
  public String toString() {
    return (accepted ? "accepted: " : decided ? "rejected: " : "unknown: ") + message;
  }
}
