package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Enumeration;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Refutation;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.proof.Prover;
import dev.seriate.solver.internal.search.Halves;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the certificate of a suspect that is easiest to read, and takes it through the gate. */
public final class Certifier {
  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY = 12;

  /** So much enumeration is done before clauses are set up. */
  private static final int FEW_ORDERS = 5_000_000;

  /** The steps that the search for a count may take. */
  private static final int COUNTING_STEPS = 2_000_000;

  /** A core with more transactions in its argument is not decided at weaker isolations. */
  private static final int MOST_RANKED = 300;

  private final Recording whole;
  private final Question asked;
  private final Budget budget;

  /** Certifies for a user's history and question. */
  public Certifier(Recording whole, Question asked, Budget budget) {
    this.whole = whole;
    this.asked = asked;
    this.budget = budget;
  }

  /**
   * Returns a suspect as a core, with the weakest level and isolation that it violates.
   *
   * @throws LimitReached if no certificate was found within the limits
   * @throws IllegalStateException if the suspect is innocent, or the kernel rejects its certificate
   */
  public Core certify(Suspect suspect, boolean minimal) {
    if (isClosedInTime(suspect)) {
      Suspect proven = withCertificate(suspect);
      Confirmed confirmed = confirm(whole, plainest(proven));
      Descent below = atWeakestIsolation(proven, Level.STRICT);
      // Below read atomic, the writes that it lacks could have served its reads.
      Suspect weakest = withCertificate(below.lowest());
      boolean speaks = weakest.isolation().includes(Isolation.READ_ATOMIC);
      Question least = confirmed.refutation().question();
      Question broken =
          speaks
              ? weakest.question()
              : least.isolation().includes(Isolation.READ_ATOMIC)
                  ? least.at(Isolation.READ_ATOMIC)
                  : least;
      return new Core(
          confirmed,
          minimal,
          null,
          broken.isolation() == least.isolation()
              ? confirmed
              : confirm(
                  proven.history(),
                  new Suspect(weakest.history(), broken.at(Level.STRICT), weakest.certificate())),
          speaks ? allows(proven, broken.at(Level.STRICT).weakerIsolation(), below.below()) : null,
          true,
          null);
    }
    Descent byLevel = atWeakestLevel(suspect);
    Descent byIsolation = null;
    // Below serializable, a violation is told by the first isolation that rules it out.
    if (!byLevel.lowest().question().demandsSerialOrder()) {
      byIsolation = atWeakestIsolation(byLevel.lowest(), byLevel.lowest().level());
      if (byIsolation.lowest().isolation() != byLevel.lowest().isolation()) {
        byLevel = atWeakestLevel(byIsolation.lowest());
        byIsolation = null;
      }
    }
    Suspect proven = byLevel.lowest();
    if (byIsolation == null || proven.level() != asked.level()) {
      byIsolation = atWeakestIsolation(proven, asked.level());
    }
    Suspect weakest = withCertificate(byIsolation.lowest());
    Confirmed confirmed = confirm(whole, plainest(proven));
    return new Core(
        confirmed,
        minimal,
        allows(proven, proven.question().weakerLevel(), byLevel.below()),
        weakest.isolation() == proven.isolation() ? confirmed : confirm(proven.history(), weakest),
        allows(proven, weakest.question().at(asked.level()).weakerIsolation(), byIsolation.below()),
        false,
        null);
  }

  /** Certifies with no care for how the certificate reads. It throws as {@link #certify} does. */
  public Core certifyPlainly(Suspect suspect) {
    Confirmed confirmed = confirm(whole, withCertificate(suspect));
    return new Core(confirmed, false, null, confirmed, null, isClosedInTime(suspect), null);
  }

  private boolean isClosedInTime(Suspect suspect) {
    return asked.level() == Level.STRICT
        && Kernel.checkCore(asked.timed(whole), suspect.history(), asked.at(Level.SERIALIZABLE))
            != null;
  }

  boolean needsNoSearch(Suspect suspect) {
    return suspect.certificate() != null || isTiny(suspect);
  }

  private Confirmed confirm(Recording history, Suspect proven) {
    return Kernel.require(
        history,
        asked,
        new Refutation(
            proven.history(),
            closedFor(history, proven),
            Objects.requireNonNull(proven.certificate())));
  }

  /** A core that is closed by real time speaks for the whole history only where real time binds. */
  private Question closedFor(Recording history, Suspect proven) {
    Question question = proven.question();
    if (asked.level() == Level.STRICT) {
      Question strict = question.at(Level.STRICT);
      for (Question closed : List.of(question, strict)) {
        if (Kernel.checkCore(asked.timed(history), proven.history(), closed) == null) {
          return closed;
        }
      }
      return question.isolation().includes(Isolation.READ_ATOMIC)
          ? strict
          : strict.at(Isolation.READ_ATOMIC);
    }
    return question;
  }

  private static @Nullable Confirmed allows(
      Suspect core, @Nullable Question question, @Nullable Witness witness) {
    return question == null || witness == null
        ? null
        : Kernel.require(core.history(), question, witness);
  }

  /** A violation of a weaker level may be smaller, and then needs a witness of its own. */
  private Descent atWeakestLevel(Suspect suspect) {
    Suspect proven = withCertificate(suspect);
    Descent descent =
        Descent.byLevel(
            proven, Search.aside(proven.history(), Portfolio.AUTOMATIC, patient(proven)));
    return descent.lowest().level() == proven.level() ? descent : atWeakestLevel(descent.lowest());
  }

  private Descent atWeakestIsolation(Suspect proven, Level level) {
    return proven.argued() > budget.tuning().of(MOST_RANKED)
        ? new Descent(proven, null)
        : Descent.byIsolation(
            proven, level, Search.aside(proven.history(), Portfolio.LAZY, patient(proven)));
  }

  /** A few orders are soon tried. Clauses come next, since their certificate says more. */
  private Suspect withCertificate(Suspect suspect) {
    if (suspect.certificate() != null) {
      return suspect;
    }
    Search search = Search.aside(suspect.history(), Portfolio.LAZY, patient(suspect));
    if (!search.form().defects().isEmpty() && suspect.isolation().includes(Isolation.READ_ATOMIC)) {
      return suspect.provenBy(Prover.ofDefect(suspect.history(), search.form().defects().get(0)));
    }
    Suspect enumerated = suspect.provenBy(new Certificate.Exhaustion());
    if (suspect.history().hasOpenSwaps()
        && search.decide(suspect.question(), 1) instanceof Outcome.Refuted byCases) {
      return Suspect.close(suspect.history(), byCases.conflict(), suspect.question());
    } else if (canEnumerate(suspect, budget.tuning().of(FEW_ORDERS), patient(suspect))) {
      return enumerated;
    }
    patient(suspect).report("proving the violation");
    if (search.decide(suspect.question(), 1) instanceof Outcome.Open
        && canEnumerate(suspect, Enumeration.MOST_WORK, budget)) {
      return enumerated;
    } else if (search.decide(suspect.question()) instanceof Outcome.Refuted refuted) {
      return Suspect.close(suspect.history(), refuted.conflict(), suspect.question());
    }
    throw new IllegalStateException(
        "an engine refuted the history, but its core has " + suspect.question());
  }

  private static boolean canEnumerate(Suspect suspect, long work, Budget budget) {
    return suspect.question().demandsSerialOrder()
        && Enumeration.serializable(
                suspect.history(),
                suspect.level(),
                work,
                () -> budget.report("trying every order of the core"))
            .isPresent();
  }

  /** A cycle in a tiny core reads best, then a count, then cases. */
  private Suspect plainest(Suspect proven) {
    Certificate known = Objects.requireNonNull(proven.certificate());
    if (known instanceof Certificate.ByOutcome) {
      return proven.provenBy(plainest(proven, Assumption.NONE, known));
    }
    if (known instanceof Certificate.Argument argument
        && argument.steps().isEmpty()
        && argument.cases().isEmpty()
        && !Counting.isCount(known)) {
      return proven;
    }
    // Snapshot isolation has only the counts of one key.
    NormalForm form = NormalForm.of(proven.history());
    Certificate count =
        proven.question().demandsSerialOrder()
            ? Counting.refute(form, budget.tuning().of(COUNTING_STEPS))
            : proven.isolation() == Isolation.SNAPSHOT ? Counting.ofOneKey(form) : null;
    Certificate best = count;
    try {
      if (count == null || isTiny(proven)) {
        Certificate argued = argue(proven, known);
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

  private Certificate plainest(Suspect proven, Assumption assumed, Certificate known) {
    if (known instanceof Certificate.ByOutcome cases) {
      int t = proven.history().owner(cases.swap());
      return new Certificate.ByOutcome(
          cases.swap(),
          plainest(proven, assumed.and(false, t), cases.noEffect()),
          plainest(proven, assumed.and(true, t), cases.tookEffect()));
    }
    Recording variant = assumed.appliedTo(proven.history());
    return NormalForm.of(variant).defects().isEmpty()
        ? Objects.requireNonNull(
            plainest(new Suspect(variant, proven.question(), known)).certificate())
        : known;
  }

  /** Up to causal, the engine's own argument is as plain as any. */
  private @Nullable Certificate argue(Suspect proven, Certificate known) {
    if (!proven.question().demandsSnapshots()) {
      return proven.question().isWeak()
          ? null
          : Prover.argue(proven.history(), proven.level(), known, patient(proven));
    }
    Split split = new Split(proven.history(), proven.isolation());
    Certificate ofHalves = Prover.argue(split.halves(), proven.level(), null, patient(proven));
    return ofHalves == null ? null : new Halves(split).join(ofHalves);
  }

  private boolean isTiny(Suspect suspect) {
    return suspect.size() <= budget.tuning().of(TINY);
  }

  private Budget patient(Suspect suspect) {
    return isTiny(suspect) ? Budget.unlimited().tuned(budget.tuning()) : budget;
  }
}
