package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import java.util.Optional;

/** Where every answer is checked before it is shown. Orders go to {@link Replay}. */
public final class Kernel {
  private Kernel() {}

  /** Returns why a certificate does not show that a history violates a level, if it does not. */
  public static Optional<String> checkViolation(
      Recording history, Recording core, Level level, Certificate certificate) {
    Optional<String> fault = SubHistory.check(history, core);
    if (fault.isPresent()) {
      return Optional.of("core is no true sub-history: " + fault.get());
    }
    try {
      if (certificate instanceof Certificate.Argument argument) {
        new ArgumentCheck(new Rules(core, level)).check(argument);
      } else if (certificate instanceof Certificate.Proof proof) {
        ProofCheck.check(new Rules(core, level), proof);
      } else {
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
