package dev.seriate.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.RandomTunings;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.clauses.CoreSearch;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** The short cycles and the incremental cores, on their own and whatever they would be used for. */
class HardHistoryTest {
  private static final Tuning ROOMY = roomy(256, 20);

  /** It eliminates little, so that Sat4j has work even in a small history. */
  private static final Tuning PLAIN = roomy(1, 2);

  private int longCycles;

  private static Tuning roomy(int mostResolvents, int longestResolvent) {
    return RandomTunings.replacing(
        Map.of(
            RandomTunings.usual("search.clauses.Choices", "CHOICES_PER_NODE"), 1_000,
            RandomTunings.usual("search.clauses.CycleSearch", "MOST_CYCLIC_MODELS"), 10_000,
            RandomTunings.usual("search.clauses.CycleSearch", "EFFORT_FACTOR"), 2,
            RandomTunings.usual("core.Shrinker", "LEAST_CORE"), 1,
            RandomTunings.usual("search.clauses.Elimination", "MOST_RESOLVENTS"), mostResolvents,
            RandomTunings.usual("search.clauses.Elimination", "LONGEST_RESOLVENT"),
                longestResolvent));
  }

  private static History small(long seed) {
    return seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8);
  }

  /** Returns independent choices of V-rule, tied by random edges into cycles of any length. */
  private static History polygraph(long seed, int choices) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = 3 * choices;
    int[][] edges = new int[(8 + (int) (seed % 12)) * choices][];
    // Each leads from where a choice's edge may end to where one may start, and closes no cycle.
    Arrays.setAll(
        edges,
        i -> {
          int kind = random.nextInt(3);
          return new int[] {
            3 * random.nextInt(choices) + (kind == 0 ? 2 : 0),
            3 * random.nextInt(choices) + (kind == 1 ? 2 : 1)
          };
        });
    HistoryBuilder builder = History.builder();
    for (int t = 0; t < size; t++) {
      builder.transaction(t);
      if (t % 3 == 1) {
        builder.read("c" + t / 3, 0);
      } else {
        builder.write("c" + t / 3, t % 3);
      }
      for (int i = 0; i < edges.length; i++) {
        if (edges[i][0] / 3 != edges[i][1] / 3 && edges[i][0] == t) {
          builder.write(i, 1);
        } else if (edges[i][0] / 3 != edges[i][1] / 3 && edges[i][1] == t) {
          builder.read(i, 1);
        }
      }
    }
    return builder.build();
  }

  private Outcome byShortCycles(Problem problem) {
    Task task = problem.task();
    Outcome outcome = problem.force();
    if (outcome instanceof Outcome.Open && task.prune()) {
      outcome = problem.prune(1);
    }
    if (outcome instanceof Outcome.Open) {
      Strategy strategy = new ShortCycles(problem);
      do {
        outcome = strategy.advance(500);
      } while (outcome == Outcome.Open.NOT_YET);
      longCycles += task.notes().work().getOrDefault("rounds", 0L) > 1 ? 1 : 0;
    }
    return outcome;
  }

  /** Either answer has passed the kernel. */
  private Answer decide(History history, Level level, long seed, boolean minimize) {
    return Checks.serial(
        history,
        level,
        Checks.settings(Engine.AUTO, seed % 5 == 0, minimize)
            .withPortfolio(Checks.byProblem(this::byShortCycles))
            .withTuning(seed % 7 < 2 ? PLAIN : ROOMY));
  }

  @Test
  void verdictsAndCoresAgreeWithEnumeration() {
    for (long seed = 0; seed < 1500; seed++) {
      History history = small(seed);
      Level level = Level.values()[(int) (seed % 3)];
      Answer finding = decide(history, level, seed, true);
      assertThat(finding)
          .as("seed %d", seed)
          .extracting(Checks::validity)
          .isEqualTo(Oracle.serializable(history, level));
      if (finding.isViolated()) {
        Core core = finding.violation().core();
        assertThat(core.minimal()).as("seed %d", seed).isTrue();
        assertThat(
                Oracle.coreFault(
                    core.closedInTime() ? core.history() : history, core.history(), level))
            .as("seed %d", seed)
            .isEmpty();
      }
    }
  }

  @Test
  void longerCyclesAreAddedAsModelsHaveThem() {
    int refuted = 0;
    for (long seed = 0; seed < 150; seed++) {
      Answer finding = decide(polygraph(seed, 14), Level.SERIALIZABLE, seed, false);
      assertThat(finding).as("seed %d", seed).extracting(Checks::validity).isNotNull();
      refuted += finding.isViolated() ? 1 : 0;
    }
    assertThat(refuted).isBetween(10, 140);
    assertThat(longCycles).isGreaterThan(10);
  }

  /** Returns whether the search ran, having checked each of its claims. */
  private static boolean checkClaims(
      Recording history, Level level, long seed, Predicate<Recording> serializable) {
    CoreSearch search =
        CoreSearch.of(
            NormalForm.of(history), level, Budget.unlimited().tuned(seed % 7 < 2 ? PLAIN : ROOMY));
    if (search == null || serializable.test(history)) {
      return false;
    }
    search.run();
    BitSet dropped = search.dropped();
    assertThat(serializable.test(Part.of(history, t -> true, op -> !dropped.get(op)).history()))
        .as("seed %d", seed)
        .isFalse();
    assertThat(search.needed().intersects(dropped)).as("seed %d", seed).isFalse();
    for (int needed : search.needed().stream().toArray()) {
      Recording rest =
          Part.of(history, t -> true, op -> !dropped.get(op) && op != needed).history();
      assertThat(serializable.test(rest)).as("seed %d, operation %d", seed, needed).isTrue();
    }
    return !search.needed().isEmpty();
  }

  @Test
  void whatTheCoreSearchDropsAndNeedsAgreesWithEnumeration() {
    int ran = 0;
    for (long seed = 0; seed < 3000; seed++) {
      Level level = Level.values()[(int) (seed % 3)];
      ran +=
          checkClaims(
                  Recording.of(small(seed)), level, seed, part -> Oracle.serializable(part, level))
              ? 1
              : 0;
    }
    assertThat(ran).isGreaterThan(200);
  }

  @Test
  void andWithTheOtherStrategiesWhereCyclesAreLong() {
    Settings settings = Checks.settings(Engine.LAZY, true, false);
    int ran = 0;
    for (long seed = 0; seed < 40; seed++) {
      ran +=
          checkClaims(
                  Recording.of(polygraph(seed, 14)),
                  Level.SERIALIZABLE,
                  seed,
                  part -> Checks.serial(part, Level.SERIALIZABLE, settings).holds())
              ? 1
              : 0;
    }
    assertThat(ran).isGreaterThan(5);
  }
}
