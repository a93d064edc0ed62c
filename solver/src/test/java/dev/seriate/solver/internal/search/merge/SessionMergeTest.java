package dev.seriate.solver.internal.search.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.testing.Oracle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The merge finds the orders that it is meant for, and no guess changes a verdict. */
class SessionMergeTest {
  /** Returns a serial run that is listed by session, with a stale read at one step or none. */
  private static Recording run(
      long seed, int size, int keys, int values, boolean timed, int stale) {
    SplittableRandom random = new SplittableRandom(seed);
    int sessions = size < 20 ? 3 : 12;
    List<List<Consumer<HistoryBuilder>>> bySession = new ArrayList<>();
    IntStream.range(0, sessions).forEach(session -> bySession.add(new ArrayList<>()));
    Map<Integer, Integer> store = new HashMap<>();
    for (int t = 0; t < size; t++) {
      int id = t;
      // Sessions of unequal paces.
      int session = Math.min(random.nextInt(sessions), random.nextInt(2 * sessions));
      List<Consumer<HistoryBuilder>> steps = bySession.get(session);
      steps.add(builder -> builder.transaction(id).session(session));
      if (timed) {
        steps.add(builder -> builder.start(id - id % 7).end(id + id % 5));
      }
      for (int op = 0; op < (size < 20 ? 2 : 8); op++) {
        int key = random.nextInt(keys);
        boolean write = random.nextBoolean();
        Integer value =
            write ? (Integer) random.nextInt(values) : t == stale ? null : store.get(key);
        steps.add(
            write ? builder -> builder.write(key, value) : builder -> builder.read(key, value));
        if (write) {
          store.put(key, value);
        }
      }
    }
    HistoryBuilder builder = History.builder();
    bySession.forEach(steps -> steps.forEach(step -> step.accept(builder)));
    return Recording.of(builder.build());
  }

  @ParameterizedTest
  @CsvSource({"3000, 1000000000, false", "3000, 100, false", "300, 20, true"})
  void findsTheOrderOfSessions(int keys, int values, boolean timed) {
    int found = 0;
    for (long seed = 0; seed < 10; seed++) {
      Recording history = run(seed, 5000, keys, values, timed, -1);
      int[] order = SessionMerge.of(history, Budget.unlimited());
      if (order != null) {
        assertThat(
                Gate.checkWitness(
                    history,
                    Isolation.SERIALIZABLE,
                    timed ? Level.STRICT : Level.SESSION,
                    Witness.of(order)))
            .isEmpty();
        found++;
      }
    }
    assertThat(found).isGreaterThanOrEqualTo(7);
  }

  @Test
  void underAnyTuningItEndsAndAgreesWithEnumeration() {
    int found = 0;
    for (long seed = 0; seed < 4000; seed++) {
      Recording history =
          run(seed, 8, 2, 2 + (int) (seed % 3), seed % 4 == 0, seed % 2 == 0 ? 6 : -1);
      int[] order = SessionMerge.of(history, Budget.unlimited().tuned(RandomTunings.tiny(seed)));
      if (order != null
          && Gate.checkWitness(
                  history,
                  Isolation.SERIALIZABLE,
                  seed % 4 == 0 ? Level.STRICT : Level.SESSION,
                  Witness.of(order))
              .isEmpty()) {
        assertThat(Oracle.serializable(history, seed % 4 == 0 ? Level.STRICT : Level.SESSION))
            .as("seed %d", seed)
            .isTrue();
        found++;
      }
    }
    assertThat(found).isBetween(1000, 3600);
  }

  @Test
  void aViolationFallsToTheEngineAtEveryIsolation() {
    Recording valid = run(1, 2000, 300, 1_000_000_000, false, -1);
    Recording stale = run(1, 2000, 300, 1_000_000_000, false, 1000);
    Seriate checker = new Seriate().withLevel(Level.SESSION);
    for (Isolation isolation : Isolation.values()) {
      assertThat(checker.verify(checker.check(valid, isolation).toJson(), valid).accepted())
          .as("%s", isolation)
          .isTrue();
    }
    assertThat(checker.check(stale)).isInstanceOf(Result.Violation.class);
  }
}
