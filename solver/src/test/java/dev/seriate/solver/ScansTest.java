package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.ScanHistories;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Histories with scans and deletes, against the definition. */
class ScansTest {
  private static final long SEEDS = Long.getLong("seeds", 450);

  private static boolean agree(
      Seriate checker, History history, Isolation isolation, Level level, long seed) {
    String label =
        "seed "
            + seed
            + " at "
            + isolation
            + ", "
            + level
            + ": "
            + history.initialValues()
            + history.transactions();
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
    Audit audit = new Seriate().verify(verdict.toJson(), history);
    assertThat(audit.accepted()).as("%s: %s", label, audit).isTrue();
    verdict
        .violation()
        .ifPresent(
            violation -> {
              History core = violation.core();
              assertThat(violation.isMinimal()).as(label).isTrue();
              assertThat(
                      ScanHistories.coreFault(
                          history, core, part -> IsolationOracle.holds(part, isolation, level)))
                  .as("%s, core %s", label, core.transactions())
                  .isEmpty();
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
  @Tag("slow")
  void everyIsolationAgreesWithEnumeration(Level level) {
    Set<Isolation> strongest = EnumSet.noneOf(Isolation.class);
    for (long seed = 0; seed < SEEDS; seed++) {
      History history = ScanHistories.any(3 * seed + level.ordinal(), 5);
      Isolation last = null;
      for (Isolation isolation : Isolation.values()) {
        last =
            agree(new Seriate().withPruning(seed % 4 > 0), history, isolation, level, seed)
                ? isolation
                : last;
      }
      Optional.ofNullable(last).ifPresent(strongest::add);
    }
    assertThat(strongest).hasSizeGreaterThan(4);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  @Tag("slow")
  void everyEngineAgreesWithEnumeration(Engine engine) {
    int[] verdicts = new int[2];
    for (long seed = 0; seed < (engine == Engine.Z3 ? SEEDS / 10 : SEEDS); seed++) {
      Seriate checker =
          new Seriate()
              .withEngine(engine)
              .withPruning(seed % 7 < 3)
              .withAllAnomalies(seed % 11 == 0);
      Isolation isolation =
          seed % 5 == 0
              ? Isolation.PREFIX
              : seed % 5 == 1 ? Isolation.SNAPSHOT : Isolation.SERIALIZABLE;
      verdicts[
          agree(
                  checker,
                  ScanHistories.any(-seed, 6),
                  isolation,
                  Level.values()[(int) (seed % 3)],
                  seed)
              ? 1
              : 0]++;
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void arraysFieldsAndNamedConditionsAgreeWithEnumeration(Engine engine) {
    int[] verdicts = new int[2];
    for (long seed = 0; seed < SEEDS / (engine == Engine.Z3 ? 40 : 6); seed++) {
      History history = ScanHistories.ofTables(5 * seed + engine.ordinal(), 5);
      Seriate checker = new Seriate().withEngine(engine).withPruning(seed % 4 > 0);
      for (Isolation isolation :
          EnumSet.range(
              engine == Engine.AUTO || engine == Engine.LAZY
                  ? Isolation.READ_COMMITTED
                  : Isolation.PREFIX,
              Isolation.SERIALIZABLE)) {
        verdicts[
            agree(checker, history, isolation, Level.values()[(int) (seed % 3)], seed) ? 1 : 0]++;
      }
    }
    assertThat(verdicts).doesNotContain(0);
  }

  @Test
  void aSavedCoreCannotRedefineACondition() {
    Function<Boolean, History> meeting =
        all -> {
          Condition open = Condition.where("open", (key, value) -> all);
          return History.builder()
              .transaction("a")
              .scan(open, Map.of())
              .write(1, 5)
              .transaction("b")
              .scan(open, Map.of())
              .write(2, 5)
              .build();
        };
    Verdict skew = new Seriate().check(meeting.apply(true), Isolation.SERIALIZABLE);
    String declared =
        skew.toJson().replace("\"core\":[", "\"core\":[{\"conditions\":{\"open\":[[1,5],[2,5]]}},");
    for (String json : List.of(skew.toJson(), declared)) {
      assertThat(new Seriate().verify(json, meeting.apply(true)).accepted()).isTrue();
      assertThat(new Seriate().verify(json, meeting.apply(false)).accepted()).isFalse();
    }
    assertThat(
            Gate.checkCore(
                Recording.of(meeting.apply(false)),
                Recording.of(skew.violation().orElseThrow().core())))
        .isNotNull();
  }

  @Test
  void noRowOfAScanIsEarlierThanAnother() {
    Function<UnaryOperator<HistoryBuilder>, History> after =
        reads ->
            reads
                .apply(History.builder().transaction("w").write(1, 5).write(2, 5).transaction("r"))
                .build();
    History atOnce = after.apply(t -> t.scan(Condition.all(), Map.of(1, 5)));
    History inTurn =
        after.apply(
            t ->
                t.scan(Condition.all().keys(1, 1), Map.of(1, 5))
                    .scan(Condition.all().keys(2, 2), Map.of()));
    Seriate checker = new Seriate();
    assertThat(checker.check(atOnce, Isolation.MONOTONIC_ATOMIC_VIEW).holds()).isTrue();
    assertThat(checker.check(atOnce, Isolation.READ_ATOMIC).holds()).isFalse();

    // A result about the one must not pass for the other.
    Verdict violated = checker.check(inTurn, Isolation.MONOTONIC_ATOMIC_VIEW);
    assertThat(checker.verify(violated.toJson(), inTurn).accepted()).isTrue();
    assertThat(checker.verify(violated.toJson(), atOnce).message()).contains("no true sub-history");
  }

  @Test
  void aCoreMustKeepEveryWriteThatCouldExplainAMiss() {
    Condition large = Condition.all().values(100, null);
    Supplier<HistoryBuilder> missing =
        () ->
            History.builder()
                .initial("x", 100)
                .transaction("r")
                .scan(large, Map.of())
                .transaction("w");
    Seriate checker = new Seriate();
    History broken = missing.get().write("x", 200).build();
    String json = checker.check(broken).toJson();
    assertThat(checker.verify(json, broken).message()).contains("not serializable");
    assertThat(checker.verify(json, missing.get().write("x", 200).write("x", 99).build()).message())
        .contains("leaves out the write of x = 99");
  }
}
