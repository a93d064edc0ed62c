package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The gate: no answer is shown unless it was confirmed here, for the user's history and question.
 */
public final class Kernel {
  private Kernel() {}

  /** Checks that some evidence answers a question about a history. */
  public static Ruling confirm(Recording history, Question question, Evidence evidence) {
    if (evidence instanceof Confirmed known) {
      return known.isAbout(history) && known.settles(question)
          ? new Confirmed(history, question, known.evidence())
          : confirm(history, question, known.evidence());
    }
    try {
      if (evidence instanceof Witness witness) {
        check(question.timed(history), question, witness);
      } else {
        check(question.timed(history), question, (Refutation) evidence);
      }
      return new Confirmed(history, question, evidence);
    } catch (Rejected e) {
      return e.fault();
    }
  }

  /**
   * Confirms evidence that this program found.
   *
   * @throws IllegalStateException if that fails, which is a fault of this program
   */
  public static Confirmed require(Recording history, Question question, Evidence evidence) {
    Ruling ruling = confirm(history, question, evidence);
    if (ruling instanceof Fault fault) {
      throw new IllegalStateException(
          "the kernel rejects an answer about " + question + ": " + fault.message());
    }
    return (Confirmed) ruling;
  }

  /** Returns why an order does not hold the right transactions or respect a level, or null. */
  public static @Nullable Fault checkOrder(Recording history, Level level, int[] order) {
    Fault fault = Orders.checkMembers(history, order);
    return fault != null ? fault : Orders.checkLevel(history, level, order);
  }

  private static void check(Recording history, Question question, Witness witness) {
    ScanCheck.all(history, question.missesBind());
    Fault fault = checkOrder(history, question.level(), witness.order());
    if (fault != null && (fault.kind() == Fault.Kind.ORDER || !question.demandsSerialOrder())) {
      throw new Rejected(fault);
    }
    // A serial order is a commit order at every isolation, and is the quicker to check.
    if (question.demandsSerialOrder() || witness.sources().isEmpty()) {
      Fault misread =
          new Replay(history, question.missesBind())
              .run(witness.order(), fault == null ? Fault.NONE : fault.transaction());
      fault = misread != null ? misread : fault;
      if (fault != null && question.demandsSerialOrder()) {
        throw new Rejected(fault);
      }
    }
    if (!question.demandsSerialOrder() && (fault != null || !witness.sources().isEmpty())) {
      Visibility.check(new VersionOrder(history, witness, question.missesBind()), question);
    }
  }

  private static void check(Recording history, Question asked, Refutation refutation) {
    Question question = refutation.question();
    Recording core = refutation.core();
    Certificate certificate = refutation.certificate();
    Rejected.unless(
        asked.implies(question),
        "core is confirmed for " + question + ", which leaves " + asked + " open");
    SubHistory.check(history, core, question);
    try {
      refute(core, Assumption.NONE, question, certificate);
    } catch (Rejected e) {
      throw new Rejected(certificate.method() + " fails: " + e.getMessage());
    }
  }

  private static void refute(
      Recording core, Assumption assumed, Question question, Certificate certificate) {
    if (certificate instanceof Certificate.ByOutcome cases) {
      int swap = cases.swap();
      Rejected.unless(
          swap >= 0 && swap < core.opCount() && core.isSwap(swap), "the cases are about no swap");
      int t = core.owner(swap);
      Rejected.unless(
          core.status(t) == Status.UNKNOWN && !assumed.covers(t),
          "the outcome of the swap is not open");
      refute(core, assumed.and(false, t), question, cases.noEffect());
      refute(core, assumed.and(true, t), question, cases.tookEffect());
    } else if (certificate instanceof Certificate.Exhaustion) {
      Rejected.unless(question.demandsSerialOrder(), "only serial orders are enumerated");
      Optional<Boolean> serializable =
          Enumeration.serializable(core, question.level(), Enumeration.MOST_WORK, () -> {});
      Rejected.unless(serializable.isPresent(), "the core has too many orders");
      Rejected.unless(!serializable.get(), "the core is serializable");
    } else {
      Rules rules =
          new Rules(
              core.hasOpenSwaps() ? assumed.appliedTo(core) : core,
              question.isolation(),
              question.level());
      if (certificate instanceof Certificate.Argument argument) {
        new ArgumentCheck(rules).check(argument);
      } else {
        ProofCheck.check(rules, (Certificate.Proof) certificate);
      }
    }
  }

  /** Returns why a core is no sub-history, or null. That alone confirms nothing. */
  public static @Nullable Fault checkCore(Recording history, Recording core, Question question) {
    try {
      SubHistory.check(history, core, question);
      return null;
    } catch (Rejected e) {
      return e.fault();
    }
  }
}
