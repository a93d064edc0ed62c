package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.testing.IsolationOracle;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads of lists with any elements in any order, as a badly broken database returns them. */
class GarbledListsTest {
  private static History garbled(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    HistoryBuilder builder = History.builder();
    int elements = 2 + random.nextInt(3);
    for (int t = 0, next = 1; next <= elements; t++) {
      builder
          .transaction(t)
          .status(random.nextInt(8) > 0 ? Status.COMMITTED : Status.values()[random.nextInt(3)]);
      for (int ops = 1 + random.nextInt(3); ops > 0; ops--) {
        if (next <= elements && random.nextInt(3) > 0) {
          builder.append("l", next++);
        } else {
          List<Integer> list =
              new ArrayList<>(
                  IntStream.rangeClosed(1, random.nextInt(elements + 1)).boxed().toList());
          if (random.nextBoolean()) {
            list.add(
                random.nextBoolean() ? list.size() : random.nextInt(list.size() + 1),
                Math.max(1, next - random.nextInt(2)));
          }
          builder.read("l", list);
        }
      }
    }
    return builder.build();
  }

  @Test
  void everyIsolationExplainsThem() {
    for (long seed = 0; seed < Long.getLong("seeds", 3000); seed++) {
      History history = garbled(seed);
      Isolation isolation = Isolation.values()[(int) (seed % Isolation.values().length)];
      Verdict verdict;
      try {
        verdict =
            new Seriate()
                .withMinimalCores(seed % 3 > 0)
                .withAllAnomalies(seed % 5 == 0)
                .check(history, isolation);
      } catch (RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
      assertThat(verdict.violation().isEmpty())
          .as("seed %d", seed)
          .isEqualTo(IsolationOracle.holds(history, isolation, Level.SERIALIZABLE));
    }
  }

  @ParameterizedTest
  @EnumSource(Isolation.class)
  void anOwnAppendInTheMiddleOfAListIsNamed(Isolation isolation) {
    History twice =
        History.builder()
            .transaction(1)
            .append("l", 2)
            .transaction(2)
            .append("l", 1)
            .read("l", List.of(1, 2, 1))
            .build();
    History early =
        History.builder()
            .transaction(1)
            .append("l", 2)
            .transaction(2)
            .read("l", List.of(1, 2))
            .append("l", 1)
            .build();
    assertThat(new Seriate().check(twice, isolation).violation().orElseThrow().anomaly())
        .isEqualTo("duplicate element");
    assertThat(new Seriate().check(early, isolation).violation().orElseThrow().anomaly())
        .isEqualTo("future read");
  }
}
