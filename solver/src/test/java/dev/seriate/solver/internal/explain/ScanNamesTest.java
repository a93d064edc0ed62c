package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said of scans and deletes. */
class ScanNamesTest {
  private static Counterexample violation(String lines, Isolation isolation) {
    byte[] text = lines.replace("; ", "\n").getBytes(StandardCharsets.UTF_8);
    History history = new HistoryReader().read(new ByteArrayInputStream(text), "in.txt");
    return new Seriate().check(history, isolation).violation().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "phantom|t1: scan(keys 1..9: none) scan(keys 1..9: 3=30); t2: w(3=30)",
        "phantom|t0: w(3=30); t1: scan(all: 3=30) scan(all: none); t2: delete(3)",
        "phantom|t1: scan(values 30: none) r(3=30); t2: w(3=30)",
        "phantom|t1: scan(keys 1..9: none) r(count=1); t2: w(3=30) w(count=1)",
        "phantom|t1: scan(keys 1..9: 3=30); t2: w(3=30) w(4=40)",
        // Hermitage's PMP: a query for one value, an insert that commits, and a query for
        // multiples.
        "predicate-many-preceders|t0: w(1=10) w(2=20); t1: scan(values 30: none) scan(mod 3 = 0: 3=30); t2: w(3=30)",
        "predicate-many-preceders|t1: scan(keys 1..4: none) scan(keys 5..9: 7=1); t2: w(3=1) w(7=1)",
        "non-repeatable read|t0: w(3=30); t1: scan(all: 3=30) scan(all: 3=31); t2: w(3=31)"
      })
  void aRowThatComesOrGoesHasOneNameAtEveryIsolation(String name, String lines) {
    for (Isolation isolation : Isolation.values()) {
      if (isolation.includes(Isolation.READ_ATOMIC)) {
        Counterexample violation = violation(lines, isolation);
        assertThat(violation.anomaly()).as("%s", isolation).isEqualTo(name);
        assertThat(violation.adya()).contains("G-single");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Hermitage's G2: each finds no multiple of three, and inserts one.
        "predicate write skew|G2|t0: w(1=10) w(2=20); t1: scan(mod 3 = 0: none) w(3=30); t2: scan(mod 3 = 0: none) w(4=42)",
        "predicate write skew|G2|t1: scan(keys 1..9: none) w(x=1); t2: r(x=null) w(3=1)",
        "write skew|G2-item|t0: w(1=on) w(2=on); t1: scan(values on: 1=on, 2=on) w(1=off); t2: scan(values on: 1=on, 2=on) delete(2)",
        "read-only anomaly|G2|t1: w(3=1); t2: scan(keys 1..9: none) w(x=1); t3: r(3=1) r(x=null)",
        "G2|G2|t1: w(3=1); t2: scan(keys 1..9: none) w(x=1); t3: r(3=1) r(x=null) w(z=1)",
        "lost update|G-single|t1: scan(all: none) w(3=1); t2: scan(all: none) w(3=2)"
      })
  void aCycleIsG2IfItNeedsAMissedRow(String name, String adya, String lines) {
    Counterexample violation = violation(lines, Isolation.SERIALIZABLE);
    assertThat(violation.anomaly()).isEqualTo(name);
    assertThat(violation.adya()).contains(adya);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "missing row|t0: w(3=30); t1: scan(all: none)|t1 scanned all keys and did not find 3, but it starts as 30, and nobody deleted it.",
        "aborted read|t0: w(3=30); t1: scan(values 9..: none); t2 [status=aborted]: w(3=5)|did not find 3, but t2, which set it to 5, aborted.",
        "intermediate read|t0: w(3=30); t1: scan(all: none); t2: delete(3) w(3=31)|but t2, which deleted it, wrote it again before it committed.",
        "future read|t0: w(3=30); t1: scan(all: none) delete(3)|but it deleted it itself, and only later.",
        "internal inconsistency|t1: w(3=30) scan(keys ..5: none)|t1 scanned keys up to 5 and did not find 3 after it had itself written 3 = 30.",
        "internal inconsistency|t0: w(3=30); t1: delete(3) scan(all: 3=30)|found 3 = 30 after it had itself deleted 3.",
        "non-matching row|t0: w(3=30); t1: scan(keys 5..9: 3=30)|but the key 3 is not between 5 and 9.",
        "non-matching row|t0: w(3=30); t1: scan(keys 1..9, values 50..: 3=30)|scanned keys 1 to 9 for values from 50 and found 3 = 30, but the value 30 is not 50 or more.",
        "non-matching row|t0: w(3=30); t1: scan(mod 4 = 0: 3=30)|but 30 mod 4 is 2.",
        "duplicate row|t0: w(3=30); t1: scan(all: 3=30, 3=30)|but the same scan had already returned 3 = 30"
      })
  void anImpossibleScanSaysWhatIsWrong(String name, String lines, String sentence) {
    for (Isolation isolation : Isolation.values()) {
      Counterexample violation = violation(lines, isolation);
      assertThat(violation.explanation()).as("%s", isolation).contains(sentence);
      assertThat(violation.anomaly()).as("%s", isolation).isEqualTo(name);
    }
  }

  @Test
  void aMissByValueNamesTheMatchingWrite() {
    String lines = "t0: w(3=5); t1: w(3=250) w(x=1); t2: r(x=1) scan(values 100..: none)";
    assertThat(violation(lines, Isolation.SERIALIZABLE).explanation())
        .contains(
            "scan(values 100..: no 3)", "did not find 3, though t1 set it to 250, which matches");
  }

  @Test
  void longBoundsGetAliases() {
    String key = "k".repeat(30);
    Counterexample violation =
        violation(
            "t0: w(" + key + "=1); t1: scan(keys " + key + "..: none)", Isolation.SERIALIZABLE);
    assertThat(violation.explanation())
        .contains("scan(keys K1..: no K1)", "scanned keys from K1 and did not find K1");
    assertThat(violation.table().aliases()).containsExactly(Map.entry("K1", key));
  }

  @Test
  void writersThatOnlyExplainAMissAreFolded() {
    String writers =
        IntStream.range(0, 12)
            .mapToObj(i -> "; u" + i + ": r(x=1) w(3=" + i + ")")
            .collect(Collectors.joining());
    String lines = "t0: w(3=250); t1: scan(values 100..: none) w(x=1)" + writers;
    assertThat(violation(lines, Isolation.SERIALIZABLE).explanation())
        .contains("other writers that leave no matching row at 3");
  }
}
