package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.testing.RandomHistories;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  private static History writeSkew() {
    return History.builder()
        .transaction("a")
        .read("x", null)
        .write("y", 1)
        .transaction("b")
        .read("y", null)
        .write("x", 1)
        .build();
  }

  /** Serializable, but only against the order of its session. */
  private static History staleRead() {
    return History.builder()
        .transaction("a")
        .session(1)
        .write("x", 1)
        .transaction("b")
        .session(1)
        .read("x", null)
        .build();
  }

  @Test
  void aViolationTellsWhatItsJsonDoes() {
    Result.Violation violation = (Result.Violation) new Seriate().check(writeSkew());
    assertThat(violation.adya()).contains("G2-item");
    assertThat(violation.needsLevel()).contains(Level.SERIALIZABLE);
    assertThat(violation.confirmedBy()).isIn("enumeration", "argument", "proof");
    assertThat(violation.toJson()).hasLineCount(1);
    assertThat(JsonTrees.parseObject(violation.toJson()))
        .containsEntry("verdict", "not-serializable")
        .containsEntry("anomaly", "write skew")
        .containsEntry("confirmedBy", violation.confirmedBy())
        .containsEntry("hints", List.of());
  }

  @Test
  void stepsPointIntoTheCore() {
    Counterexample violation = (Result.Violation) new Seriate().check(writeSkew());
    List<Statement> steps = violation.steps();
    assertThat(steps).extracting(Statement::role).containsExactly("step", "step", "conclusion");
    assertThat(steps).allMatch(step -> violation.explanation().contains(step.text()));
    for (Statement step : steps.subList(0, 2)) {
      Statement.Ordering ordering = step.orderings().get(0);
      assertThat(ordering.kind()).isEqualTo("rw");
      assertThat(steps.get(2).orderings()).contains(ordering);
      assertThat(step.evidence())
          .hasSize(2)
          .allSatisfy(
              access -> {
                Operation operation =
                    violation
                        .core()
                        .transactions()
                        .get(access.transaction())
                        .operations()
                        .get(access.operation());
                assertThat(ordering.key()).contains(operation.key().toString());
                assertThat(access.transaction())
                    .isEqualTo(
                        operation.kind() == Operation.Kind.READ ? ordering.from() : ordering.to());
              });
    }
  }

  @Test
  void adviceIsInTheLibrarysWords() {
    History zeros = History.builder().transaction(1).read("x", 0).read("y", 0).build();
    assertThat(((Result.Violation) new Seriate().check(zeros)).hints())
        .singleElement()
        .asString()
        .endsWith("declare 0 as the initial value.");
  }

  @Test
  void resultsNameTheLevelThatMatters() {
    assertThat(((Result.Serializable) new Seriate().check(staleRead())).failsLevel())
        .contains(Level.SESSION);
    assertThat(
            ((Result.Violation) new Seriate().withLevel(Level.SESSION).check(staleRead()))
                .needsLevel())
        .contains(Level.SESSION);
  }

  @Test
  void theListenerHearsEachStageWithOrWithoutPruning() {
    List<String> stages = new ArrayList<>();
    Result result = new Seriate().withProgress(stages::add).withPruning(false).check(staleRead());
    assertThat(((Result.Serializable) result).order()).containsExactly("b", "a");
    assertThat(stages).isNotEmpty().noneMatch(stage -> stage.startsWith("pruning"));
  }

  @Test
  void aResultMustHoldAtItsOwnLevelAndAtTheOneChosen() {
    Seriate any = new Seriate();
    Seriate session = any.withLevel(Level.SESSION);
    Result order = any.check(staleRead());
    Result core = session.check(staleRead());
    assertThat(
            List.of(
                any.verify(order, staleRead()),
                any.verify(core.toJson(), staleRead()),
                session.verify(order, staleRead()),
                any.withLevel(Level.SERIALIZABLE).verify(core, staleRead()),
                any.verify(order, writeSkew())))
        .allMatch(Audit::decided)
        .map(audit -> audit.accepted() + " at " + audit.level())
        .containsExactly(
            "true at SERIALIZABLE",
            "true at SESSION",
            "false at SESSION",
            "false at SERIALIZABLE",
            "false at SERIALIZABLE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{",
        "{}",
        "{'verdict':'unknown'} {}",
        "{'verdict':'serializable','level':'high'}"
      })
  void verifyingRefusesWhatIsNoResult(String json) {
    assertThatThrownBy(() -> new Seriate().verify(json.replace('\'', '"'), writeSkew()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("expected");
  }

  @Test
  @Tag("slow")
  void oneCheckerServesSeveralThreads() {
    Seriate seriate = new Seriate().withLevel(Level.SESSION);
    List<History> histories =
        IntStream.range(0, 600).mapToObj(seed -> RandomHistories.tangled(seed, 12)).toList();
    assertThat(histories.parallelStream().map(seriate::check).map(Result::toString).toList())
        .isEqualTo(histories.stream().map(seriate::check).map(Result::toString).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "WIDTH"})
  @Tag("slow")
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
