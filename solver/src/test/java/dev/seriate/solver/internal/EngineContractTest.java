package dev.seriate.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What every engine must do, pruned or not. */
class EngineContractTest {
  private static Answer decide(
      History history, Level level, Engine engine, boolean prune, Duration timeout) {
    return Checks.serial(
        history, level, Checks.settings(engine, prune, false).withTimeout(timeout));
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO,true,2000",
    "AUTO,false,1000",
    "LAZY,true,2000",
    "LAZY,false,2000",
    "WIDTH,true,1500",
    "WIDTH,false,2000",
    "SAT,true,750",
    "SAT,false,750",
    "Z3,true,60",
    "Z3,false,60"
  })
  void agreesWithEnumeration(Engine engine, boolean prune, int histories) {
    for (Level level : Level.values()) {
      int serializable = 0;
      for (long seed = 0; seed < histories; seed++) {
        History history = RandomHistories.any(seed);
        boolean expected = Oracle.serializable(history, level);
        assertThat(decide(history, level, engine, prune, Duration.ZERO))
            .as("seed %d at %s", seed, level)
            .extracting(Checks::validity)
            .isEqualTo(expected);
        serializable += expected ? 1 : 0;
      }
      assertThat(serializable).isBetween(histories / 5, histories * 4 / 5);
    }
  }

  /** Random histories mostly fall to pruning; these need the search. */
  @ParameterizedTest
  @CsvSource({
    "AUTO,true,750",
    "LAZY,true,1500",
    "LAZY,false,1500",
    "WIDTH,true,750",
    "WIDTH,false,750",
    "SAT,true,250",
    "SAT,false,250",
    "Z3,true,30",
    "Z3,false,30"
  })
  @Tag("slow")
  void agreesWithEnumerationOnTangledHistories(Engine engine, boolean prune, int histories) {
    int serializable = 0;
    for (long seed = 0; seed < histories; seed++) {
      History history = RandomHistories.tangled(seed, 8);
      Level level = Level.values()[(int) (seed % 3)];
      boolean expected = Oracle.serializable(history, level);
      assertThat(decide(history, level, engine, prune, Duration.ZERO))
          .as("seed %d", seed)
          .extracting(Checks::validity)
          .isEqualTo(expected);
      serializable += expected ? 1 : 0;
    }
    assertThat(serializable).isBetween(histories / 10, histories * 9 / 10);
  }

  @Test
  @Tag("slow")
  void enginesAgreeBeyondTheReachOfEnumeration() {
    int serializable = 0;
    for (long seed = 0; seed < 400; seed++) {
      History history = RandomHistories.tangled(seed, 22);
      Level level = Level.values()[(int) (seed % 3)];
      Answer expected = decide(history, level, Engine.SAT, false, Duration.ZERO);
      for (boolean prune : new boolean[] {true, false}) {
        assertThat(decide(history, level, Engine.LAZY, prune, Duration.ZERO))
            .as("seed %d", seed)
            .extracting(Checks::validity)
            .isEqualTo(expected.holds());
      }
      serializable += expected.holds() ? 1 : 0;
    }
    assertThat(serializable).isBetween(40, 360);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void givesUnknownWhenTimeIsUp(Engine engine) {
    History history = RandomHistories.tangled(1, 8);
    assertThat(decide(history, Level.SERIALIZABLE, engine, true, Duration.ofNanos(1)))
        .satisfies(gaveUp -> assertThat(gaveUp.reason()).contains("raise the timeout"));
    Budget spent = Budget.of(Duration.ofNanos(1), stage -> {});
    NormalForm form =
        NormalForm.of(
            Recording.of(
                History.builder()
                    .transaction(1)
                    .write("x", 1)
                    .transaction(2)
                    .read("x", 1)
                    .build()));
    assertThatThrownBy(
            () ->
                Checks.search(
                    form.history(),
                    Isolation.SERIALIZABLE,
                    Level.SERIALIZABLE,
                    Portfolio.of(engine),
                    false,
                    spent))
        .isInstanceOf(LimitReached.class);
  }

  @Test
  void theDirectEncodingRefusesWhatWouldNotFit() {
    HistoryBuilder builder = History.builder();
    IntStream.range(0, 3000).forEach(t -> builder.transaction(t).write("x", t));
    assertThat(decide(builder.build(), Level.SERIALIZABLE, Engine.SAT, true, Duration.ZERO))
        .satisfies(
            gaveUp ->
                assertThat(gaveUp.reason()).contains("8,991,002,000 clauses", "the lazy engine"));
  }

  @Test
  void aFullHeapGivesUnknown() {
    Recording history = Recording.of(History.builder().transaction(1).write("x", 1).build());
    Answer finding =
        Checks.serial(
            history,
            Level.SERIALIZABLE,
            Settings.DEFAULT.withPortfolio(
                Checks.by(
                    task -> {
                      throw new OutOfMemoryError();
                    })));
    assertThat(finding.reason()).isEqualTo(LimitReached.outOfMemory());
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void withNoCommitTheOrderIsEmpty(Engine engine) {
    History history =
        History.builder().transaction(1).status(Status.ABORTED).end(1).read("x", 1).build();
    for (boolean prune : new boolean[] {true, false}) {
      assertThat((decide(history, Level.STRICT, engine, prune, Duration.ZERO)).order()).isEmpty();
    }
  }
}
