package dev.seriate.cli;

import static dev.seriate.workloads.internal.SerialRun.Option.BY_SESSION;
import static dev.seriate.workloads.internal.SerialRun.Option.ROUGHLY_ORDERED;
import static dev.seriate.workloads.internal.SerialRun.Option.SESSIONS;
import static dev.seriate.workloads.internal.SerialRun.Option.SHUFFLED;
import static dev.seriate.workloads.internal.SerialRun.Option.TIMES;
import static dev.seriate.workloads.internal.SerialRun.Option.VIOLATION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.workloads.internal.Cnf;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.SatReduction;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolver;
import org.sat4j.specs.TimeoutException;

/** Histories with known answers, large enough for the parts of the engine that small ones skip. */
class GeneratedHistoriesTest {
  private static History serialRun(
      int transactions, Shape workload, int values, Set<SerialRun.Option> options, long seed) {
    return Draft.history(
        Map.of(), SerialRun.generate(transactions, workload, values, options, seed));
  }

  private static boolean satisfiable(Cnf formula) throws TimeoutException {
    ISolver solver = SolverFactory.newDefault();
    try {
      for (int[] clause : formula.clauses()) {
        solver.addClause(new VecInt(clause.clone()));
      }
      return solver.isSatisfiable();
    } catch (ContradictionException e) {
      return false;
    }
  }

  @Test
  void aReducedFormulaIsSerializableExactlyWhenItIsSatisfiable() throws TimeoutException {
    int satisfiable = 0;
    for (int seed = 0; seed < 120; seed++) {
      Cnf formula =
          seed == 0
              ? Cnf.parse("in", List.of("p cnf 1 1", "0"))
              : seed == 1
                  ? Cnf.parse("in", List.of("c", "1 -1 0 -2", "0"))
                  : Cnf.random(2 + seed % 16, seed);
      Result result =
          new Seriate()
              .withMinimalCores(false)
              .check(Draft.history(Map.of(), SatReduction.of(formula, seed)));
      assertThat(result)
          .as("seed %d", seed)
          .isInstanceOf(satisfiable(formula) ? Result.Serializable.class : Result.Violation.class);
      satisfiable += result instanceof Result.Serializable ? 1 : 0;
    }
    assertThat(satisfiable).isBetween(15, 105);
  }

  static Stream<Set<SerialRun.Option>> listings() {
    return Stream.of(
        Set.of(SESSIONS, BY_SESSION),
        Set.of(SESSIONS, BY_SESSION, TIMES),
        Set.of(ROUGHLY_ORDERED),
        Set.of(SESSIONS, ROUGHLY_ORDERED),
        Set.of(SHUFFLED));
  }

  @ParameterizedTest
  @MethodSource("listings")
  @Tag("slow")
  void findsTheHiddenOrderOrThePlantedViolation(Set<SerialRun.Option> listing) {
    Set<SerialRun.Option> violating = new HashSet<>(listing);
    violating.add(VIOLATION);
    for (int seed = 0; seed < 6; seed++) {
      Shape workload = new Shape(12, 400, 6, 0.5, 0);
      int values = seed % 2 * (listing.contains(SHUFFLED) ? 1000 : 40);
      Seriate seriate = new Seriate().withLevel(seed < 3 ? Level.SERIALIZABLE : Level.SESSION);
      assertThat(seriate.check(serialRun(3000, workload, values, listing, seed)))
          .isInstanceOf(Result.Serializable.class);
      History planted = serialRun(3000, workload, values, violating, seed);
      assertThat(seriate.check(planted))
          .isInstanceOfSatisfying(
              Result.Violation.class, violation -> assertThat(violation.isMinimal()).isTrue());
    }
  }

  @Test
  @Tag("slow")
  void decidesAHundredThousandWithoutSessionsAndAlwaysAlike() {
    History history =
        serialRun(100_000, new Shape(50, 500, 4, 0.5, 0), 0, Set.of(ROUGHLY_ORDERED), 1);
    List<String> order = ((Result.Serializable) new Seriate().check(history)).order();
    assertThat(order.equals(((Result.Serializable) new Seriate().check(history)).order())).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"SERIALIZABLE", "SESSION"})
  void decidesSessionLogsInWhichNearlyEveryReadIsAmbiguous(Level level) {
    Shape workload = new Shape(5, 200, 8, 0.5, 0);
    Seriate seriate = new Seriate().withLevel(level);
    assertThat(seriate.check(serialRun(20_000, workload, 20, Set.of(SESSIONS, BY_SESSION), 1)))
        .isInstanceOf(Result.Serializable.class);
    assertThat(
            seriate.check(
                serialRun(20_000, workload, 20, Set.of(SESSIONS, BY_SESSION, VIOLATION), 1)))
        .isInstanceOfSatisfying(
            Result.Violation.class, violation -> assertThat(violation.isMinimal()).isTrue());
  }

  @Test
  void keepsTheWritersOfHotValuesOutOfACoreThatCanDoWithoutThem() {
    History planted =
        serialRun(
            10_000,
            new Shape(50, 1000, 20, 0.5, 1),
            100,
            Set.of(SESSIONS, BY_SESSION, VIOLATION),
            1);
    assertThat(new Seriate().withLevel(Level.SESSION).check(planted))
        .isInstanceOfSatisfying(
            Result.Violation.class,
            violation -> assertThat(violation.core().transactions()).hasSizeLessThanOrEqualTo(8));
  }

  @Test
  void takesTheWidthSearchWhereFewSessionsRepeatFewValues() {
    History few = serialRun(2000, new Shape(5, 20, 8, 0.5, 0), 4, Set.of(SESSIONS, BY_SESSION), 1);
    assertThat(new Seriate().check(few))
        .isInstanceOfSatisfying(
            Result.Serializable.class,
            result -> assertThat(result.engine()).isEqualTo(Engine.WIDTH));
  }

  @Test
  void decidesLooseHistoriesWithFewValues() {
    History few = serialRun(200, new Shape(4, 5, 3, 0.5, 0), 2, Set.of(SESSIONS, BY_SESSION), 1);
    assertThat(new Seriate().check(few)).isInstanceOf(Result.Serializable.class);
  }
}
