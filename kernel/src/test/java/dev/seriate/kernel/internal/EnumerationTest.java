package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnumerationTest {
  @Test
  void agreesWithTheOracle() {
    for (long seed = 0; seed < 600; seed++) {
      History history = RandomHistories.any(seed);
      Level level = Level.values()[(int) (seed % 3)];
      assertThat(
              Enumeration.serializable(
                  Recording.of(history), level, Enumeration.MOST_WORK, () -> {}))
          .as("seed %d", seed)
          .contains(Oracle.serializable(history, level));
    }
  }

  @Test
  void givesUpWhenTheWorkRunsOutAndLooksAtTheClockOncePerTransaction() {
    // Orders that meet go on as one, and a is placed first: 1 + 3 + 6 + 3 steps that cost 208 each.
    Recording history = Examples.typed("a: r(u=null) / b: w(x=1) / c: w(y=1) / d: w(z=1)");
    AtomicInteger looks = new AtomicInteger();
    assertThat(Enumeration.serializable(history, Level.SESSION, 13 * 208, looks::incrementAndGet))
        .contains(true);
    assertThat(looks).hasValue(4);
    assertThat(Enumeration.serializable(history, Level.SESSION, 13 * 208 - 1, () -> {})).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"r(x=1) r(y=31)", "r(x=2) r(y=0)"})
  void tellsApartStatesThatHaveOneHash(String reads) {
    // Versions are numbered as they are met, so the lists of versions that a and b leave collide.
    String versions =
        IntStream.rangeClosed(0, 31).mapToObj(y -> " w(y=" + y + ")").collect(Collectors.joining());
    Recording history =
        Examples.typed(
            "z [status=aborted]: w(x=1) w(x=2)"
                + versions
                + " / a: w(x=1) w(y=31) w(p=1) / b: w(x=2) w(y=0) w(q=1) / c: r(p=1) r(q=1) "
                + reads);
    assertThat(Enumeration.serializable(history, Level.SESSION, Enumeration.MOST_WORK, () -> {}))
        .contains(true);
  }
}
