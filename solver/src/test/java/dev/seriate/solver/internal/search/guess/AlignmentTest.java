package dev.seriate.solver.internal.search.guess;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.internal.model.Recording;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AlignmentTest {
  @Test
  void findsThePaceOfSessionsThatSpeedUpAndSlowDown() {
    SplittableRandom random = new SplittableRandom(1);
    HistoryBuilder builder = History.builder();
    int[] store = new int[40];
    IntStream.range(0, store.length).forEach(key -> builder.initial(key, 0));
    int size = 1500;
    for (int t = 0; t < size; t++) {
      int session = random.nextInt(8) == 0 ? 2 * t / size : random.nextInt(6);
      var transaction = builder.transaction(t).session(session);
      random.ints(3, 0, store.length).forEach(key -> transaction.read(key, store[key]));
      random
          .ints(3, 0, store.length)
          .forEach(key -> transaction.write(key, store[key] = random.nextInt(5)));
    }
    Alignment alignment = new Alignment(NormalForm.of(Recording.of(builder.build())), 300);
    double atAnEvenPace = meanError(alignment.order());
    for (int pass = 0; pass < 12; pass++) {
      alignment.refine(Budget.unlimited());
    }
    assertThat(atAnEvenPace).isGreaterThan(40);
    assertThat(meanError(alignment.order())).isLessThan(10);
  }

  private static double meanError(int[] order) {
    return IntStream.range(0, order.length)
        .map(rank -> Math.abs(rank - order[rank]))
        .average()
        .orElseThrow();
  }
}
