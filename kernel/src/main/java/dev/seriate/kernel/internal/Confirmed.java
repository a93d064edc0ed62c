package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import java.lang.ref.WeakReference;

/**
 * Evidence that has passed the gate for one history and one question. Only the kernel makes these.
 */
public final class Confirmed implements Ruling, Evidence {
  /** Weak, so that a result does not keep a large history alive. */
  private final WeakReference<Recording> history;

  private final Question question;
  private final Evidence evidence;

  Confirmed(Recording history, Question question, Evidence evidence) {
    this.history = new WeakReference<>(history);
    this.question = question;
    this.evidence = evidence;
  }

  public Question question() {
    return question;
  }

  /** Returns whether the answer is yes, so that the evidence is a witness and not a refutation. */
  public boolean holds() {
    return evidence instanceof Witness;
  }

  public Witness witness() {
    return (Witness) evidence;
  }

  public Refutation refutation() {
    return (Refutation) evidence;
  }

  Evidence evidence() {
    return evidence;
  }

  /** Returns whether it settles a question about the same history too. */
  public boolean settles(Question other) {
    return holds() ? question.implies(other) : other.implies(refutation().question());
  }

  boolean isAbout(Recording other) {
    return history.refersTo(other);
  }
}
