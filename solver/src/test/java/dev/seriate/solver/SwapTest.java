package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Enumeration;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.SwapHistories;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Swaps, above all those of unknown outcome, against the definition. */
class SwapTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  @ParameterizedTest
  @EnumSource(Isolation.class)
  void everyEngineAgreesWithEnumeration(Isolation isolation) {
    int[] verdicts = new int[2];
    for (int seed = 0; seed < SEEDS; seed++) {
      History history = SwapHistories.random(seed, 4 + seed % 3, 1 + seed % 2, 1 + seed / 2 % 3);
      for (Level level : Level.values()) {
        boolean expected = IsolationOracle.holds(history, isolation, level);
        verdicts[expected ? 1 : 0]++;
        for (Engine engine : engines(isolation, seed)) {
          Seriate checker = new Seriate().withLevel(level).withEngine(engine);
          Verdict verdict = checker.check(history, isolation);
          String where = "seed " + seed + " at " + level + " by " + engine;
          assertThat(verdict.holds()).as(where).isEqualTo(expected);
          assertThat(checker.verify(verdict.toJson(), history).accepted()).as(where).isTrue();
          if (!expected) {
            Counterexample violation = verdict.violation().orElseThrow();
            assertThat(IsolationOracle.holds(violation.core(), isolation, level))
                .as(where)
                .isFalse();
            assertThat(violation.isMinimal()).as(where).isTrue();
            assertThat(verdict.toString()).as(where).isNotBlank();
          }
        }
      }
    }
    assertThat(verdicts[0]).isGreaterThan(SEEDS / 10);
    assertThat(verdicts[1]).isGreaterThan(SEEDS / 10);
  }

  private static List<Engine> engines(Isolation isolation, int seed) {
    return !isolation.includes(Isolation.PREFIX)
        ? List.of(Engine.AUTO)
        : List.of(
            Engine.AUTO,
            seed % 20 == 0
                ? Engine.Z3
                : List.of(Engine.LAZY, Engine.WIDTH, Engine.SAT).get(seed % 3));
  }

  @Test
  void theRegisterSearchAgreesWithEnumeration() {
    int violations = 0;
    for (int seed = 0; seed < 3 * SEEDS; seed++) {
      Recording history =
          Recording.of(SwapHistories.random(seed, 10 + seed % 25, 1 + seed % 5 / 4, 1));
      boolean expected =
          Enumeration.serializable(history, Level.STRICT, Enumeration.MOST_WORK, () -> {})
              .orElseThrow();
      Seriate checker = new Seriate().withLevel(Level.STRICT);
      Result result = assertDoesNotThrow(() -> checker.check(history), "seed " + seed);
      assertThat(result instanceof Result.Violation).as("seed " + seed).isEqualTo(!expected);
      assertThat(checker.verify(result, history).accepted()).as("seed " + seed).isTrue();
      violations += expected ? 0 : 1;
    }
    assertThat(violations).isBetween(SEEDS / 2, 5 * SEEDS / 2);
  }

  @Test
  void aSwapThatTimedOutTookEffectOnlyWhereItsComparisonHeld() {
    History history =
        History.builder()
            .initial("x", 0)
            .transaction("a")
            .status(Status.UNKNOWN)
            .cas("x", 1, 2)
            .transaction("b")
            .read("x", 2)
            .build();
    assertThat(new Seriate().check(history).toString())
        .contains("Case 1: a had no effect.", "Case 2: a took effect.");
  }
}
