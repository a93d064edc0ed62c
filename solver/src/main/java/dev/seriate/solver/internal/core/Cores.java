package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way from a conflict to a core: a violation is chosen, shrunk and certified. */
public final class Cores {
  /** Shrinking leaves the rest of the time for certifying. */
  private static final double SHRINKING = 0.8;

  /** The choice of a violation leaves the rest of that for shrinking it. */
  private static final double CHOOSING = 0.5;

  /** After an interrupt, the best core so far gets this long for a plain argument. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private final Certifier certifier;
  private final Runnable listener;

  /** The first core that the kernel confirmed, so that no limit can lose the verdict. */
  private @Nullable Core first;

  private Cores(Certifier certifier, Runnable listener) {
    this.certifier = certifier;
    this.listener = listener;
  }

  /**
   * Returns a core that the kernel has confirmed for the searched history and a question.
   *
   * @param listener runs at the first confirmation; no limit is thrown after that
   * @throws LimitReached if no certificate was found within the limits
   * @throws IllegalStateException if the kernel rejects one, which is a fault of this program
   */
  public static Core of(
      Search search,
      Question question,
      Suspect found,
      boolean minimize,
      Budget budget,
      Runnable listener) {
    Cores cores = new Cores(new Certifier(search.recorded(), question, budget), listener);
    if (!minimize) {
      return cores.accept(cores.certifier.certify(found, false));
    }
    Budget shrinking = budget.share(SHRINKING);
    Suspect smallest = found;
    try {
      cores.offer(found);
      // A weaker level would need all the sources that real time rules out.
      Suspect chosen =
          Shrinker.isMostlyRuledOut(found, question, budget)
              ? found
              : Choice.among(search, found, shrinking.share(CHOOSING));
      Shrinker shrinker = new Shrinker(chosen, shrinking, cores::offer);
      boolean minimal = shrinker.shrink(question);
      smallest = shrinker.smallest();
      Certifier last =
          Thread.currentThread().isInterrupted()
              ? new Certifier(
                  search.recorded(), question, Budget.of(GRACE, stage -> {}).tuned(budget.tuning()))
              : cores.certifier;
      Core severest =
          cores.accept(despiteInterrupt(() -> last.certify(shrinker.smallest(), minimal)));
      return smallest.argued() > budget.tuning().of(Shrinker.READABLE)
              && severest.breaks() != question.isolation()
          ? shortFirst(search, question, found, severest, budget)
          : severest;
    } catch (LimitReached | OutOfMemoryError e) {
      // A certificate that an engine gave takes no time to find.
      return cores.first != null && smallest.certificate() == null
          ? cores.first
          : cores.accept(cores.certifier.certifyPlainly(smallest));
    }
  }

  /** Prefers a violation that a person can read, if one is soon found, to one that is severer. */
  private static Core shortFirst(
      Search search, Question question, Suspect found, Core severest, Budget budget) {
    try {
      Suspect shortest = Choice.shortest(search, found, budget.share(CHOOSING));
      if (shortest.argued() > budget.tuning().of(Shrinker.READABLE)) {
        return severest;
      }
      Core readable = shrunk(search.recorded(), question, shortest, budget);
      return severest.breaks().includes(readable.breaks()) ? readable : readable.beside(severest);
    } catch (LimitReached e) {
      return severest;
    }
  }

  /** Returns a violation in a part of a history, if a quick look finds one. */
  public static @Nullable Suspect quicklyIn(Recording part, Question question, Budget budget) {
    return Descent.quick(part, budget).decide(question, 1) instanceof Outcome.Refuted refuted
        ? Suspect.close(part, refuted.conflict(), question)
        : null;
  }

  /**
   * Shrinks and certifies one violation, with no look at any other. It throws as {@link #of} does.
   */
  public static Core shrunk(Recording whole, Question question, Suspect suspect, Budget budget) {
    Shrinker shrinker = new Shrinker(suspect, budget, smaller -> {});
    boolean minimal = shrinker.shrink(question);
    return new Certifier(whole, question, budget).certify(shrinker.smallest(), minimal);
  }

  /** Finishes some short work on an interrupted thread, which is interrupted again afterwards. */
  public static <T> T despiteInterrupt(Supplier<T> work) {
    boolean interrupted = Thread.interrupted();
    try {
      return work.get();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void offer(Suspect suspect) {
    if (first == null && certifier.needsNoSearch(suspect)) {
      accept(certifier.certifyPlainly(suspect));
    }
  }

  private Core accept(Core core) {
    if (first == null) {
      first = core;
      listener.run();
    }
    return core;
  }
}
