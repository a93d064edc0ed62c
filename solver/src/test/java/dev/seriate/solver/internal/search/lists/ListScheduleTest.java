package dev.seriate.solver.internal.search.lists;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The schedule has no choices, so it is stuck exactly where there is no order. */
class ListScheduleTest {
  @ParameterizedTest
  @EnumSource(
      value = Isolation.class,
      names = {"PREFIX", "SERIALIZABLE"})
  @Tag("slow")
  void findsAnOrderExactlyWhenEnumerationDoes(Isolation isolation) {
    int[] counts = new int[2];
    for (long seed = 0; seed < Long.getLong("seeds", 4000); seed++) {
      Recording history = Recording.of(RandomHistories.ofLists(seed, 6));
      Level level = Level.values()[(int) (seed % 3)];
      if (NormalForm.of(history).defects().isEmpty()) {
        int[] order =
            isolation == Isolation.PREFIX
                ? ListSchedule.prefix(HistoryIndex.of(history), level, Budget.unlimited()).order()
                : ListSchedule.serial(HistoryIndex.of(history), level, Budget.unlimited()).order();
        assertThat(order != null)
            .as("seed %d", seed)
            .isEqualTo(IsolationOracle.holds(history, isolation, level));
        if (order != null) {
          assertThat(Gate.checkWitness(history, isolation, level, Witness.of(order)))
              .as("seed %d", seed)
              .isEmpty();
        }
        counts[order == null ? 0 : 1]++;
      }
    }
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(200);
  }

  @Test
  void aLateViolationIsAmongTheFirstThatAreStuck() {
    HistoryBuilder builder = History.builder();
    for (int t = 0; t < 10_000; t++) {
      builder.transaction(t).session(t % 5).start(t - 3).end(t).append(t, 1);
      if (t == 9000 || t == 9001) {
        builder.read(18_001 - t, List.of());
      }
    }
    ListSchedule schedule =
        ListSchedule.serial(
            HistoryIndex.of(Recording.of(builder.build())), Level.STRICT, Budget.unlimited());
    assertThat(schedule.order()).isNull();
    assertThat(schedule.stuck().toIntArray()).startsWith(9000, 9001);
  }

  @Test
  void aStaleReadIsAmongThemHoweverLateItComes() {
    HistoryBuilder builder = History.builder();
    for (int t = 0; t < 10_000; t++) {
      builder.transaction(t).start(t - 3).end(t).append(t, 1);
    }
    builder.read(7, List.of());
    ListSchedule schedule =
        ListSchedule.serial(
            HistoryIndex.of(Recording.of(builder.build())), Level.STRICT, Budget.unlimited());
    assertThat(schedule.stuck().toIntArray()).startsWith(9999, 7).hasSizeLessThan(5000);
  }
}
