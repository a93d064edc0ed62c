package dev.seriate.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Anomaly;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.solver.internal.search.width.WidthEngine;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CoreTest {
  private static Explanation explain(History history, Level level, Engine engine) {
    return Checks.serial(history, level, Checks.settings(engine, engine == Engine.AUTO, true))
        .violation();
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  @Tag("slow")
  void coresViolateAndAreMinimal(Engine engine) {
    int histories = engine == Engine.AUTO ? 3000 : engine == Engine.Z3 ? 40 : 500;
    int cores = 0;
    for (long seed = 0; seed < histories; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8);
      Level level = Level.values()[(int) (seed % 3)];
      Explanation explanation = explain(history, level, engine);
      if (explanation != null) {
        Core core = explanation.core();
        assertThat(core.minimal()).isTrue();
        assertThat(Oracle.coreFault(history, core.history(), level)).as("seed %d", seed).isEmpty();
        assertThat(Oracle.serializable(core.history(), core.needs())).isFalse();
        assertThat(
                core.needs() == Level.SERIALIZABLE
                    || Oracle.serializable(core.history(), Level.SERIALIZABLE))
            .isTrue();
        assertThat(explanation.sentences()).isNotEmpty();
        cores++;
      }
    }
    assertThat(cores).isGreaterThan(histories / 4);
  }

  @Test
  @Tag("slow")
  void everyConclusionIsACycleOfOrderingsStatedBefore() {
    Set<String> anomalies = new HashSet<>();
    for (long seed = 0; seed < 6000; seed++) {
      Explanation explanation =
          explain(
              seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8),
              Level.SERIALIZABLE,
              Engine.AUTO);
      if (explanation == null) {
        continue;
      }
      anomalies.add(explanation.anomaly().name());
      Set<Sentence.Edge> stated = new HashSet<>();
      for (Sentence sentence : explanation.sentences()) {
        List<Sentence.Edge> edges = sentence.edges();
        for (int i = 0; sentence.role() == Sentence.Role.CONCLUSION && i < edges.size(); i++) {
          assertThat(stated).contains(edges.get(i));
          assertThat(edges.get(i).to()).isEqualTo(edges.get((i + 1) % edges.size()).from());
        }
        stated.addAll(edges);
      }
    }
    assertThat(anomalies)
        .contains(
            "lost update", "write skew", "read skew", "circular read", "G-single", "aborted read");
  }

  @Test
  void prefersACoreThatNeedsNoSessionOrder() {
    History history =
        History.builder()
            .transaction("a")
            .session(1)
            .write("s", 1)
            .transaction("b")
            .session(1)
            .read("s", null)
            .transaction("c")
            .read("x", null)
            .write("y", 1)
            .transaction("d")
            .read("y", null)
            .write("x", 1)
            .build();
    assertThat(explain(history, Level.SESSION, Engine.AUTO).anomaly().name())
        .isEqualTo("write skew");
  }

  @Test
  void namesTheClassOfEveryCaseWhereTheVersionOrderIsOpen() {
    History history =
        History.builder()
            .transaction(1)
            .write("x", 1)
            .write("y", 1)
            .transaction(2)
            .write("x", 2)
            .write("y", 2)
            .transaction(3)
            .read("x", 1)
            .read("y", 2)
            .build();
    assertThat(explain(history, Level.SERIALIZABLE, Engine.AUTO).anomaly())
        .isEqualTo(new Anomaly("read skew", "G-single"));
  }

  @Test
  void keepsTheVerdictWhenTimeRunsOutWhileShrinking() {
    History history =
        History.builder()
            .transaction(1)
            .read("x", null)
            .write("x", 1)
            .write("y", 1)
            .transaction(2)
            .read("x", null)
            .write("x", 2)
            .build();
    NormalForm form = NormalForm.of(Recording.of(history));
    Conflict conflict = Conflict.empty();
    conflict.reads().set(0);
    conflict.reads().set(3);
    Core core =
        Checks.core(form.history(), conflict, true, Budget.of(Duration.ofNanos(1), stage -> {}));
    assertThat(core.minimal()).isFalse();
    assertThat(core.confirmedBy()).isEqualTo("argument");
  }

  @Test
  void narrowsWhatAnExhaustedWidthSearchBlamesEvenWithoutMinimizing() {
    HistoryBuilder builder = History.builder().transaction(0).write("x", 0);
    for (int t = 1; t < 300; t++) {
      builder.transaction(t).read("x", t - 1).write("x", t);
    }
    builder.transaction(300).read("x", 298).write("x", 300);
    NormalForm form = NormalForm.of(Recording.of(builder.build()));
    Budget budget = Budget.of(Duration.ZERO, stage -> {});
    Conflict conflict =
        ((Outcome.Refuted)
                new WidthEngine()
                    .decide(
                        new Task(form, Level.SERIALIZABLE, false, budget, new Notes(Engine.WIDTH))))
            .conflict();
    assertThat(conflict.transactions().cardinality()).isBetween(4, 40);
    Core core = Checks.core(form.history(), conflict, false, budget);
    assertThat(core.history().size()).isBetween(3, 40);
    assertThat(core.minimal()).isFalse();
  }

  @Test
  void hintsAtMistakesInTheRecording() {
    HistoryBuilder zeros = History.builder();
    HistoryBuilder gaps = History.builder();
    for (int t = 0; t < 6; t++) {
      zeros.transaction(t).read(t, 0);
      gaps.transaction(t).read(t, t);
    }
    assertThat(explain(zeros.build(), Level.SERIALIZABLE, Engine.AUTO).hints())
        .singleElement()
        .asString()
        .contains("declare 0 as the initial value");
    assertThat(explain(gaps.build(), Level.SERIALIZABLE, Engine.AUTO).hints())
        .singleElement()
        .asString()
        .contains("looks incomplete");
    History typed =
        History.builder().transaction(1).write("x", 1).transaction(2).read("x", "1").build();
    assertThat(explain(typed, Level.SERIALIZABLE, Engine.AUTO).hints())
        .singleElement()
        .asString()
        .contains("\"x\" = \"1\"", "\"x\" = 1");
    History cased =
        History.builder().transaction(1).write("log", 1).transaction(2).read("Log", 1).build();
    assertThat(explain(cased, Level.SERIALIZABLE, Engine.AUTO).hints())
        .singleElement()
        .asString()
        .contains("letter case");
  }

  @Test
  void aLongListStillGetsAShortArgument() {
    HistoryBuilder builder = History.builder();
    List<Integer> all = IntStream.range(0, 1500).boxed().toList();
    all.forEach(element -> builder.transaction(element).append("l", element));
    builder
        .transaction("a")
        .read("l", all)
        .write("y", 1)
        .transaction("b")
        .read("y", 1)
        .read("l", all.subList(0, 1499));
    Explanation explanation = explain(builder.build(), Level.SERIALIZABLE, Engine.AUTO);
    assertThat(explanation.anomaly().adya()).isEqualTo("G-single");
    assertThat(explanation.sentences().size()).isLessThan(7);
    assertThat(explanation.core().confirmedBy()).isEqualTo("argument");
  }
}
