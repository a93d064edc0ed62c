package dev.seriate.encodings.internal.normal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class NormalFormTest {
  @Test
  @Tag("slow")
  void keepsTheVerdictOfEveryHistory() {
    int serializable = 0;
    Set<Defect.Kind> kinds = new HashSet<>();
    for (long seed = 0; seed < 20_000; seed++) {
      boolean scans = seed % 10 == 0;
      History history = scans ? ScanHistories.any(seed, 5) : RandomHistories.any(seed, 6);
      NormalForm form = NormalForm.of(Recording.of(history));
      int[] state = IntStream.range(0, form.keyCount()).map(form::initialVersion).toArray();
      boolean expected =
          scans
              ? IsolationOracle.holds(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE)
              : Oracle.serializable(history, Level.SERIALIZABLE);
      assertThat(form.defects().isEmpty() && complete(form, new IntArrayList(), state))
          .as("seed %d", seed)
          .isEqualTo(expected);
      serializable += expected ? 1 : 0;
      form.defects().forEach(defect -> kinds.add(defect.kind()));
    }
    assertThat(serializable).isBetween(4_000, 16_000);
    assertThat(kinds).containsExactlyInAnyOrder(Defect.Kind.values());
  }

  /** Searches the orders of the normal form, and replays the one it finds on the recording. */
  private static boolean complete(NormalForm form, IntArrayList order, int[] state) {
    if (order.size() == form.size()) {
      int[] transactions = order.intStream().map(form::transaction).toArray();
      assertThat(
              Gate.checkWitness(
                  form.history(),
                  Isolation.SERIALIZABLE,
                  Level.SERIALIZABLE,
                  Witness.of(transactions)))
          .isEmpty();
      return true;
    }
    for (int node = 0; node < form.size(); node++) {
      if (!order.contains(node)
          && IntStream.range(form.firstRead(node), form.firstRead(node + 1))
              .allMatch(read -> state[form.readKey(read)] == form.readVersion(read))) {
        int[] next = state.clone();
        IntStream.range(form.firstWrite(node), form.firstWrite(node + 1))
            .forEach(write -> next[form.writeKey(write)] = form.writeVersion(write));
        order.push(node);
        if (complete(form, order, next)) {
          return true;
        }
        order.popInt();
      }
    }
    return false;
  }
}
