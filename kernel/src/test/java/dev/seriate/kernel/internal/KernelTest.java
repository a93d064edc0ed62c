package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.ints;
import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate.Argument;
import dev.seriate.kernel.internal.Certificate.Case;
import dev.seriate.kernel.internal.Certificate.Learnt;
import dev.seriate.kernel.internal.Certificate.Proof;
import dev.seriate.kernel.internal.Certificate.Step;
import dev.seriate.kernel.internal.Fact.Before;
import dev.seriate.kernel.internal.Fact.From;
import dev.seriate.kernel.internal.Rule.Kind;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Small certificates, right and in each way wrong. */
class KernelTest {
  private static final Recording SKEW =
      Recording.of(
          History.builder()
              .transaction("a")
              .read("x", null)
              .write("y", 1)
              .transaction("b")
              .read("y", null)
              .write("x", 1)
              .build());
  private static final Rule A_FIRST = Rule.on(Kind.V_RULE, 0, Fact.INITIAL, 1);
  private static final Rule B_FIRST = Rule.on(Kind.V_RULE, 2, Fact.INITIAL, 0);
  private static final Step STEP = new Step(new Before(0, 1), A_FIRST, ints());

  /** The reader precedes both of its possible sources. */
  private static final Recording EARLY =
      Recording.of(
          History.builder()
              .transaction("r")
              .session(1)
              .read("x", 1)
              .transaction("a")
              .session(1)
              .write("x", 1)
              .transaction("b")
              .session(1)
              .write("x", 1)
              .build());

  private static final Rule SOURCES = Rule.on(Kind.SOURCES, 0);

  private static String verdict(Recording core, Certificate certificate) {
    return Gate.checkViolation(core, core, Isolation.SERIALIZABLE, Level.SESSION, certificate)
        .orElse("accepted");
  }

  private static String skew(Step step, int... because) {
    return verdict(SKEW, new Argument(List.of(step), B_FIRST, because, List.of()));
  }

  private static Step inSession(int later) {
    return new Step(new Before(0, later), Rule.of(Kind.SESSION, 0, later), ints());
  }

  private static Case from(int source, int... because) {
    return new Case(
        new From(0, source, true),
        new Argument(
            List.of(inSession(source)), Rule.on(Kind.C_RULE, 0, source), because, List.of()));
  }

  private static String cases(Case... cases) {
    return verdict(EARLY, new Argument(List.of(), SOURCES, ints(), List.of(cases)));
  }

  private static String proof(Learnt... learnt) {
    return verdict(
        SKEW, new Proof(List.of(new Before(0, 1)), List.of(A_FIRST, B_FIRST), List.of(learnt)));
  }

  @Test
  void anArgumentCitesJustTheKnownFactsThatItNeeds() {
    assertThat(skew(STEP, 1)).isEqualTo("accepted");
    assertThat(skew(STEP)).isEqualTo("argument fails: an alternative is left open");
    assertThat(skew(STEP, 0)).contains("not known");
    assertThat(skew(STEP, 2)).contains("not known");
    assertThat(skew(STEP, 1, 1)).contains("cited for nothing");
    assertThat(skew(new Step(new Before(0, 1), A_FIRST, ints(1)), 1)).contains("cited for nothing");
    assertThat(skew(new Step(new Before(1, 0), B_FIRST, ints()), 1)).contains("no chain");
    assertThat(skew(new Step(new Before(0, 1), B_FIRST, ints()), 1)).contains("does not offer");
    assertThat(skew(new Step(new Before(0, 1), Rule.of(Kind.SESSION, 0, 1), ints()), 1))
        .contains("session order");
  }

  @Test
  void aStepMayNotCiteItself() {
    Step circular = new Step(new Before(1, 0), Rule.of(Kind.CYCLE, 0, 1), ints(1));
    assertThat(skew(circular, 1)).contains("not known");
  }

  @Test
  void everyAlternativeFailsInACaseOfItsOwn() {
    assertThat(cases(from(1, 1, 2), from(2, 1, 2))).isEqualTo("accepted");
    assertThat(cases(from(1, 1, 2))).contains("left open");
    assertThat(cases(from(1, 1, 2), from(1, 1, 2))).contains("left open");
    assertThat(cases(from(1, 1, 2), from(2, 2, 2))).contains("source is not ruled out");
    assertThat(cases(from(1, 1, 2), from(2, 1, 1))).contains("no chain");
    assertThat(cases(from(1, 1, 2), from(2, 1, 2), from(0, 1, 2))).contains("does not offer");
  }

  @Test
  void whatOneCaseAssumesIsUnknownInTheNext() {
    assertThat(cases(from(1, 1, 2), from(2, 3, 4))).contains("not known");
    assertThat(cases(from(1, 1, 2), new Case(new From(0, 2, true), from(1, 1, 2).argument())))
        .contains("source is not ruled out");
  }

  @Test
  void aProofPropagatesFromEarlierClausesToTheEmptyOne() {
    assertThat(proof(new Learnt(ints(), ints(1, 2)))).isEqualTo("accepted");
    assertThat(proof(new Learnt(ints(1), ints(1)), new Learnt(ints(), ints(3, 2))))
        .isEqualTo("accepted");
    assertThat(proof()).isEqualTo("proof fails: the last clause is not empty");
    assertThat(proof(new Learnt(ints(1), ints(1)))).contains("not empty");
    assertThat(proof(new Learnt(ints(), ints(1)))).contains("does not follow");
    assertThat(proof(new Learnt(ints(-1), ints(1)), new Learnt(ints(), ints(1, 3))))
        .contains("does not follow");
    assertThat(proof(new Learnt(ints(1), ints(1)), new Learnt(ints(), ints(3))))
        .contains("does not follow");
    for (int hint : ints(0, -1, 3, 4)) {
      assertThat(proof(new Learnt(ints(), ints(hint)))).contains("no earlier clause");
    }
    for (int literal : ints(0, 2, -2, Integer.MIN_VALUE)) {
      assertThat(proof(new Learnt(ints(literal), ints(1, 2)))).contains("no variable");
    }
  }

  @Test
  void aProofHasAVariableForEachFactAndGuessesNothing() {
    List<Learnt> end = List.of(new Learnt(ints(), ints(1)));
    assertThat(verdict(SKEW, new Proof(List.of(), List.of(), List.of()))).contains("not empty");
    assertThat(verdict(SKEW, new Proof(List.of(), List.of(A_FIRST), end))).contains("no variable");
    assertThat(
            verdict(
                EARLY,
                new Proof(
                    List.of(new From(0, 1, true), new From(0, 2, true)), List.of(SOURCES), end)))
        .contains("forces nothing");
  }

  @Test
  void enumerationNeedsASmallTrueSubHistoryThatViolates() {
    Certificate all = new Certificate.Exhaustion();
    assertThat(verdict(EARLY, all)).isEqualTo("accepted");
    assertThat(
            Gate.checkViolation(EARLY, EARLY, Isolation.SERIALIZABLE, Level.SERIALIZABLE, all)
                .orElseThrow())
        .contains("is serializable");
    assertThat(
            Gate.checkViolation(
                    EARLY,
                    EARLY.select(ints(0, 1), op -> true),
                    Isolation.SERIALIZABLE,
                    Level.SESSION,
                    all)
                .orElseThrow())
        .contains("leaves out the write");
  }

  @Test
  void enumerationThatGivesUpConfirmsNothing() {
    HistoryBuilder many = History.builder();
    IntStream.range(0, 502).forEach(t -> many.transaction(t).write("x", t));
    assertThat(verdict(Recording.of(many.build()), new Certificate.Exhaustion()))
        .contains("too many orders");
  }
}
