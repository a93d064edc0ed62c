package dev.seriate.encodings.internal.normal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryIndexTest {
  @Test
  void eachDefectBreaksTheIsolationThatItClaims() {
    int[] counts = new int[2];
    for (long seed = 0; seed < 3000; seed++) {
      Recording history =
          Recording.of(seed % 5 == 0 ? ScanHistories.any(seed, 4) : RandomHistories.any(seed, 5));
      List<Defect> defects = HistoryIndex.of(history).defects();
      if (!defects.isEmpty()) {
        boolean onlyRereads = defects.stream().allMatch(defect -> defect.isNonRepeatable(history));
        Isolation broken = onlyRereads ? Isolation.READ_ATOMIC : Isolation.READ_COMMITTED;
        assertThat(IsolationOracle.holds(history, broken, Level.SERIALIZABLE))
            .as("seed %d", seed)
            .isFalse();
        counts[onlyRereads ? 0 : 1]++;
      }
    }
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(10);
  }

  @Test
  void aSecondReadOfAKeyHasASourceOfItsOwn() {
    HistoryBuilder builder = History.builder();
    builder.transaction(0).write("x", 1);
    builder.transaction(1).write("x", 2);
    builder.transaction(2).write("x", 2);
    builder.transaction(3).read("x", 1).read("x", 2).write("x", 3).read("x", 3);
    HistoryIndex index = HistoryIndex.of(Recording.of(builder.build()));
    assertThat(index.sources())
        .endsWith(0, HistoryIndex.AMBIGUOUS, HistoryIndex.NONE, HistoryIndex.NONE);
    assertThat(index.candidates(4)).containsExactly(1, 2);
  }

  @Test
  void aReadAfterOwnAppendsShowsThatItsReaderComesNext() {
    HistoryBuilder builder = History.builder();
    builder.transaction(0).append("l", 9);
    builder.transaction(1).append("l", 2).read("l", List.of(1, 2)).append("l", 3);
    builder.transaction(2).append("l", 1);
    ListOrders lists = HistoryIndex.of(Recording.of(builder.build())).lists();
    assertThat(IntStream.range(0, lists.size()).map(lists::appender)).containsExactly(2, 1);
  }
}
