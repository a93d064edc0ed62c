package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import dev.seriate.testing.WeakHistories;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WitnessTest {
  /** Tries every choice of sources for the reads from one operation on. */
  private static boolean someSources(
      Recording history, Isolation isolation, Level level, Witness witness, Reads reads, int op) {
    if (op == history.opCount()) {
      return Gate.checkWitness(history, isolation, level, witness).isEmpty();
    } else if (!reads.isExternal(op) || reads.sources(op).size() < 2) {
      return someSources(history, isolation, level, witness, reads, op + 1);
    }
    return reads
        .sources(op)
        .intStream()
        .anyMatch(
            source -> {
              witness.sources().put(op, source);
              return someSources(history, isolation, level, witness, reads, op + 1);
            });
  }

  @ParameterizedTest
  @EnumSource(Isolation.class)
  void acceptsJustTheOrdersThatTheDefinitionDoes(Isolation isolation) {
    int[] verdicts = new int[2];
    for (long seed = 0; seed < 600; seed++) {
      Recording history =
          Recording.of(
              switch ((int) (seed % 5)) {
                case 0 -> RandomHistories.any(seed, 5);
                case 1 -> ScanHistories.any(seed, 4);
                case 2 -> WeakHistories.watchful(seed, 5);
                default -> WeakHistories.any(seed, 7);
              });
      Level level = Level.values()[(int) (seed % 3)];
      Random random = new Random(seed);
      int[] order =
          IntStream.range(0, history.size())
              .filter(
                  t ->
                      history.status(t) == Status.COMMITTED
                          || (history.status(t) == Status.UNKNOWN && random.nextInt(4) > 0))
              .toArray();
      if (order.length > 1 && random.nextBoolean()) {
        int at = random.nextInt(order.length - 1);
        IntArrays.swap(order, at, at + 1);
      }
      boolean expected =
          IsolationOracle.holdsIn(
              history,
              isolation,
              level,
              Arrays.stream(order).mapToObj(t -> history.id(t).toString()).toList());
      assertThat(
              someSources(
                  history,
                  isolation,
                  level,
                  new Witness(order, new Int2IntOpenHashMap()),
                  new Reads(history),
                  0))
          .as("seed %d", seed)
          .isEqualTo(expected);
      verdicts[expected ? 1 : 0]++;
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(50);
  }

  @Test
  void followsCausesForMoreReadersThanFitInAWord() {
    for (int culprit : new int[] {-1, 0, 63, 64, 191}) {
      HistoryBuilder builder = History.builder();
      builder.transaction("cause").write("x", 1).write("y", 1);
      builder.transaction("effect").read("y", 1).write("z", 1).transaction("other").write("u", 1);
      for (int t = 0; t < 192; t++) {
        builder.transaction(t).read(t == culprit ? "z" : "u", 1).read("x", null);
        // Readers that have the same bit in turn do not see each other.
        builder.read(t - Long.SIZE, null).write(t, 1);
      }
      Recording history = Recording.of(builder.build());
      Witness listed = Witness.of(IntStream.range(0, history.size()).toArray());
      assertThat(Gate.checkWitness(history, Isolation.READ_ATOMIC, Level.SERIALIZABLE, listed))
          .isEmpty();
      assertThat(Gate.checkWitness(history, Isolation.CAUSAL, Level.SERIALIZABLE, listed))
          .isEqualTo(
              culprit < 0
                  ? Optional.empty()
                  : Optional.of(
                      culprit + " read x = null, but it must see the later write of cause"));
    }
  }

  @Test
  void rejectsASourceThatLeftAnotherValueOrComesLater() {
    Recording history =
        Recording.of(
            History.builder()
                .transaction("a")
                .write("x", 1)
                .transaction("b")
                .write("x", 2)
                .transaction("r")
                .read("x", 1)
                .transaction("c")
                .write("x", 1)
                .build());
    for (int source : new int[] {Fact.INITIAL, 0, 1, 2, 3}) {
      Witness witness = new Witness(new int[] {0, 1, 2, 3}, Int2IntMaps.singleton(2, source));
      assertThat(
              Gate.checkWitness(history, Isolation.READ_COMMITTED, Level.SERIALIZABLE, witness)
                  .isEmpty())
          .isEqualTo(source == 0);
    }
  }

  @Test
  void rejectsASourceThatDoesNotWriteTheKey() {
    Recording history = Examples.typed("a: w(y=1) / b: w(x=1) / r: r(x=1)");
    Witness witness = new Witness(new int[] {0, 1, 2}, Int2IntMaps.singleton(2, 0));
    assertThat(
            Gate.checkWitness(history, Isolation.READ_COMMITTED, Level.SERIALIZABLE, witness)
                .orElseThrow())
        .contains("its source does not");
  }
}
