package dev.seriate.kernel.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import java.util.Optional;

/** The kernel's faults as text. */
public final class Gate {
  private Gate() {}

  public static Optional<String> checkWitness(
      Recording history, Isolation isolation, Level level, Witness witness) {
    return message(Kernel.confirm(history, Question.of(history, isolation, level), witness));
  }

  public static Optional<String> checkViolation(
      Recording history,
      Recording core,
      Isolation isolation,
      Level level,
      Certificate certificate) {
    Question question = Question.of(history, isolation, level);
    return message(Kernel.confirm(history, question, new Refutation(core, question, certificate)));
  }

  public static Optional<String> message(Ruling ruling) {
    return ruling instanceof Fault fault ? Optional.of(fault.message()) : Optional.empty();
  }

  public static Fault checkCore(Recording history, Recording core) {
    return Kernel.checkCore(
        history, core, Question.of(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE));
  }
}
