package dev.seriate.workloads.internal;

import static dev.seriate.workloads.internal.OptimisticRun.Option.SLIP;
import static dev.seriate.workloads.internal.OptimisticRun.Option.TIMED;
import static dev.seriate.workloads.internal.OptimisticRun.Option.UNEVEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OptimisticRunTest {
  private static List<Draft> run(
      Application application, long seed, OptimisticRun.Option... options) {
    return OptimisticRun.generate(application, 300, 10, 20, Set.of(options), seed);
  }

  /**
   * Replays in the order listed, and counts the transactions that read something else than the
   * store holds.
   */
  private static int misreaders(List<Draft> drafts) {
    Map<Value, Value> store = new HashMap<>();
    Set<Value> wrong = new HashSet<>();
    for (Draft draft : drafts) {
      for (Operation op : draft.operations()) {
        if (op.kind() == Operation.Kind.WRITE) {
          store.put(op.key(), op.value());
        } else if (!op.value().equals(store.getOrDefault(op.key(), Value.of(null)))) {
          wrong.add(draft.id());
        }
      }
    }
    return wrong.size();
  }

  @ParameterizedTest
  @EnumSource
  void theOrderOfCommitsReplaysButForTheOneThatSlipped(Application application) {
    for (int seed = 0; seed < 5; seed++) {
      assertThat(misreaders(run(application, seed, TIMED))).isZero();
      assertThat(misreaders(run(application, seed, TIMED, UNEVEN))).isZero();
      assertThat(misreaders(run(application, seed, TIMED, SLIP))).isOne();
      assertThat(misreaders(run(application, seed, TIMED, SLIP, UNEVEN))).isOne();
    }
  }

  @ParameterizedTest
  @EnumSource
  void theLogsOfClientsHoldTheSameRunWithoutItsTimes(Application application) {
    List<Draft> timed = new ArrayList<>(run(application, 1, TIMED));
    assertThat(timed)
        .hasSize(300)
        .isSortedAccordingTo(Comparator.comparingLong(draft -> draft.end().orElseThrow()));
    timed.sort(Comparator.comparing(draft -> draft.session().orElseThrow().toString()));
    List<Draft> logs = run(application, 1);
    assertThat(logs.stream().map(Draft::operations).toList())
        .isEqualTo(timed.stream().map(Draft::operations).toList())
        .isNotEqualTo(run(application, 2).stream().map(Draft::operations).toList());
    assertThat(logs).allMatch(draft -> draft.start().isEmpty() && draft.end().isEmpty());
  }

  private static double busiestOverIdlest(List<Draft> drafts) {
    Collection<Long> counts =
        drafts.stream()
            .collect(Collectors.groupingBy(Draft::session, Collectors.counting()))
            .values();
    return (double) Collections.max(counts) / Collections.min(counts);
  }

  @Test
  void unevenClientsCommitUnevenShares() {
    assertThat(busiestOverIdlest(run(Application.BANK, 1))).isLessThan(3);
    assertThat(busiestOverIdlest(run(Application.BANK, 1, UNEVEN))).isGreaterThan(5);
  }

  @Test
  void whatCannotBeGeneratedIsRefused() {
    assertThatThrownBy(() -> OptimisticRun.generate(Application.BANK, 100, 1, 20, Set.of(SLIP), 1))
        .hasMessageStartingWith("slip: no writer");
    assertThatThrownBy(() -> OptimisticRun.generate(Application.QUEUES, 100, 2, 5, Set.of(), 1))
        .hasMessage("keys: expected 6 to 10000000, found 5");
  }
}
