package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which sources a core may leave out. */
class RealTimeTest {
  /** The writers a and b, an overwriter o, and a reader r from 20 to 30. The core lacks a. */
  @ParameterizedTest
  @CsvSource({
    "1, 2, COMMITTED, COMMITTED, 12, SERIALIZABLE, STRICT, true",
    "1, 2, COMMITTED, COMMITTED, 12, READ_ATOMIC, STRICT, true",
    "31, 32, COMMITTED, COMMITTED, 12, READ_COMMITTED, STRICT, true",
    "31, 32, UNKNOWN, COMMITTED, 12, SERIALIZABLE, STRICT, true",
    "1, 2, COMMITTED, COMMITTED, 12, MONOTONIC_ATOMIC_VIEW, STRICT, false",
    "1, 2, COMMITTED, COMMITTED, 12, SERIALIZABLE, SESSION, false",
    "31, 32, COMMITTED, COMMITTED, 12, SERIALIZABLE, SESSION, false",
    "30, 32, COMMITTED, COMMITTED, 12, SERIALIZABLE, STRICT, false",
    "1, 10, COMMITTED, COMMITTED, 12, SERIALIZABLE, STRICT, false",
    "1, 2, UNKNOWN, COMMITTED, 12, SERIALIZABLE, STRICT, false",
    "1, 2, COMMITTED, UNKNOWN, 12, SERIALIZABLE, STRICT, false",
    "1, 2, COMMITTED, ABORTED, 12, SERIALIZABLE, STRICT, false",
    "1, 2, COMMITTED, COMMITTED, 20, SERIALIZABLE, STRICT, false"
  })
  void aSourceMayGoOnlyIfRealTimeRulesItOut(
      long start,
      long end,
      Status writer,
      Status overwriter,
      long overwritten,
      Isolation isolation,
      Level level,
      boolean accepted) {
    Recording history =
        Recording.of(
            History.builder()
                .transaction("a")
                .status(writer)
                .start(start)
                .end(end)
                .write("x", 1)
                .transaction("b")
                .start(0)
                .end(4)
                .write("x", 1)
                .transaction("o")
                .status(overwriter)
                .start(10)
                .end(overwritten)
                .write("x", 2)
                .transaction("r")
                .start(20)
                .end(30)
                .read("x", 1)
                .build());
    assertThat(accepts(history, Question.of(history, isolation, level))).isEqualTo(accepted);
  }

  @Test
  void anUnknownSwapNeverEnds() {
    Recording history =
        Recording.of(
            History.builder()
                .transaction("a")
                .start(31)
                .end(32)
                .write("x", 1)
                .transaction("r")
                .status(Status.UNKNOWN)
                .start(20)
                .end(30)
                .cas("x", 1, 2)
                .build());
    assertThat(accepts(history, Question.of(history, Isolation.SERIALIZABLE, Level.STRICT)))
        .isFalse();
  }

  @Test
  void clockSkewWidensWhatCouldHaveServed() {
    Recording history =
        Recording.of(
                History.builder()
                    .transaction("a")
                    .start(Instant.ofEpochSecond(31))
                    .end(Instant.ofEpochSecond(32))
                    .write("x", 1)
                    .transaction("r")
                    .start(Instant.ofEpochSecond(20))
                    .end(Instant.ofEpochSecond(30))
                    .read("x", 1)
                    .build())
            .withClockSkew(Duration.ofSeconds(2));
    assertThat(accepts(history, Question.of(history, Isolation.SERIALIZABLE, Level.STRICT)))
        .isFalse();
  }

  private static boolean accepts(Recording history, Question question) {
    return Kernel.checkCore(
            history,
            history.select(IntStream.range(1, history.size()).toArray(), op -> true),
            question)
        == null;
  }
}
