package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Enumeration;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Task;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.proof.Prover;
import dev.seriate.solver.internal.strategy.Portfolio;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the certificate of a suspect that is easiest to read, and has the kernel check it. */
public final class Certifier {
  private Certifier() {}

  /**
   * Returns a suspect as a core, with an order of it at the level below if one is soon found.
   *
   * @throws LimitReached if no certificate was found within the limits
   * @throws IllegalStateException if the suspect is innocent, or the kernel rejects its certificate
   */
  static Core certify(Recording whole, Suspect suspect, boolean minimal, Budget budget) {
    Suspect proven = withCertificate(suspect, budget);
    Outcome below =
        proven.level() == Level.SERIALIZABLE ? Outcome.Open.SPENT : decideBelow(proven, budget);
    if (below instanceof Outcome.Refuted refuted) {
      return certify(
          whole,
          Suspect.close(proven.history(), refuted.conflict(), Core.below(proven.level())),
          minimal,
          budget);
    }
    int[] order = below instanceof Outcome.Ordered ordered ? ordered.order() : null;
    if (order != null) {
      Replay.require(
          proven.history(),
          Core.below(proven.level()),
          order,
          "the core's order at a weaker level");
    }
    return confirm(whole, plainest(proven, budget), minimal, order);
  }

  /** Certifies with no care for how the certificate reads. It throws as {@link #certify} does. */
  public static Core certifyPlainly(Recording whole, Suspect suspect, Budget budget) {
    return confirm(whole, withCertificate(suspect, budget), false, null);
  }

  private static Core confirm(
      Recording whole, Suspect proven, boolean minimal, int @Nullable [] weakerOrder) {
    Certificate certificate = Objects.requireNonNull(proven.certificate());
    Optional<String> fault =
        Kernel.checkViolation(whole, proven.history(), proven.level(), certificate);
    if (fault.isPresent()) {
      throw new IllegalStateException("an engine refuted the history, but its " + fault.get());
    }
    return new Core(proven.history(), proven.level(), certificate, minimal, weakerOrder);
  }

  /** A few orders are soon tried. Clauses come next, since their certificate says more. */
  private static Suspect withCertificate(Suspect suspect, Budget budget) {
    if (suspect.certificate() != null) {
      return suspect;
    }
    Recording history = suspect.history();
    NormalForm form = NormalForm.of(history);
    if (!form.defects().isEmpty()) {
      return new Suspect(history, Level.SERIALIZABLE, Prover.ofDefect(form));
    }
    Suspect enumerated = new Suspect(history, suspect.level(), new Certificate.Exhaustion());
    if (canEnumerate(suspect, budget.tuning().cores().fewOrders(), patient(suspect, budget))) {
      return enumerated;
    }
    budget.report("proving the violation");
    // The lazy engine has a certificate for each of its refutations.
    Task task = Task.aside(form, suspect.level(), budget);
    Outcome outcome = Portfolio.inRounds(false, 1).decide(task);
    if (outcome instanceof Outcome.Open) {
      if (canEnumerate(suspect, Enumeration.MOST_WORK, budget)) {
        return enumerated;
      }
      outcome = Portfolio.engine(false).decide(task);
    }
    if (outcome instanceof Outcome.Refuted refuted) {
      return Suspect.close(history, refuted.conflict(), suspect.level());
    }
    throw new IllegalStateException("an engine refuted the history, but its core is serializable");
  }

  private static boolean canEnumerate(Suspect suspect, long work, Budget budget) {
    return Enumeration.serializable(
            suspect.history(),
            suspect.level(),
            work,
            () -> budget.report("trying every order of the core"))
        .isPresent();
  }

  private static Outcome decideBelow(Suspect suspect, Budget budget) {
    try {
      return Portfolio.briefly(
          Task.aside(
              NormalForm.of(suspect.history()),
              Core.below(suspect.level()),
              patient(suspect, budget)));
    } catch (LimitReached e) {
      return Outcome.Open.SPENT;
    }
  }

  /** A cycle in a tiny core reads best, then a count, then cases. */
  private static Suspect plainest(Suspect proven, Budget budget) {
    Certificate known = Objects.requireNonNull(proven.certificate());
    if (known instanceof Certificate.Argument argument
        && argument.steps().isEmpty()
        && argument.cases().isEmpty()
        && !Counting.isCount(known)) {
      return proven;
    }
    Recording history = proven.history();
    Certificate.Argument count =
        Counting.refute(NormalForm.of(history), budget.tuning().turns().firstEffort());
    Certificate.Argument best = count;
    try {
      if (count == null || history.size() <= budget.tuning().cores().tinyCore()) {
        Certificate.Argument argued =
            Prover.argue(history, proven.level(), known, patient(proven, budget));
        best = count == null || (argued != null && argued.cases().isEmpty()) ? argued : count;
      }
    } catch (LimitReached e) {
      best = count;
    }
    return best == null
        ? proven
        : new Suspect(history, Certificates.weakestLevel(best, proven.level()), best);
  }

  /** A tiny core is explained even when shrinking has used up the time. */
  private static Budget patient(Suspect suspect, Budget budget) {
    return suspect.history().size() <= budget.tuning().cores().tinyCore()
        ? Budget.unlimited().tuned(budget.tuning())
        : budget;
  }
}
