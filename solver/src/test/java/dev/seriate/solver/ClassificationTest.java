package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ClassificationTest {
  @Test
  @Tag("slow")
  void everyCellAgreesWithTheDefinition() {
    Set<Optional<Isolation>> strongest = new HashSet<>();
    for (long seed = 0; seed < 300; seed++) {
      History history = RandomHistories.any(seed, 6);
      Classification ladder = new Seriate().classify(history);
      assertThat(ladder.reason()).isEmpty();
      List<Object> first = null;
      for (Level level : ladder.levels()) {
        strongest.add(ladder.strongest(level));
        for (Isolation isolation : Isolation.values()) {
          boolean holds = IsolationOracle.holds(history, isolation, level);
          assertThat(List.of(ladder.holds(isolation, level), ladder.isViolated(isolation, level)))
              .as("seed %d, %s, %s", seed, isolation, level)
              .containsExactly(holds, !holds);
          first = first == null && !holds ? List.of(isolation, level) : first;
        }
      }
      assertThat(ladder.firstViolated().map(end -> List.<Object>of(end.isolation(), end.level())))
          .as("seed %d", seed)
          .isEqualTo(Optional.ofNullable(first));
      ladder.firstViolated().ifPresent(end -> assertViolates(end));
    }
    assertThat(strongest).hasSizeGreaterThan(4);
  }

  private static void assertViolates(Verdict end) {
    Counterexample violation = end.violation().orElseThrow();
    assertThat(violation.isMinimal()).isTrue();
    assertThat(IsolationOracle.holds(violation.core(), end.isolation(), end.level())).isFalse();
  }

  private static History lostUpdate() {
    return History.builder()
        .transaction("t1")
        .session("a")
        .read("x", null)
        .write("x", 1)
        .transaction("t2")
        .session("b")
        .read("x", null)
        .write("x", 2)
        .build();
  }

  @Test
  void aCoreSettlesTheCellsThatItBreaks() {
    List<String> stages = new ArrayList<>();
    Classification ladder = new Seriate().withProgress(stages::add).classify(lostUpdate());
    assertThat(ladder.levels()).containsExactly(Level.SERIALIZABLE, Level.SESSION);
    assertThat(ladder.strongest(Level.SERIALIZABLE)).contains(Isolation.PREFIX);
    assertThat(stages.stream().filter(stage -> stage.startsWith("deciding ")))
        .hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void aChosenLevelIsTheOnlyOne() {
    assertThat(new Seriate().withLevel(Level.SESSION).classify(lostUpdate()))
        .hasToString("prefix at the session level");
    assertThatThrownBy(() -> new Seriate().withLevel(Level.STRICT).classify(lostUpdate()))
        .isInstanceOf(InvalidHistoryException.class);
  }

  @Test
  void aLimitInOneCellLeavesTheOthersDecided() {
    Classification ladder =
        new Seriate()
            .withProgress(
                stage -> {
                  if (stage.startsWith("deciding serializable")
                      || stage.startsWith("deciding snapshot")) {
                    throw new LimitReached("too hard");
                  }
                })
            .classify(lostUpdate());
    assertThat(ladder.strongest(Level.SESSION)).contains(Isolation.PREFIX);
    assertThat(ladder.isViolated(Isolation.SNAPSHOT, Level.SESSION)).isFalse();
    assertThat(ladder.firstViolated()).isEmpty();
    assertThat(ladder.reason()).contains("too hard");
  }
}
