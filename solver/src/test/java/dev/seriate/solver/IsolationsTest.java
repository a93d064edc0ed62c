package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.WeakHistories;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every isolation at every level, against the definition. */
class IsolationsTest {
  private static History history(long seed) {
    return seed % 5 == 0
        ? RandomHistories.any(seed, 5)
        : seed % 5 < 3 ? WeakHistories.any(seed, 6) : WeakHistories.watchful(seed, 5);
  }

  private static boolean agree(
      Seriate checker, History history, Isolation isolation, Level level, long seed) {
    String label = "seed " + seed + " at " + isolation + ", " + level;
    Verdict verdict;
    try {
      verdict = checker.withLevel(level).check(history, isolation);
    } catch (RuntimeException e) {
      throw new AssertionError(label, e);
    }
    assertThat(verdict.reason()).as(label).isEmpty();
    assertThat(verdict.holds())
        .as(label)
        .isEqualTo(IsolationOracle.holds(history, isolation, level));
    verdict
        .violation()
        .ifPresent(
            violation -> {
              History core = violation.core();
              assertThat(violation.isMinimal()).as(label).isTrue();
              assertThat(
                      Oracle.coreFault(
                          history, core, part -> IsolationOracle.holds(part, isolation, level)))
                  .as(label)
                  .isEmpty();
              for (Level other : Level.values()) {
                assertThat(IsolationOracle.holds(core, isolation, other))
                    .as("%s, core at %s", label, other)
                    .isEqualTo(!other.includes(violation.needsLevel().orElseThrow()));
              }
              for (Isolation other : Isolation.values()) {
                assertThat(IsolationOracle.holds(core, other, level))
                    .as("%s, core at %s", label, other)
                    .isEqualTo(!other.includes(violation.breaks()));
              }
            });
    return verdict.holds();
  }

  @ParameterizedTest
  @EnumSource(Level.class)
  void agreesWithEnumerationAndEachIsolationIsSometimesTheStrongest(Level level) {
    Set<Isolation> strongest = EnumSet.noneOf(Isolation.class);
    for (long seed = 0; seed < Long.getLong("seeds", 400); seed++) {
      Isolation last = null;
      for (Isolation isolation : Isolation.values()) {
        last =
            agree(new Seriate().withPruning(seed % 4 > 0), history(seed), isolation, level, seed)
                ? isolation
                : last;
      }
      Optional.ofNullable(last).ifPresent(strongest::add);
    }
    assertThat(strongest).containsExactly(Isolation.values());
  }

  @ParameterizedTest
  @EnumSource(
      value = Engine.class,
      names = {"WIDTH", "SAT", "Z3"})
  void everyEngineDecidesPrefixAndSnapshot(Engine engine) {
    int[] verdicts = new int[2];
    for (long seed = 0; seed < (engine == Engine.Z3 ? 60 : 400); seed++) {
      Seriate checker = new Seriate().withEngine(engine).withPruning(seed % 7 == 0);
      Isolation isolation = seed % 2 == 0 ? Isolation.PREFIX : Isolation.SNAPSHOT;
      verdicts[
          agree(checker, history(seed), isolation, Level.values()[(int) (seed % 3)], seed)
              ? 1
              : 0]++;
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(3);
  }

  @Test
  void anEngineSaysWhichIsolationsItTakes() {
    assertThatThrownBy(
            () -> new Seriate().withEngine(Engine.SAT).check(history(1), Isolation.CAUSAL))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("the sat engine decides prefix, snapshot and serializable");
  }

  @Test
  void keysNamedLikeLocksStayKeys() {
    History history =
        History.builder()
            .transaction(1)
            .write("#lock0", 1)
            .write("#1", 1)
            .transaction(2)
            .read("#lock0", 1)
            .read("#1", 1)
            .build();
    new Seriate().withEngine(Engine.LAZY).assertIsolation(history, Isolation.SNAPSHOT);
  }

  @Test
  void theAssertionExplains() {
    History lost =
        History.builder()
            .transaction(1)
            .read("x", null)
            .write("x", 1)
            .transaction(2)
            .read("x", null)
            .write("x", 2)
            .build();
    new Seriate().assertIsolation(lost, Isolation.PREFIX);
    assertThatThrownBy(() -> new Seriate().assertIsolation(lost, Isolation.SNAPSHOT))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("expected snapshot", "lost update");
  }
}
