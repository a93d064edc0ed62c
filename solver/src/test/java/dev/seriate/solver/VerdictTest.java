package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final History SKEW =
      History.builder()
          .transaction("a")
          .read("x", null)
          .write("y", 1)
          .transaction("b")
          .read("y", null)
          .write("x", 1)
          .build();

  @Test
  void hasThreeOutcomes() {
    assertThat(new Seriate().check(SKEW, Isolation.SNAPSHOT).outcome())
        .isEqualTo(Verdict.Outcome.HOLDS);
    assertThat(new Seriate().check(SKEW).verdict().outcome()).isEqualTo(Verdict.Outcome.VIOLATED);
    assertThat(new Seriate().withTimeout(Duration.ofNanos(1)).check(SKEW).verdict().outcome())
        .isEqualTo(Verdict.Outcome.UNKNOWN);
  }

  @Test
  void keepsTheQuestionAsItWasAsked() {
    Verdict verdict =
        new Seriate()
            .withLevel(Level.SESSION)
            .checkRepeatableRead(SKEW.withClockSkew(Duration.ofMillis(5)));

    assertThat(verdict.isRepeatableRead()).isTrue();
    assertThat(verdict.level()).isEqualTo(Level.SESSION);
    assertThat(verdict.clockSkew()).isEqualTo(Duration.ofMillis(5));
    assertThat(verdict.toJson()).contains("\"isolation\":\"serializable\"");
    assertThat(new Seriate().check(SKEW, Isolation.SERIALIZABLE).isRepeatableRead()).isFalse();
  }

  @Test
  void listsTheSourcesThatAreNotTheLatest() {
    // Had r read x from b, it would have to see b's y.
    History history =
        History.builder()
            .transaction("a")
            .session(1)
            .write("x", 1)
            .transaction("b")
            .session(1)
            .write("x", 1)
            .write("y", 1)
            .transaction("c")
            .session(1)
            .write("z", 1)
            .transaction("r")
            .read("z", 1)
            .read("x", 1)
            .read("y", null)
            .build();

    assertThat(
            new Seriate().withLevel(Level.SESSION).check(history, Isolation.READ_ATOMIC).sources())
        .containsExactly(new Verdict.Source("r", 1, Optional.empty(), Optional.of("a")));
  }

  @Test
  void classifyHonoursTheCheckersSettings() {
    AtomicInteger confirmed = new AtomicInteger();
    History numbered =
        History.builder()
            .transaction(1)
            .read("x", null)
            .write("y", 1)
            .transaction(2)
            .read("y", null)
            .write("x", 1)
            .build();

    Classification ladder =
        new Seriate()
            .withEngine(Engine.SAT)
            .withPruning(false)
            .withAllAnomalies(true)
            .withOrderBy("id")
            .withViolationListener(confirmed::incrementAndGet)
            .classify(numbered);

    Verdict violated = ladder.firstViolated().orElseThrow();
    assertThat(ladder.strongest(Level.SERIALIZABLE)).contains(Isolation.SNAPSHOT);
    assertThat(violated.engine()).isEqualTo(Engine.SAT);
    assertThat(violated.anomalies()).extracting(AnomalyKind::name).containsExactly("write skew");
    assertThat(violated.orderBy().orElseThrow().valid()).contains(false);
    assertThat(confirmed).hasValue(1);
  }
}
