package dev.seriate.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.solver.internal.ask.Decider;
import dev.seriate.solver.internal.ask.Finding;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No threshold can change a verdict. */
class TuningTest {
  private final Map<String, Integer> decided = new TreeMap<>();

  private Finding decide(History history, Level level, long seed, boolean minimize) {
    Procedure counting =
        task -> {
          Outcome outcome = Portfolio.engine(true).decide(task);
          for (String name : task.notes().strategy().split(", ", -1)) {
            decided.merge(name, 1, Integer::sum);
          }
          return outcome;
        };
    try {
      return Decider.decide(
          Recording.of(history),
          new Settings(level, Engine.AUTO, seed % 7 != 0, minimize, Duration.ZERO, stage -> {}),
          counting,
          RandomTunings.tiny(seed));
    } catch (RuntimeException e) {
      throw new AssertionError("seed " + seed, e);
    }
  }

  /** Returns a run of a few sessions over few values, with a stale read now and then. */
  private static History paced(long seed, int size) {
    SplittableRandom random = new SplittableRandom(seed);
    int sessions = 2 + random.nextInt(size < 30 ? 3 : 1);
    int domain = random.nextInt(4) == 0 ? 1000 : 2 + random.nextInt(2);
    int[] store = new int[3];
    List<List<Consumer<HistoryBuilder>>> bySession = new ArrayList<>();
    IntStream.range(0, sessions).forEach(session -> bySession.add(new ArrayList<>()));
    for (int t = 0; t < size; t++) {
      int id = t;
      int session = random.nextInt(sessions);
      int read = random.nextInt(store.length);
      int seen = random.nextInt(size) == 0 ? 0 : store[read];
      int key = random.nextInt(store.length);
      int value = random.nextInt(domain);
      store[key] = value;
      bySession
          .get(session)
          .add(
              builder ->
                  builder.transaction(id).session(session).read(read, seen).write(key, value));
    }
    HistoryBuilder builder = History.builder();
    IntStream.range(0, store.length).forEach(key -> builder.initial(key, 0));
    bySession.forEach(records -> records.forEach(record -> record.accept(builder)));
    return builder.build();
  }

  @Test
  void scansAreDecidedAsEnumerationDoes() {
    for (long seed = 0; seed < Long.getLong("seeds", 2500); seed++) {
      History history = ScanHistories.any(seed, 6);
      Isolation isolation =
          seed % 2 == 0 ? Isolation.SERIALIZABLE : Isolation.values()[(int) (seed % 7)];
      Level level = Level.values()[(int) (seed % 3)];
      Settings settings =
          new Settings(
              isolation,
              level,
              Engine.AUTO,
              true,
              true,
              Duration.ZERO,
              stage -> {},
              seed % 5 == 0,
              () -> {});
      assertThat(
              Decider.decide(
                  Recording.of(history),
                  settings,
                  Portfolio.engine(true),
                  RandomTunings.tiny(seed)))
          .as("seed %d", seed)
          .isInstanceOf(
              IsolationOracle.holds(history, isolation, level)
                  ? Finding.Ordered.class
                  : Finding.Refuted.class);
    }
  }

  private void agreeWithOracle(History history, Level level, long seed, boolean minimize) {
    Finding finding = decide(history, level, seed, minimize);
    assertThat(finding)
        .as("seed %d", seed)
        .isInstanceOf(
            Oracle.serializable(history, level) ? Finding.Ordered.class : Finding.Refuted.class);
    if (minimize && finding instanceof Finding.Refuted refuted) {
      Core core = refuted.explanation().core();
      if (core.minimal()) {
        decided.merge("minimal", 1, Integer::sum);
        assertThat(Oracle.coreFault(history, core.history(), level)).as("seed %d", seed).isEmpty();
      }
    }
  }

  @Test
  void everyStrategyDecidesSomeCasesAsEnumerationDoes() {
    for (long seed = 0; seed < 1500; seed++) {
      agreeWithOracle(
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8),
          Level.values()[(int) (seed % 3)],
          seed,
          true);
    }
    for (long seed = 2000; seed < 3000; seed++) {
      agreeWithOracle(
          RandomHistories.ofLists(seed, 7), Level.values()[(int) (seed % 3)], seed, true);
    }
    for (long seed = 4000; seed < 4600; seed++) {
      agreeWithOracle(paced(seed, 8), Level.values()[(int) (seed % 2)], seed, true);
    }
    // Some strategies get a turn only once the guesses have failed, which is rare.
    for (long seed = 10_000; seed < 16_000; seed++) {
      agreeWithOracle(
          RandomHistories.tangled(seed, 9), Level.values()[(int) (seed % 2)], seed, false);
    }
    // An even pace is guessed only in long sessions, whose orders are still few.
    for (long seed = 5000; seed < 5300; seed++) {
      agreeWithOracle(paced(seed, 40), Level.SESSION, seed, false);
    }
    assertThat(decided.get("minimal")).isGreaterThan(500);
    assertThat(Strategies.ALL)
        .allSatisfy(
            entry ->
                assertThat(decided.getOrDefault(entry.name(), 0))
                    .as("%s in %s", entry.name(), decided)
                    .isPositive());
  }

  @Test
  void agreesWithTheSatEngineBeyondTheReachOfEnumeration() {
    int serializable = 0;
    for (long seed = 0; seed < 80; seed++) {
      History history = RandomHistories.tangled(seed, 20);
      Level level = Level.values()[(int) (seed % 3)];
      Finding expected =
          Decider.decide(
              Recording.of(history),
              new Settings(level, Engine.SAT, false, false, Duration.ZERO, stage -> {}));
      for (int draw = 0; draw < 4; draw++) {
        assertThat(decide(history, level, 4 * seed + draw, draw == 0))
            .as("seed %d", seed)
            .hasSameClassAs(expected);
      }
      serializable += expected instanceof Finding.Ordered ? 1 : 0;
    }
    assertThat(serializable).isBetween(8, 72);
  }
}
