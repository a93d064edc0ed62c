package dev.seriate.encodings.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The paper's theorems, as properties of the trusted checks. */
class TrustedChecksTest {
  private static int[] randomOrder(Recording history, Random random) {
    int[] order =
        IntStream.range(0, history.size())
            .filter(
                t ->
                    history.status(t) == Status.COMMITTED
                        || (history.status(t) == Status.UNKNOWN && random.nextBoolean()))
            .toArray();
    return random.nextBoolean() ? IntArrays.shuffle(order, random) : order;
  }

  @Test
  void theCvRulesAcceptExactlyTheOrdersThatReplay() {
    int accepted = 0;
    for (long seed = 0; seed < 30_000; seed++) {
      Recording history = Recording.of(RandomHistories.any(seed, 5));
      int[] order = randomOrder(history, new Random(seed * 7919));
      Level level = Level.values()[(int) (seed % 3)];
      boolean replays =
          Gate.checkWitness(history, Isolation.SERIALIZABLE, level, Witness.of(order)).isEmpty();
      assertThat(CvRules.total(history, level, order).breach() == null)
          .as("seed %d", seed)
          .isEqualTo(replays);
      accepted += replays ? 1 : 0;
    }
    assertThat(accepted).isBetween(4000, 26_000);
  }

  @Test
  void someMvsgIsAcyclicExactlyWhenTheHistoryIsSerializable() {
    int serializable = 0;
    for (long seed = 0; seed < 3000; seed++) {
      Recording history = Recording.of(RandomHistories.any(seed, 5));
      NormalForm form = NormalForm.of(history);
      boolean acyclic = false;
      for (int[] order : form.defects().isEmpty() ? permutations(form.size()) : List.<int[]>of()) {
        Optional<int[]> sorted = Mvsg.serialOrder(form, Mvsg.versionOrder(form, order));
        // From a CV order to an acyclic graph, and from an acyclic graph to a CV order.
        assertThat(
                sorted.isPresent()
                    || CvRules.total(history, Level.SERIALIZABLE, form.transactions(order)).breach()
                        != null)
            .as("seed %d", seed)
            .isTrue();
        sorted.ifPresent(
            nodes ->
                assertThat(
                        CvRules.total(history, Level.SERIALIZABLE, form.transactions(nodes))
                            .breach())
                    .isNull());
        acyclic |= sorted.isPresent();
      }
      assertThat(acyclic)
          .as("seed %d", seed)
          .isEqualTo(Oracle.serializable(history, Level.SERIALIZABLE));
      serializable += acyclic ? 1 : 0;
    }
    assertThat(serializable).isBetween(600, 2700);
  }

  private static List<int[]> permutations(int size) {
    List<int[]> all = new ArrayList<>();
    for (int[] shorter : size == 0 ? List.<int[]>of() : permutations(size - 1)) {
      for (int at = 0; at < size; at++) {
        IntArrayList longer = new IntArrayList(shorter);
        longer.add(at, size - 1);
        all.add(longer.toIntArray());
      }
    }
    return size == 0 ? List.of(new int[0]) : all;
  }

  @Test
  void aPartialOrderIsJudgedAsTheRulesAndTheirDecompositionSay() {
    Map<Object, Integer> outcomes = new HashMap<>();
    for (long seed = 0; seed < 20_000; seed++) {
      Random random = new Random(seed * 7919);
      Recording history = mostlySerial(random);
      int size = history.size();
      boolean[][] before = new boolean[size][size];
      List<int[]> chains = new ArrayList<>();
      double density = 0.4 + 0.6 * random.nextDouble();
      for (int b = 0; b < size; b++) {
        for (int a = 0; a < b; a++) {
          if (random.nextDouble() < density) {
            chains.add(new int[] {a, b});
            for (int c = 0; c <= a; c++) {
              before[c][b] |= c == a || before[c][a];
            }
          }
        }
      }
      Set<Breach.Rule> broken = brokenRules(NormalForm.of(history), before);
      Breach breach = CvRules.partial(history, Level.SERIALIZABLE, chains).breach();
      assertThat(breach == null ? broken.isEmpty() : broken.contains(breach.rule()))
          .as("seed %d", seed)
          .isTrue();
      outcomes.merge(breach == null ? "accepted" : breach.rule(), 1, Integer::sum);
    }
    assertThat(outcomes)
        .hasSize(4)
        .allSatisfy((outcome, count) -> assertThat(count).isGreaterThan(300));
  }

  private static Recording mostlySerial(Random random) {
    HistoryBuilder builder = History.builder();
    Integer[][] lastTwo = new Integer[2][2];
    for (int t = 0; t < 7; t++) {
      int key = random.nextInt(2);
      builder.transaction(t);
      if (random.nextInt(5) < 2) {
        builder.read(key, lastTwo[key][random.nextInt(8) == 0 ? 1 : 0]);
      }
      if (random.nextBoolean()) {
        builder.write(key, t);
        lastTwo[key] = new Integer[] {t, lastTwo[key][0]};
      }
    }
    return Recording.of(builder.build());
  }

  /** Applies the definitions to a closure, and checks the decomposition theorem on the way. */
  private static Set<Breach.Rule> brokenRules(NormalForm form, boolean[][] closure) {
    BiPredicate<Integer, Integer> before = (a, b) -> b >= 0 && (a < 0 || closure[a][b]);
    Set<Breach.Rule> broken = new HashSet<>();
    for (int read = 0; read < form.readCount(); read++) {
      int reader = form.reader(read);
      int source = form.sources(read)[0];
      if (!before.test(source, reader)) {
        broken.add(Breach.Rule.C_RULE);
        continue;
      }
      for (int writer :
          Arrays.stream(form.writersOfKey().get(form.readKey(read)))
              .filter(node -> node != reader && node != source)
              .toArray()) {
        boolean comparable =
            IntStream.of(source, reader)
                .allMatch(end -> before.test(end, writer) || before.test(writer, end));
        boolean interposed = before.test(source, writer) && before.test(writer, reader);
        assertThat(comparable && !interposed)
            .isEqualTo(before.test(writer, source) || before.test(reader, writer));
        if (!comparable || interposed) {
          broken.add(
              interposed ? Breach.Rule.NO_INTERPOSITION : Breach.Rule.ENDPOINT_COMPARABILITY);
        }
      }
    }
    return broken;
  }

  @Test
  void aBreachNamesTheReadAndTheCompetingWriter() {
    Recording history =
        Recording.of(
            History.builder()
                .transaction("t1")
                .write("x", 1)
                .transaction("t2")
                .write("x", 2)
                .transaction("t3")
                .read("x", 1)
                .build());
    assertThat(CvRules.total(history, Level.SERIALIZABLE, new int[] {1, 0, 2}).breach()).isNull();
    assertThat(CvRules.total(history, Level.SERIALIZABLE, new int[] {0, 2, 1}).breach()).isNull();
    assertThat(CvRules.total(history, Level.SERIALIZABLE, new int[] {0, 1, 2}).breach().message())
        .isEqualTo("t3 read x = 1 from t1, but t2 also writes x and stands between them");
    assertThat(
            CvRules.partial(history, Level.SERIALIZABLE, List.of(new int[] {0, 2}))
                .breach()
                .message())
        .isEqualTo("t3 read x = 1 from t1, but t2 also writes x and is not ordered with t1");
    assertThat(
            CvRules.partial(history, Level.SERIALIZABLE, List.of(new int[] {0, 2, 0}))
                .breach()
                .rule())
        .isEqualTo(Breach.Rule.ORDER);
  }
}
