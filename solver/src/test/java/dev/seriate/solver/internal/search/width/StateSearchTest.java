package dev.seriate.solver.internal.search.width;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StateSearchTest {
  private final int[] outcomes = new int[3];

  private void check(History history, Level level, Task task, Outcome outcome, long seed) {
    if (outcome instanceof Outcome.Ordered ordered) {
      assertThat(
              Gate.checkWitness(
                  Recording.of(history),
                  Isolation.SERIALIZABLE,
                  level,
                  Witness.of(ordered.order())))
          .as("seed %d", seed)
          .isEmpty();
    } else if (outcome instanceof Outcome.Refuted refuted) {
      Recording part = Part.closing(task.form().history(), refuted.conflict()).history();
      assertThat(Oracle.serializable(part, level)).as("seed %d", seed).isFalse();
    }
    outcomes[outcome instanceof Outcome.Ordered ? 0 : outcome instanceof Outcome.Refuted ? 1 : 2]++;
  }

  @Test
  void aBeamOfAnyWidthIsRightUnlessItSaysNothing() {
    for (long seed = 0; seed < 3000; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 9);
      Level level = Level.values()[(int) (seed % 3)];
      NormalForm form = NormalForm.of(Recording.of(history));
      ForcedOrder forced = ForcedOrder.of(form, level);
      Graph graph = Graph.of(forced);
      int[] order = graph.sort(new int[0]);
      if (form.defects().isEmpty() && order != null) {
        Task task = Task.aside(form, level, Budget.unlimited().tuned(RandomTunings.tiny(seed)));
        check(
            history,
            level,
            task,
            new Beam(task, forced, graph, order, 1 + (int) (seed % 5)).advance(Long.MAX_VALUE),
            seed);
        Outcome wide = new Beam(task, forced, graph, order, 100_000).advance(Long.MAX_VALUE);
        assertThat(wide).as("seed %d", seed).isNotInstanceOf(Outcome.Open.class);
        check(history, level, task, wide, seed);
      }
    }
    assertThat(Arrays.stream(outcomes).min().orElseThrow()).isGreaterThan(20);
  }

  @Test
  void blamesTheStretchWhereTheSearchEnded() {
    HistoryBuilder builder = History.builder();
    for (int t = 0; t < 2000; t++) {
      builder.transaction(t).session(0).write("x", t / 2).read("x", t / 2);
      builder.transaction("r" + t).session(0).read("x", t == 1500 ? 748 : t / 2);
    }
    Task task =
        new Task(
            NormalForm.of(Recording.of(builder.build())),
            Level.SESSION,
            false,
            Budget.unlimited(),
            new Notes(Engine.WIDTH));
    Conflict conflict = ((Outcome.Refuted) new WidthEngine().decide(task)).conflict();
    assertThat(conflict.transactions().cardinality()).isLessThan(100);
    assertThat(conflict.transactions().get(3001)).isTrue();
  }

  @Test
  void equalTransactionsShareTheirStates() {
    HistoryBuilder builder = History.builder().initial("x", 0);
    for (int t = 0; t < 61; t++) {
      builder.transaction(t).read("x", t < 32 ? 0 : 1).write("x", t < 32 ? 1 : 0);
    }
    Task task =
        new Task(
            NormalForm.of(Recording.of(builder.build())),
            Level.SERIALIZABLE,
            false,
            Budget.unlimited(),
            new Notes(Engine.WIDTH));
    assertThat(new WidthEngine().decide(task)).isInstanceOf(Outcome.Refuted.class);
    assertThat(task.notes().work().get("states")).isLessThan(61 * 61);
  }
}
