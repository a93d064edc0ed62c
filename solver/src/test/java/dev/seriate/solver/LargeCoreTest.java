package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Level;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LargeCoreTest {
  private static Result.Violation verified(History history, Level level, int coreSize) {
    Seriate seriate = new Seriate().withLevel(level);
    Result.Violation violation = (Result.Violation) seriate.check(history);
    assertThat(violation.core().transactions().size()).isEqualTo(coreSize);
    assertThat(violation.isMinimal()).isTrue();
    assertThat(violation.confirmedBy()).isEqualTo("argument");
    assertThat(violation.needsLevel()).contains(level);
    Audit audit = seriate.verify(violation, history);
    assertThat(audit.accepted()).as(audit.message()).isTrue();
    return violation;
  }

  @Test
  @Tag("slow")
  void aLongCycleClosedByOneTimeEdge() {
    int size = 20_000;
    HistoryBuilder builder = History.builder().transaction("first").start(10).end(20).write(0, 1);
    for (int t = 1; t < size - 1; t++) {
      builder.transaction(t).start(0).end(20).read(t - 1, 1).write(t, 1);
    }
    builder.transaction("last").start(0).end(9).read(size - 2, 1);
    Result.Violation violation = verified(builder.build(), Level.STRICT, size);
    assertThat(violation.anomaly()).doesNotContain("contradictory reads");
    assertThat(
            violation
                .explanation()
                .lines()
                .filter(line -> line.matches(".*last ended.*before first started.*")))
        .hasSize(1);
  }

  @Test
  void aViolationBehindALongList() {
    HistoryBuilder builder = History.builder();
    List<Integer> all = IntStream.range(0, 10_000).boxed().toList();
    all.forEach(element -> builder.transaction(element).append("l", element));
    builder.transaction("a").read("l", all).write("y", 1);
    builder.transaction("b").read("y", 1).read("l", all.subList(0, all.size() - 1));
    assertThat(verified(builder.build(), Level.SERIALIZABLE, all.size() + 2).steps())
        .hasSizeLessThan(7);
  }
}
