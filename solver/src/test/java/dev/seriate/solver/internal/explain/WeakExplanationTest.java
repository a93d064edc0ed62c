package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Statement;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.WeakHistories;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * Whatever is violated, and however it is certified, the explanation is about the user's
 * transactions.
 */
class WeakExplanationTest {
  @Test
  void everyViolationIsToldOfRealTransactions() {
    Set<String> names = new TreeSet<>();
    for (int seed = 0; seed < 120; seed++) {
      History history =
          seed % 8 == 0
              ? RandomHistories.tangled(seed, 9)
              : seed % 3 == 0 ? RandomHistories.any(seed) : WeakHistories.any(seed, 7);
      for (Level level : Level.values()) {
        Seriate seriate = new Seriate().withLevel(level).withMinimalCores(seed % 5 != 0);
        for (Isolation isolation : Isolation.values()) {
          Optional<Counterexample> violation = seriate.check(history, isolation).violation();
          if (violation.isPresent()) {
            assertWellTold(violation.get(), "seed " + seed + " at " + isolation + ", " + level);
            names.add(violation.get().anomaly().split(",", -1)[0]);
          }
        }
      }
    }
    assertThat(names)
        .contains(
            "lost update",
            "vanished transaction",
            "fractured read",
            "missed write",
            "circular read");
  }

  private static void assertWellTold(Counterexample violation, String place) {
    String text = violation.explanation();
    String about = place + "\n" + text;
    // A read may return null; nothing else may be.
    assertThat(text.replaceAll("= ?null|as null", ""))
        .as(about)
        .doesNotContain("null", "()", "lock", "half")
        .doesNotContainPattern("(?<!at |start |end )(?<!\\w)-\\d");
    int size = violation.core().transactions().size();
    assertThat(violation.steps()).as(about).isNotEmpty();
    for (Statement step : violation.steps()) {
      for (Statement.Ordering edge : step.orderings()) {
        assertThat(edge.from()).as(about).isBetween(0, size - 1).isNotEqualTo(edge.to());
        assertThat(edge.to()).as(about).isBetween(0, size - 1);
      }
      for (Statement.Access access : step.evidence()) {
        assertThat(violation.core().transactions().get(access.transaction()).operations())
            .as(about)
            .hasSizeGreaterThan(access.operation());
      }
    }
  }

  @Test
  void proofsAreListed() {
    int proofs = 0;
    for (int seed = 0; seed < 60; seed++) {
      Recording history = (Recording) RandomHistories.tangled(seed, 9);
      NormalForm form = NormalForm.of(history);
      for (Isolation isolation : List.of(Isolation.PREFIX, Isolation.SNAPSHOT)) {
        Budget budget = Budget.unlimited();
        if (Checks.search(history, isolation, Level.SESSION, Portfolio.LAZY, false, budget)
            instanceof Outcome.Refuted refuted) {
          Question question = Question.of(history, isolation, Level.SESSION);
          Core core =
              new Certifier(history, question, budget)
                  .certifyPlainly(Suspect.close(history, refuted.conflict(), question));
          proofs += core.confirmedBy().equals("proof") ? 1 : 0;
          String text = Explanation.of(form, core).text();
          assertThat(text.lines()).hasSizeLessThan(60);
          assertThat(text)
              .doesNotContain("null ", "()")
              .doesNotContainPattern("(?<!at |start |end )-[0-9]");
        }
      }
    }
    assertThat(proofs).isPositive();
  }
}
