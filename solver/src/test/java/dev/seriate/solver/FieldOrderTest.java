package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldOrderTest {
  @Test
  void theReportAgreesWithEnumerationAndTheVerdictStays() {
    Set<Boolean> seen = new HashSet<>();
    for (int seed = 0; seed < 1_500; seed++) {
      Random random = new Random(seed * 7919L);
      Recording plain = Recording.of(RandomHistories.any(seed));
      Level level = Level.values()[seed % (plain.hasTimes() ? 3 : 2)];
      int[] all = IntStream.range(0, plain.size()).toArray();
      int[] stamps =
          Arrays.stream(all)
              .map(t -> random.nextInt(4) == 0 ? -1 : t + random.nextInt(3))
              .toArray();
      if (Arrays.stream(all).noneMatch(t -> stamps[t] >= 0 && plain.status(t) != Status.ABORTED)) {
        continue;
      }
      Recording history =
          plain.select(
              all,
              op -> true,
              (copy, t) -> copy.fields(stamps[t] < 0 ? "{}" : "{\"ts\":" + stamps[t] + "}"));
      List<Integer> bound =
          Arrays.stream(all)
              .filter(t -> stamps[t] >= 0 && plain.status(t) == Status.COMMITTED)
              .boxed()
              .sorted(
                  Comparator.comparing(
                      t ->
                          2 * stamps[t]
                              + (IntStream.range(plain.firstOp(t), plain.firstOp(t + 1))
                                      .allMatch(plain::isRead)
                                  ? 1
                                  : 0)))
              .toList();

      Result result = new Seriate().withLevel(level).withOrderBy("ts").check(history);

      boolean valid = completes(history, level, bound, new ArrayList<>());
      assertThat(result instanceof Result.Serializable)
          .as("seed %d", seed)
          .isEqualTo(Oracle.serializable(history, level));
      assertThat(result.orderBy().orElseThrow().valid()).as("seed %d", seed).contains(valid);
      assertThat(new Seriate().verify(result, history).accepted()).as("seed %d", seed).isTrue();
      if (valid) {
        assertThat(
                ((Result.Serializable) result)
                    .order().stream().map(history::find).filter(bound::contains))
            .containsExactlyElementsOf(bound);
      } else {
        assertThat(result.orderBy().orElseThrow().message()).contains("is not valid");
      }
      seen.add(valid);
    }
    assertThat(seen).hasSize(2);
  }

  /** Tries every order that keeps that of the bound transactions. */
  private static boolean completes(
      Recording history, Level level, List<Integer> bound, List<Integer> prefix) {
    if (Gate.checkWitness(
            history,
            Isolation.SERIALIZABLE,
            level,
            Witness.of(prefix.stream().mapToInt(t -> t).toArray()))
        .isEmpty()) {
      return true;
    }
    for (int t = 0; t < history.size(); t++) {
      int rank = bound.indexOf(t);
      if (!prefix.contains(t)
          && history.status(t) != Status.ABORTED
          && (rank <= 0 || prefix.contains(bound.get(rank - 1)))) {
        prefix.add(t);
        if (completes(history, level, bound, prefix)) {
          return true;
        }
        prefix.remove(prefix.size() - 1);
      }
    }
    return false;
  }
}
