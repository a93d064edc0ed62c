package dev.seriate.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import org.junit.jupiter.api.Test;

class UnambiguousReadsTest {
  @Test
  void whatItBlamesViolates() {
    int refuted = 0;
    for (long seed = 0; seed < 12_000; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8);
      Level level = Level.values()[(int) (seed % 3)];
      NormalForm form = NormalForm.of(Recording.of(history));
      Part plain = UnambiguousReads.of(form);
      Conflict conflict =
          form.defects().isEmpty()
                  && form.hasAmbiguousReads()
                  && Checks.search(
                          plain.history(),
                          Isolation.SERIALIZABLE,
                          level,
                          Portfolio.LAZY,
                          true,
                          Budget.unlimited())
                      instanceof Outcome.Refuted found
              ? plain.ofTheWhole(found.conflict())
              : null;
      if (conflict != null) {
        refuted++;
        assertThat(Oracle.serializable(history, level)).as("seed %d", seed).isFalse();
        assertThat(Oracle.serializable(Part.closing(form.history(), conflict).history(), level))
            .as("core of seed %d", seed)
            .isFalse();
      }
    }
    assertThat(refuted).isGreaterThan(200);
  }
}
