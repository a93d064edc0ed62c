package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scenarios of Berenson et al.'s critique and of Adya's thesis that need no predicates. */
class NamesTest {
  private static Counterexample violation(String lines, Isolation isolation) {
    byte[] text = lines.replace("; ", "\n").getBytes(StandardCharsets.UTF_8);
    History history = new HistoryReader().read(new ByteArrayInputStream(text), "in.txt");
    Level level = lines.contains("start") ? Level.STRICT : Level.SERIALIZABLE;
    return new Seriate().withLevel(level).check(history, isolation).violation().orElseThrow();
  }

  private static void assertNamed(String lines, Isolation isolation, String name, String adya) {
    Counterexample violation = violation(lines, isolation);
    assertThat(violation.anomaly().replace(", with real-time order", "")).as(lines).isEqualTo(name);
    assertThat(violation.adya()).as(lines).isEqualTo(Optional.ofNullable(adya));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "aborted read|G1a|t1 [status=aborted]: w(x=1); t2: r(x=1)",
        "intermediate read|G1b|t1: w(x=1) w(x=2); t2: r(x=1)",
        "circular read|G1c|t1: w(x=1) r(y=1); t2: w(y=1) r(x=1)",
        "non-repeatable read|G-single|t1: r(x=null) r(x=1); t2: w(x=1)",
        "lost update|G-single|t1: r(x=null) w(x=1); t2: r(x=null) w(x=2)",
        "lost update|G-single|t1 [start=1, end=6]: r(x=null) w(x=3); t2 [start=2, end=4]: w(x=2); t3 [start=7, end=8]: r(x=LAST)",
        "read skew|G-single|t1: r(x=null) r(y=1); t2: w(x=1) w(y=1)",
        "read skew|G-single|t1: w(x=1) w(y=1); t2: r(x=1) r(y=null)",
        "read skew|G-single|t1: w(x=2) w(y=1); t2: r(x=2) w(x=3) w(y=3); t3: r(x=LAST) r(y=1)",
        "causality violation|G-single|t1: w(x=1); t2: r(x=1) w(y=1); t3: r(y=1) r(x=null)",
        "stale read|G-single|t1 [start=1, end=2]: w(x=1); t2 [start=3, end=4]: r(x=null)",
        "long fork|G-nonadjacent|t1: w(x=1); t2: w(y=1); t3: r(x=1) r(y=null); t4: r(x=null) r(y=1)",
        "G-nonadjacent|G-nonadjacent|t1: w(x=1); t2: r(x=1) w(z=1); t3: r(z=1) r(y=null); t4: w(y=1); t5: r(y=1) r(x=null)",
        "write skew|G2-item|t1: r(x=null) r(y=null) w(y=1); t2: r(x=null) r(y=null) w(x=1)",
        "read-only anomaly|G2-item|t1: r(y=null) w(y=1); t2: r(x=null) r(y=null) w(x=1); t3: r(x=null) r(y=1)",
        "G2-item|G2-item|t1: w(y=1); t2: r(y=null) w(x=1); t3: r(x=null) r(y=1) w(z=1)",
        "future read||t1: r(x=1) w(x=1)",
        "internal inconsistency||t1: w(x=1) r(x=null)"
      })
  void registersAndListsGetTheUsualName(String name, String adya, String scenario) {
    String lists = scenario.replace("w(", "append(").replaceAll("r\\((.)=(\\d)\\)", "r($1=[$2])");
    assertNamed(scenario.replace("LAST", "3"), Isolation.SERIALIZABLE, name, adya);
    assertNamed(lists.replace("LAST", "[2, 3]"), Isolation.SERIALIZABLE, name, adya);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dirty write|G0|t1: append(x=1) append(y=1); t2: append(x=2) append(y=2); t3: r(x=[1, 2]) r(y=[2, 1])",
        // Registers do not show the order of writes: all that is certain of a dirty write is a
        // skew.
        "read skew|G-single|t1: w(x=1) w(y=1); t2: w(x=2) w(y=2); t3: r(x=2) r(y=1)",
        "G-nonadjacent|G-nonadjacent|t1: append(x=1) append(a=1); t2: append(x=2) r(b=[]); t3: append(y=1) append(b=1); t4: append(y=2) r(a=[]); t5: r(x=[1, 2]) r(y=[1, 2])"
      })
  void onlyListsFixTheOrderOfBlindWrites(String name, String adya, String lines) {
    assertNamed(lines, Isolation.SERIALIZABLE, name, adya);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "READ_ATOMIC|non-repeatable read|G-single|t1: append(x=1); t2: r(x=[]) r(x=[1])",
        "READ_ATOMIC|lost update|G-single|t1: append(x=1); t2: r(x=[]) append(x=2) r(x=[1, 2])",
        "READ_COMMITTED|future read||t1: append(x=1) r(x=[2, 1]) append(x=2)",
        "READ_COMMITTED|future read||t1: append(x=1) r(x=[1, 2]) append(x=2)",
        "READ_COMMITTED|future read||t1: w(x=1) r(x=2) w(x=2)",
        "READ_COMMITTED|internal inconsistency||t1: w(x=1) r(x=1) r(x=2); t2: w(x=2)"
      })
  void aDefectHasOneNameAtEveryIsolationThatForbidsIt(
      Isolation weakest, String name, String adya, String lines) {
    for (Isolation isolation : Isolation.values()) {
      if (isolation.includes(weakest)) {
        assertNamed(lines, isolation, name, adya);
      }
    }
  }

  @Test
  void mereAppendersAreInNoStep() {
    HistoryBuilder builder = History.builder();
    List<Integer> all = IntStream.range(0, 700).boxed().toList();
    all.forEach(element -> builder.transaction(element).append("x", element).append("y", element));
    builder.transaction("a").read("x", all).append("y", -1);
    builder.transaction("b").read("y", all).append("x", -1);
    Counterexample violation =
        new Seriate().check(builder.build(), Isolation.SERIALIZABLE).violation().orElseThrow();
    assertThat(violation.anomaly()).isEqualTo("write skew");
    assertThat(violation.explanation()).contains(" 2. ").doesNotContain(" 3. ");
  }

  @Test
  void sourcesAreRuledOutInStepsWhereCasesWouldBeLonger() {
    String lines =
        "t1 [start=1, end=2]: w(x=1); t2 [start=3, end=4]: w(x=1); t3 [start=5, end=8]: r(x=1) w(x=2); t4 [start=6, end=7]: r(x=1) w(x=3); t5 [start=9, end=10]: w(x=1)";
    assertNamed(lines, Isolation.SERIALIZABLE, "lost update", "G-single");
    assertThat(violation(lines, Isolation.SERIALIZABLE).explanation()).doesNotContain("Case A");
  }
}
