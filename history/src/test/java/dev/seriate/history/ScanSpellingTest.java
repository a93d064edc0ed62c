package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.Probe;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A scan reads every key that could have matched, and no other. */
class ScanSpellingTest {
  private static final long[] EXTREMES = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };

  private static Object item(Random random) {
    int roll = random.nextInt(20);
    return roll == 0
        ? List.of("a", "b", "\uFFFD", "\uD83D\uDE00").get(random.nextInt(4))
        : roll == 1
            ? (Object) EXTREMES[random.nextInt(5)]
            : (Object) (long) (random.nextInt(400) - 100);
  }

  private static Condition condition(Random random) {
    int low = random.nextInt(300) - 100;
    Condition condition =
        random.nextInt(4) == 0
            ? Condition.where(
                "hash " + low, (key, value) -> (key.hashCode() + value.hashCode() + low) % 7 == 0)
            : Condition.all();
    if (random.nextInt(4) == 0) {
      return condition.field("n", low, random.nextBoolean() ? low : low + 99).keys(null, low + 150);
    }
    if (random.nextBoolean()) {
      condition =
          random.nextInt(9) == 0
              ? condition.keys("b", "\uFFFD")
              : condition.keys(low, random.nextBoolean() ? null : low + 1 + random.nextInt(200));
    }
    if (random.nextBoolean()) {
      condition =
          random.nextInt(9) == 0
              ? condition.values("\uFFFD", null)
              : condition.values(random.nextInt(9) == 0 ? null : low, low + random.nextInt(30));
    }
    long modulus = random.nextBoolean() ? 1 + random.nextInt(60) : Long.MAX_VALUE;
    return random.nextBoolean() ? condition : condition.mod(modulus, Math.floorMod(low, modulus));
  }

  @Test
  void theMissedKeysAreThoseWithAMatchingVersionAndEachOtherVersionServesThem() {
    int missed = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      HistoryBuilder builder = History.builder().transaction("writer");
      IntStream.range(0, 600)
          .forEach(
              i ->
                  builder.write(
                      item(random), i % 3 == 0 ? Map.of("n", item(random)) : item(random)));
      IntStream.range(0, 40).forEach(t -> builder.transaction(t).scan(condition(random), Map.of()));
      Recording history = Recording.of(builder.build());
      List<Operation> writes = history.transaction(0).operations();
      for (int t = 1; t < history.size(); t++) {
        List<Probe> probes = Probe.of(history.transaction(t), history);
        Map<Value, Probe> expected = new HashMap<>();
        probes.forEach(probe -> expected.put(probe.op().key(), probe));
        Set<Value> keys = new HashSet<>();
        writes.stream()
            .filter(
                w ->
                    expected.containsKey(w.key())
                        && !expected.get(w.key()).accepts().test(w.value()))
            .forEach(w -> keys.add(w.key()));
        int[] reads = IntStream.range(history.firstOp(t), history.firstOp(t + 1)).toArray();
        assertThat(Arrays.stream(reads).mapToObj(read -> history.operation(read).key()))
            .containsExactlyInAnyOrderElementsOf(keys);
        for (int read : reads) {
          for (int write = 0; write < writes.size(); write++) {
            if (history.key(write) == history.key(read)) {
              assertThat(history.absences().serves(history.value(write), history.value(read)))
                  .isEqualTo(
                      expected
                          .get(writes.get(write).key())
                          .accepts()
                          .test(writes.get(write).value()));
            }
          }
        }
        missed += reads.length;
      }
    }
    assertThat(missed).isGreaterThan(1000);
  }

  @Test
  void stringsCompareByCodePoint() {
    assertThat(Condition.all().keys("\uFFFD", null).matches("\uD83D\uDE00", 1)).isTrue();
    assertThat(Condition.all().keys(null, "z").matches(1, 1)).isFalse();
    assertThat(Condition.all().mod(3, 2).matches("k", -1)).isTrue();
    assertThat(Condition.all().matches("k", null)).isFalse();
  }
}
