package dev.seriate.kernel.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import java.util.Optional;

/** Where every answer is checked before it is shown. */
public final class Kernel {
  private Kernel() {}

  /** Returns why a witness does not show that a history has an isolation, if it does not. */
  public static Optional<String> checkWitness(
      Recording history, Isolation isolation, Level level, Witness witness) {
    if (isolation == Isolation.SERIALIZABLE) {
      return Replay.check(history, level, witness.order());
    }
    Optional<String> fault =
        Replay.checkMembers(history, witness.order())
            .or(() -> Replay.checkLevel(history, level, witness.order()));
    try {
      if (fault.isEmpty()) {
        Sight.check(new VersionOrder(history, witness), isolation, level);
      }
      return fault;
    } catch (Rejected e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Checks a witness that this program found; a failure is the program's own fault. */
  public static void require(
      Recording history, Isolation isolation, Level level, Witness witness, String what) {
    Optional<String> fault = checkWitness(history, isolation, level, witness);
    if (fault.isPresent()) {
      throw new IllegalStateException(what + " fails its replay: " + fault.get());
    }
  }

  /** Returns why a certificate does not show that a history is not serializable, if it does not. */
  public static Optional<String> checkViolation(
      Recording history, Recording core, Level level, Certificate certificate) {
    return checkViolation(history, core, Isolation.SERIALIZABLE, level, certificate);
  }

  /**
   * Returns why a certificate does not show that a history violates an isolation, if it does not.
   */
  public static Optional<String> checkViolation(
      Recording history,
      Recording core,
      Isolation isolation,
      Level level,
      Certificate certificate) {
    Optional<String> fault = SubHistory.check(history, core);
    if (fault.isPresent()) {
      return Optional.of("core is no true sub-history: " + fault.get());
    }
    try {
      if (certificate instanceof Certificate.Argument argument) {
        new ArgumentCheck(new Rules(core, isolation, level)).check(argument);
      } else if (certificate instanceof Certificate.Proof proof) {
        ProofCheck.check(new Rules(core, isolation, level), proof);
      } else {
        Rejected.unless(isolation == Isolation.SERIALIZABLE, "only serial orders are enumerated");
        Optional<Boolean> serializable =
            Enumeration.serializable(core, level, Enumeration.MOST_WORK, () -> {});
        Rejected.unless(serializable.isPresent(), "the core has too many orders");
        Rejected.unless(!serializable.get(), "the core is serializable");
      }
      return Optional.empty();
    } catch (Rejected e) {
      return Optional.of(certificate.method() + " fails: " + e.getMessage());
    }
  }
}
