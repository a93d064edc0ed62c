package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class CrossCheckTest {
  private static final Recording REVERSED =
      Recording.of(
          History.builder().transaction(1).read("x", 1).transaction(2).write("x", 1).build());

  /** Puts another answer in place of the sat engine's. */
  private static CrossCheck.Agreement beside(Function<Seriate, Verdict> other) {
    return CrossCheck.run(
            REVERSED,
            Isolation.SERIALIZABLE,
            Level.SERIALIZABLE,
            Duration.ZERO,
            stage -> {},
            (engine, checker) ->
                engine == Engine.SAT
                    ? other.apply(checker)
                    : engine == Engine.LAZY
                        ? checker.check(REVERSED, Isolation.SERIALIZABLE)
                        : giveUp(checker))
        .agreement();
  }

  private static Verdict giveUp(Seriate checker) {
    return checker.withTimeout(Duration.ofNanos(1)).check(REVERSED, Isolation.SERIALIZABLE);
  }

  @Test
  void soundEnginesAgree() {
    CrossCheck check =
        CrossCheck.run(
            REVERSED, Isolation.SERIALIZABLE, Level.SERIALIZABLE, Duration.ZERO, stage -> {});
    assertThat(check.agreement()).isEqualTo(CrossCheck.Agreement.AGREED);
    assertThat(check.voices())
        .hasSize(4)
        .allMatch(
            voice ->
                voice.says() == CrossCheck.Says.SERIALIZABLE && voice.name().endsWith("unpruned"));
  }

  @Test
  void aBrokenEngineIsCaught() {
    History wrongOrder =
        History.builder().transaction(1).write("x", 1).transaction(2).read("x", 1).build();
    History wrongVerdict = History.builder().transaction(1).read("x", 1).build();
    assertThat(beside(checker -> checker.check(REVERSED, Isolation.SERIALIZABLE)))
        .isEqualTo(CrossCheck.Agreement.AGREED);
    assertThat(beside(checker -> checker.check(wrongOrder, Isolation.SERIALIZABLE)))
        .isEqualTo(CrossCheck.Agreement.DISAGREED);
    assertThat(beside(checker -> checker.check(wrongVerdict, Isolation.SERIALIZABLE)))
        .isEqualTo(CrossCheck.Agreement.DISAGREED);
    assertThat(
            beside(
                checker -> {
                  throw new IllegalStateException("the kernel rejects it");
                }))
        .isEqualTo(CrossCheck.Agreement.DISAGREED);
  }

  @Test
  void givingUpIsNoAgreement() {
    assertThat(beside(CrossCheckTest::giveUp)).isEqualTo(CrossCheck.Agreement.TOO_FEW);
  }
}
