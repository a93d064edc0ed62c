package dev.seriate.solver.internal.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WeakEngineTest {
  @ParameterizedTest
  @EnumSource(names = {"READ_COMMITTED", "MONOTONIC_ATOMIC_VIEW", "READ_ATOMIC", "CAUSAL"})
  void agreesWithTheDefinition(Isolation isolation) {
    int held = 0;
    int seeds = 400;
    for (int seed = 0; seed < seeds; seed++) {
      History history =
          seed % 4 == 0 ? RandomHistories.tangled(seed, 6) : RandomHistories.any(seed, 6);
      for (Level level : Level.values()) {
        String what = "seed " + seed + " at " + level;
        boolean holds = IsolationOracle.holds(history, isolation, level);
        assertEquals(holds, confirmed(history, isolation, level, Tuning.DEFAULT, what), what);
        assertEquals(holds, confirmed(history, isolation, level, fewChains(seed % 3), what), what);

        held += holds ? 1 : 0;
      }
    }
    assertTrue(held > seeds / 2 && held < 3 * seeds - seeds / 4, "both verdicts are common");
  }

  @ParameterizedTest
  @EnumSource(names = {"READ_COMMITTED", "MONOTONIC_ATOMIC_VIEW", "READ_ATOMIC", "CAUSAL"})
  void theKernelConfirmsHistoriesTooLargeToEnumerate(Isolation isolation) {
    for (int seed = 0; seed < 24; seed++) {
      History history =
          seed % 2 == 0
              ? RandomHistories.tangled(seed, 20 + 2 * seed)
              : RandomHistories.any(seed, 30);
      for (Level level : Level.values()) {
        String what = "seed " + seed + " at " + level;
        assertEquals(
            confirmed(history, isolation, level, Tuning.DEFAULT, what),
            confirmed(history, isolation, level, fewChains(seed % 3), what),
            what);
      }
    }
  }

  @Test
  void provesWhatHasTooManyCasesToTell() {
    HistoryBuilder builder = History.builder();
    builder.transaction("reader").session(1).read("x", 1);
    for (int t = 0; t < 40; t++) {
      builder.transaction(t).session(1).write("x", 1);
    }
    assertFalse(
        confirmed(
            builder.build(),
            Isolation.READ_COMMITTED,
            Level.SESSION,
            Tuning.DEFAULT,
            "a read from the future"));
  }

  /** Returns a tuning under which small histories have too many chains for clocks. */
  private static Tuning fewChains(int chains) {
    return RandomTunings.replacing(
        Map.of(
            RandomTunings.usual("search.weak.VectorClocks", "MOST_CHAINS"), chains,
            RandomTunings.usual("search.weak.VectorClocks", "TRANSACTIONS_PER_UNCHAINED"), chains));
  }

  /** Returns the verdict, once the kernel has accepted its witness or its certificate. */
  private static boolean confirmed(
      History history, Isolation isolation, Level level, Tuning tuning, String what) {
    Recording whole = Recording.of(history);
    Outcome outcome =
        Checks.search(
            whole,
            isolation,
            level,
            Portfolio.LAZY.only(
                "one graph", "scheduled sources", "nearly serial sources", "source clauses"),
            true,
            Budget.unlimited().tuned(tuning));
    if (outcome instanceof Outcome.Ordered ordered) {
      assertEquals(
          Optional.empty(), Gate.checkWitness(whole, isolation, level, ordered.witness()), what);
      return true;
    }
    Suspect core =
        Suspect.close(
            whole, ((Outcome.Refuted) outcome).conflict(), Question.of(whole, isolation, level));
    assertEquals(
        Optional.empty(),
        Gate.checkViolation(
            whole,
            core.history(),
            isolation,
            core.question().level(),
            Objects.requireNonNull(core.certificate())),
        what);
    return false;
  }
}
