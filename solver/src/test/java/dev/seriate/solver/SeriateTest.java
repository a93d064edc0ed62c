package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.testing.RandomHistories;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SeriateTest {
  @Test
  void decidesThePapersExamples() {
    History first =
        History.builder()
            .transaction("t3")
            .read("x", 1)
            .read("y", 2)
            .transaction("t2")
            .read("x", 1)
            .write("y", 2)
            .transaction("t1")
            .write("x", 1)
            .write("y", 1)
            .build();
    assertThat(((Result.Serializable) new Seriate().check(first)).order())
        .containsExactly("t1", "t2", "t3");
    History second =
        History.builder()
            .transaction("t1")
            .write("x", 1)
            .transaction("t2")
            .write("x", 2)
            .transaction("t3")
            .read("x", 1)
            .build();
    assertThat(((Result.Serializable) new Seriate().check(second)).order())
        .isIn(List.of("t2", "t1", "t3"), List.of("t1", "t3", "t2"));
  }

  @Test
  void theAssertionFailsWithTheExplanation() {
    History history =
        History.builder()
            .transaction(1)
            .read("x", null)
            .write("x", 1)
            .transaction(2)
            .read("x", null)
            .write("x", 2)
            .build();
    assertThatThrownBy(() -> new Seriate().assertSerializable(history))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("lost update", "So #1 < #2 < #1");
    assertThatThrownBy(
            () -> new Seriate().withTimeout(Duration.ofNanos(1)).assertSerializable(history))
        .hasMessageContaining("unknown");
    assertThatThrownBy(() -> new Seriate().withLevel(Level.STRICT).check(history))
        .isInstanceOf(InvalidHistoryException.class);
    assertThatThrownBy(() -> new Seriate().check(History.builder().build()))
        .isInstanceOf(InvalidHistoryException.class);
  }

  @Test
  void oneCheckerServesSeveralThreads() {
    Seriate seriate = new Seriate().withLevel(Level.SESSION);
    List<History> histories =
        IntStream.range(0, 600).mapToObj(seed -> RandomHistories.tangled(seed, 12)).toList();
    assertThat(histories.parallelStream().map(seriate::check).map(Result::toString).toList())
        .isEqualTo(histories.stream().map(seriate::check).map(Result::toString).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "WIDTH"})
  void decidesAChainOfAMillionListedBackwards(Engine engine) {
    HistoryBuilder builder = History.builder();
    for (int t = 999_999; t >= 0; t--) {
      builder.transaction(t).read("x", t == 0 ? null : t).write("x", t + 1);
    }
    List<String> order =
        ((Result.Serializable) new Seriate().withEngine(engine).check(builder.build())).order();
    assertThat(List.of(order.size(), order.get(0), order.get(999_999)))
        .containsExactly(1_000_000, "0", "999999");
  }

  @Test
  void decidesManyBlindWritesOfOneKeyInAnyOrder() {
    HistoryBuilder builder = History.builder();
    for (int t : IntArrays.shuffle(IntStream.range(0, 100_000).toArray(), new Random(1))) {
      builder.transaction(t);
      if (t % 2 == 0) {
        builder.write("x", t);
      } else {
        builder.read("x", t - 1);
      }
    }
    assertThat(new Seriate().check(builder.build())).isInstanceOf(Result.Serializable.class);
  }
}
