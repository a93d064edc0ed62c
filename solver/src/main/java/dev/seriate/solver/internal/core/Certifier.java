package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Enumeration;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.proof.Prover;
import dev.seriate.solver.internal.search.Halves;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the certificate of a suspect that is easiest to read, and has the kernel check it. */
public final class Certifier {
  /** So much enumeration is done before clauses are set up. */
  private static final int FEW_ORDERS = 5_000_000;

  /** The first turn's; each round doubles it. */
  private static final int FIRST_EFFORT = 2_000_000;

  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  private Certifier() {}

  /**
   * Returns a suspect as a core, with an order of it at the level below if one is soon found.
   *
   * @throws LimitReached if no certificate was found within the limits
   * @throws IllegalStateException if the suspect is innocent, or the kernel rejects its certificate
   */
  static Core certify(
      Recording whole, Suspect suspect, Level asked, boolean minimal, Budget budget) {
    Lowered lowered = atWeakestLevel(withCertificate(suspect, budget), budget);
    Suspect proven = lowered.suspect();
    Reach reach = Reach.of(proven, asked, patient(proven, budget));
    // Below serializable, a violation is told by the first isolation that rules it out at its
    // level.
    if (proven.isolation() != Isolation.SERIALIZABLE) {
      Isolation first =
          (proven.level() == asked
                  ? reach
                  : Reach.of(proven, proven.level(), patient(proven, budget)))
              .breaks();
      if (first != proven.isolation()
          && decideBriefly(proven, first, proven.level(), budget)
              instanceof Outcome.Refuted refuted) {
        Suspect weaker = Suspect.close(proven.history(), refuted.conflict(), first, proven.level());
        lowered = atWeakestLevel(withCertificate(weaker, budget), budget);
      }
    }
    return confirm(whole, plainest(lowered.suspect(), budget), minimal, lowered.below(), reach);
  }

  /** A suspect, and a checked witness for it at the level below if one was found. */
  private record Lowered(Suspect suspect, @Nullable Witness below) {}

  private static Lowered atWeakestLevel(Suspect proven, Budget budget) {
    Level lower = Core.below(proven.level());
    Outcome below =
        proven.level() == Level.SERIALIZABLE
            ? Outcome.Open.SPENT
            : decideBriefly(proven, proven.isolation(), lower, budget);
    if (below instanceof Outcome.Refuted refuted) {
      Suspect weaker =
          Suspect.close(proven.history(), refuted.conflict(), proven.isolation(), lower);
      return atWeakestLevel(withCertificate(weaker, budget), budget);
    }
    Witness witness = below instanceof Outcome.Ordered ordered ? ordered.witness() : null;
    if (witness != null) {
      Kernel.require(
          proven.history(),
          proven.isolation(),
          lower,
          witness,
          "the core's order at a weaker level");
    }
    return new Lowered(proven, witness);
  }

  /** Certifies with no care for how the certificate reads. It throws as {@link #certify} does. */
  public static Core certifyPlainly(Recording whole, Suspect suspect, Budget budget) {
    return confirm(
        whole,
        withCertificate(suspect, budget),
        false,
        null,
        new Reach(suspect.isolation(), false, suspect.level()));
  }

  private static Core confirm(
      Recording whole, Suspect proven, boolean minimal, @Nullable Witness weaker, Reach reach) {
    Certificate certificate = Objects.requireNonNull(proven.certificate());
    Optional<String> fault =
        Kernel.checkViolation(
            whole, proven.history(), proven.isolation(), proven.level(), certificate);
    if (fault.isPresent()) {
      throw new IllegalStateException("an engine refuted the history, but its " + fault.get());
    }
    return new Core(
        proven.history(), proven.isolation(), proven.level(), certificate, minimal, weaker, reach);
  }

  /** A few orders are soon tried. Clauses come next, since their certificate says more. */
  private static Suspect withCertificate(Suspect suspect, Budget budget) {
    if (suspect.certificate() != null) {
      return suspect;
    }
    Recording history = suspect.history();
    NormalForm form = NormalForm.of(history);
    Isolation isolation = suspect.isolation();
    if (!form.defects().isEmpty() && isolation.includes(Isolation.READ_ATOMIC)) {
      return suspect.provenBy(Prover.ofDefect(form));
    }
    Suspect enumerated = suspect.provenBy(new Certificate.Exhaustion());
    if (canEnumerate(suspect, budget.tuning().of(FEW_ORDERS), patient(suspect, budget))) {
      return enumerated;
    }
    budget.report("proving the violation");
    // The lazy engine has a certificate for each of its refutations.
    Task task = Task.aside(form, suspect.level(), budget);
    Outcome outcome = Isolations.by(Portfolio.inRounds(false, 1), isolation).decideAny(task);
    if (outcome instanceof Outcome.Open) {
      if (canEnumerate(suspect, Enumeration.MOST_WORK, budget)) {
        return enumerated;
      }
      outcome = Isolations.by(Portfolio.engine(false), isolation).decideAny(task);
    }
    if (outcome instanceof Outcome.Refuted refuted) {
      return Suspect.close(history, refuted.conflict(), isolation, suspect.level());
    }
    throw new IllegalStateException("an engine refuted the history, but its core is serializable");
  }

  private static boolean canEnumerate(Suspect suspect, long work, Budget budget) {
    return suspect.isolation() == Isolation.SERIALIZABLE
        && Enumeration.serializable(
                suspect.history(),
                suspect.level(),
                work,
                () -> budget.report("trying every order of the core"))
            .isPresent();
  }

  private static Outcome decideBriefly(
      Suspect suspect, Isolation isolation, Level level, Budget budget) {
    try {
      return Isolations.inRounds(isolation, 1)
          .decideAny(Task.aside(NormalForm.of(suspect.history()), level, patient(suspect, budget)));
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
    Tuning tuning = budget.tuning();
    // Snapshot isolation has only the counts of one key, which take no effort.
    Certificate count =
        proven.isolation().includes(Isolation.SNAPSHOT)
            ? Counting.refute(
                NormalForm.of(history),
                proven.isolation() == Isolation.SNAPSHOT ? 0 : tuning.of(FIRST_EFFORT))
            : null;
    Certificate best = count;
    try {
      if (count == null || history.size() <= tuning.of(TINY_CORE)) {
        Certificate argued = argue(proven, known, patient(proven, budget));
        best =
            count == null
                    || (argued instanceof Certificate.Argument argument
                        && argument.cases().isEmpty())
                ? argued
                : count;
      }
    } catch (LimitReached e) {
      best = count;
    }
    return best == null ? proven : proven.provenBy(best);
  }

  /** Up to causal, the engine's own argument is as plain as any. */
  private static @Nullable Certificate argue(Suspect proven, Certificate known, Budget budget) {
    if (!Isolations.isSplit(proven.isolation())) {
      return proven.isolation() == Isolation.SERIALIZABLE
          ? Prover.argue(proven.history(), proven.level(), known, budget)
          : null;
    }
    Split split = new Split(proven.history(), proven.isolation());
    Certificate ofHalves = Prover.argue(split.halves(), proven.level(), null, budget);
    return ofHalves == null ? null : new Halves(split).join(ofHalves);
  }

  /** A tiny core is explained even when shrinking has used up the time. */
  private static Budget patient(Suspect suspect, Budget budget) {
    return suspect.history().size() <= budget.tuning().of(TINY_CORE)
        ? Budget.unlimited().tuned(budget.tuning())
        : budget;
  }
}
