package dev.seriate.history.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 10, 150, 100_000})
  void sortsStablyHoweverFarValuesAreFromTheirPlaces(int disorder) {
    SplittableRandom random = new SplittableRandom(disorder);
    long[] values = new long[2000];
    Arrays.setAll(values, i -> i / 3 - random.nextInt(disorder));
    assertThat(Groups.sortedBy(values))
        .containsExactly(
            IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> values[i]))
                .mapToInt(i -> i)
                .toArray());
  }
}
