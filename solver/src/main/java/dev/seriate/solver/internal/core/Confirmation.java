package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.internal.model.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Has the kernel confirm a violation before it is shrunk, so that no limit can lose the verdict.
 */
final class Confirmation {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  private final Recording whole;
  private final Runnable listener;
  private @Nullable Core first;

  Confirmation(Recording whole, Runnable listener) {
    this.whole = whole;
    this.listener = listener;
  }

  /** Confirms a suspect if none is confirmed yet, and it takes no search for a certificate. */
  void offer(Suspect suspect, Budget budget) {
    if (first == null
        && (suspect.certificate() != null
            || suspect.history().size() <= budget.tuning().of(TINY_CORE))) {
      accept(Certifier.certifyPlainly(whole, suspect, budget));
    }
  }

  /** Returns a confirmed core, having told the listener if it is the first. */
  Core accept(Core core) {
    if (first == null) {
      first = core;
      listener.run();
    }
    return core;
  }

  @Nullable Core first() {
    return first;
  }
}
