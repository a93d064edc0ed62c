package dev.seriate.solver.internal.ask;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.isolation.Pinned;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.testing.IsolationOracle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OrderJudgeTest {
  /** Few values and reads of any earlier state, so that the choice of sources matters. */
  private static Recording stale(Random random) {
    return stale(random, false);
  }

  private static Recording stale(Random random, boolean unknowns) {
    RecordingBuilder builder = new RecordingBuilder();
    List<int[]> states = new ArrayList<>(List.of(new int[3]));
    for (int key = 0; key < 3; key++) {
      builder.initial(builder.key(key), new Value.Int(0));
    }
    for (int t = 0; t < 6; t++) {
      builder.begin(new Value.Int(t));
      builder.session(new Value.Int(random.nextInt(4)));
      builder.start(t - random.nextInt(4));
      builder.end(t);
      if (unknowns && t > 0 && random.nextInt(4) == 0) {
        builder.status(Status.UNKNOWN);
      }
      builder.fields(random.nextInt(8) == 0 && t > 0 ? "{}" : "{\"ts\":" + t + "}");
      for (int reads = random.nextInt(3); reads > 0; reads--) {
        int key = random.nextInt(3);
        builder.read(
            key, builder.version(key, states.get(Math.max(0, t - random.nextInt(3)))[key]));
      }
      int[] state = states.get(t).clone();
      for (int writes = random.nextInt(3); writes > 0; writes--) {
        int key = random.nextInt(3);
        state[key] = random.nextInt(2);
        builder.write(key, builder.version(key, state[key]));
      }
      states.add(state);
    }
    return builder.build();
  }

  @Test
  void sourcesAreFoundWheneverSomeFit() {
    int[] order = IntStream.range(0, 6).toArray();
    List<String> ids = Arrays.stream(order).mapToObj(String::valueOf).toList();
    Set<Isolation> chosen = new HashSet<>();
    for (int seed = 0; seed < 3000; seed++) {
      Recording history = stale(new Random(seed));
      Isolation isolation = Isolation.values()[1 + seed % 5];
      Level level = Level.values()[seed % 3];
      boolean holds = IsolationOracle.holdsIn(history, isolation, level, ids);
      Question question = Question.of(history, isolation, level);
      OrderJudge.Judgement judged =
          OrderJudge.judge(
              Search.aside(history, Portfolio.AUTOMATIC, Budget.unlimited()),
              question,
              order,
              order,
              false,
              Integer.MAX_VALUE,
              Budget.unlimited());
      assertThat(judged.ruling() instanceof Confirmed).as("seed %d", seed).isEqualTo(holds);
      if (seed < 300) {
        Recording copy = new Pinned(history, isolation, order, t -> true).copy();
        assertThat(
                new Seriate()
                    .withLevel(level)
                    .withMinimalCores(false)
                    .check(copy, isolation)
                    .holds())
            .as("seed %d", seed)
            .isEqualTo(holds);
      }
      if (judged.ruling() instanceof Confirmed confirmed
          && !confirmed.witness().sources().isEmpty()) {
        chosen.add(isolation);
      }
    }
    assertThat(chosen).hasSize(5);
  }

  @Test
  void aFieldsOrderIsValidIfTheOthersFitInSomewhere() {
    for (int seed = 0; seed < 1000; seed++) {
      Recording history = stale(new Random(seed), seed >= 300);
      Isolation isolation = Isolation.values()[seed % 7];
      Level level = Level.values()[seed / 7 % 3];
      List<List<String>> orders =
          List.of(
              history.transactions().stream()
                  .filter(OrderJudgeTest::isBound)
                  .map(t -> t.id().toString())
                  .toList());
      for (Transaction free : history.transactions()) {
        orders =
            isBound(free)
                ? orders
                : orders.stream()
                    .flatMap(
                        order ->
                            Stream.concat(
                                insertions(order, free.id().toString()),
                                free.status() == Status.UNKNOWN
                                    ? Stream.of(order)
                                    : Stream.empty()))
                    .toList();
      }
      boolean valid =
          orders.stream()
              .anyMatch(order -> IsolationOracle.holdsIn(history, isolation, level, order));
      OrderTrial trial = new OrderTrial(history, "ts");
      assertThat(
              trial.run(
                      Search.aside(history, Portfolio.AUTOMATIC, Budget.unlimited()),
                      Question.of(history, isolation, level))
                  != null)
          .as("seed %d", seed)
          .isEqualTo(valid);
      assertThat(trial.report().valid()).as("seed %d", seed).isEqualTo(valid);
    }
  }

  private static boolean isBound(Transaction t) {
    return !t.fields().isEmpty() && t.status() == Status.COMMITTED;
  }

  private static Stream<List<String>> insertions(List<String> order, String id) {
    return IntStream.rangeClosed(0, order.size())
        .mapToObj(
            place -> {
              List<String> longer = new ArrayList<>(order);
              longer.add(place, id);
              return longer;
            });
  }
}
