package dev.seriate.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import dev.seriate.testing.SwapHistories;
import dev.seriate.testing.WeakHistories;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No threshold can change a verdict. */
class TuningTest {
  private final Map<String, Integer> decided = new TreeMap<>();

  private Answer decide(History history, Level level, long seed, boolean minimize) {

    try {
      return Checks.serial(
          history,
          level,
          Checks.settings(Engine.AUTO, seed % 7 != 0, minimize).withTuning(tiny(seed)));
    } catch (RuntimeException e) {
      throw new AssertionError("seed " + seed, e);
    }
  }

  private Tuning tiny(long seed) {
    return RandomTunings.tiny(seed, name -> decided.merge(name, 1, Integer::sum));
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
    for (long seed = 0; seed < Long.getLong("seeds", 1000); seed++) {
      History history = ScanHistories.any(seed, 6);
      Isolation isolation =
          seed % 2 == 0 ? Isolation.SERIALIZABLE : Isolation.values()[(int) (seed % 7)];
      Level level = Level.values()[(int) (seed % 3)];
      Settings settings =
          Checks.settings(Engine.AUTO, true, true)
              .withAllAnomalies(seed % 5 == 0)
              .withTuning(tiny(seed));
      assertThat(Checks.answer(history, isolation, level, settings))
          .as("seed %d", seed)
          .extracting(Checks::validity)
          .isEqualTo(IsolationOracle.holds(history, isolation, level));
    }
  }

  private void agreeWithOracle(History history, Level level, long seed, boolean minimize) {
    Answer finding = decide(history, level, seed, minimize);
    assertThat(finding)
        .as("seed %d", seed)
        .extracting(Checks::validity)
        .isEqualTo(Oracle.serializable(history, level));
    if (minimize && finding.isViolated()) {
      Core core = finding.violation().core();
      if (core.minimal()) {
        decided.merge("minimal", 1, Integer::sum);
        assertThat(
                Oracle.coreFault(
                    core.closedInTime() ? core.history() : history, core.history(), level))
            .as("seed %d", seed)
            .isEmpty();
      }
    }
  }

  private void decideSwaps() {
    for (long seed = 0; seed < 400; seed++) {
      History history = SwapHistories.random(seed, 6, 2, 1 + (int) (seed % 2));
      Level level = Level.values()[(int) (seed % 3)];
      assertThat(Checks.validity(decide(history, level, seed, true)))
          .as("seed %d", seed)
          .isEqualTo(IsolationOracle.holds(history, Isolation.SERIALIZABLE, level));
    }
  }

  @Test
  @Tag("slow")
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
    // The entries for the weaker isolations, and for rows that scans missed.
    for (long seed = 0; seed < 2500; seed++) {
      History history =
          switch ((int) (seed % 4)) {
            case 0 -> ScanHistories.any(seed, 6);
            case 1 -> RandomHistories.ofLists(seed, 7);
            default -> WeakHistories.any(seed, 7);
          };
      Isolation isolation = Isolation.values()[(int) (seed % 7)];
      Level level = Level.values()[(int) (seed % 3)];
      assertThat(
              Checks.validity(
                  Checks.answer(
                      history,
                      isolation,
                      level,
                      Checks.settings(Engine.AUTO, true, false).withTuning(tiny(seed)))))
          .as("seed %d", seed)
          .isEqualTo(IsolationOracle.holds(history, isolation, level));
    }
    decideSwaps();
    // A schedule of sources seldom fails but in long sessions.
    for (long seed = 0; seed < 300; seed++) {
      Settings settings = Checks.settings(Engine.LAZY, true, false);
      assertThat(
              Checks.answer(
                      paced(seed, 40),
                      Isolation.CAUSAL,
                      Level.SESSION,
                      settings.withTuning(tiny(seed)))
                  .holds())
          .as("seed %d", seed)
          .isEqualTo(
              Checks.answer(
                      paced(seed, 40), Isolation.CAUSAL, Level.SESSION, settings.withPruning(false))
                  .holds());
    }
    assertThat(Portfolio.entries())
        .allSatisfy(
            entry ->
                assertThat(decided.getOrDefault(entry, 0))
                    .as("%s in %s", entry, decided)
                    .isPositive());
  }

  @Test
  @Tag("slow")
  void agreesWithTheSatEngineBeyondTheReachOfEnumeration() {
    int serializable = 0;
    for (long seed = 0; seed < 80; seed++) {
      History history = RandomHistories.tangled(seed, 20);
      Level level = Level.values()[(int) (seed % 3)];
      Answer expected = Checks.serial(history, level, Checks.settings(Engine.SAT, false, false));
      for (int draw = 0; draw < 4; draw++) {
        assertThat(decide(history, level, 4 * seed + draw, draw == 0))
            .as("seed %d", seed)
            .extracting(Checks::validity)
            .isEqualTo(expected.holds());
      }
      serializable += expected.holds() ? 1 : 0;
    }
    assertThat(serializable).isBetween(8, 72);
  }
}
