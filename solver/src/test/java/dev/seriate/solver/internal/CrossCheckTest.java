package dev.seriate.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.engine.Outcome;
import dev.seriate.solver.internal.engine.Procedure;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CrossCheckTest {
  private static final Recording REVERSED =
      Recording.of(
          History.builder().transaction(1).read("x", 1).transaction(2).write("x", 1).build());

  private static CrossCheck.Agreement beside(Procedure other) {
    return CrossCheck.run(
            REVERSED,
            Settings.at(Level.SERIALIZABLE),
            Map.of(Engine.LAZY, Decider.procedure(Engine.LAZY), Engine.SAT, other))
        .agreement();
  }

  @Test
  void soundEnginesAgree() {
    CrossCheck check = CrossCheck.run(REVERSED, Settings.at(Level.SERIALIZABLE));
    assertThat(check.agreement()).isEqualTo(CrossCheck.Agreement.AGREED);
    assertThat(check.voices())
        .hasSize(4)
        .allMatch(
            voice ->
                voice.says() == CrossCheck.Says.SERIALIZABLE && voice.name().endsWith("unpruned"));
  }

  @Test
  void aBrokenEngineIsCaught() {
    assertThat(
            beside((form, level, prune, budget) -> Outcome.ordered(Engine.SAT, new int[] {0, 1})))
        .isEqualTo(CrossCheck.Agreement.DISAGREED);
    assertThat(
            beside(
                (form, level, prune, budget) ->
                    Outcome.refuted(Engine.SAT, new Conflict(new int[] {0}, new int[] {0, 1}))))
        .isEqualTo(CrossCheck.Agreement.DISAGREED);
  }

  @Test
  void givingUpIsNoAgreement() {
    assertThat(
            beside(
                (form, level, prune, budget) -> {
                  throw new LimitReached("too large");
                }))
        .isEqualTo(CrossCheck.Agreement.TOO_FEW);
  }
}
