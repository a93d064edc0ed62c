package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import org.junit.jupiter.api.Test;

class EnumerationTest {
  @Test
  void agreesWithTheOracle() {
    for (long seed = 0; seed < 6000; seed++) {
      History history = RandomHistories.any(seed);
      Level level = Level.values()[(int) (seed % 3)];
      assertThat(
              Enumeration.serializable(
                  Recording.of(history), level, Enumeration.MOST_WORK, () -> {}))
          .as("seed %d", seed)
          .contains(Oracle.serializable(history, level));
    }
  }
}
