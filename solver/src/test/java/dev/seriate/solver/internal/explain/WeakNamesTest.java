package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One tiny history for each name below serializable. */
class WeakNamesTest {
  private static Counterexample violation(String lines, Isolation isolation) {
    byte[] text = lines.replace("; ", "\n").getBytes(StandardCharsets.UTF_8);
    History history = new HistoryReader().read(new ByteArrayInputStream(text), "in.txt");
    Level level = lines.contains("session") ? Level.SESSION : Level.SERIALIZABLE;
    return new Seriate().withLevel(level).check(history, isolation).violation().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "aborted read|G1a|t1 [status=aborted]: w(x=1); t2: r(x=1)",
        "intermediate read|G1b|t1: w(x=1) w(x=2); t2: r(x=1)",
        "circular read|G1c|t1: w(x=1) r(y=1); t2: w(y=1) r(x=1)",
        "vanished transaction|G-single|t1: w(x=1) w(y=1); t2: r(x=1) r(y=null)",
        "fractured read|G-single|t1: w(x=1) w(y=1); t2: r(x=null) r(y=1)",
        "non-repeatable read|G-single|t1: w(x=1); t2: r(x=null) r(x=1)",
        "missed write, with session order|G-single|t1 [session=1]: w(x=1); t2 [session=1]: r(x=null)",
        "causality violation|G-single|t1: w(x=1); t2: r(x=1) w(y=1); t3: r(y=1) r(x=null)",
        "long fork|G-nonadjacent|t1: w(x=1); t2: w(y=1); t3: r(x=1) r(y=null); t4: r(x=null) r(y=1)",
        "lost update|G-single|t1: r(x=null) w(x=1); t2: r(x=null) w(x=2)"
      })
  void registersAndListsGetOneName(String name, String adya, String registers) {
    String lists = registers.replace("w(", "append(").replaceAll("r\\((.)=1\\)", "r($1=[1])");
    for (String lines : List.of(registers, lists)) {
      Counterexample violation = violation(lines, Isolation.SNAPSHOT);
      assertThat(violation.anomaly()).as(lines).isEqualTo(name);
      assertThat(violation.adya()).as(lines).contains(adya);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dirty write|t1: append(x=1) append(y=1); t2: append(x=2) append(y=2); t3: r(x=[1, 2]) r(y=[2, 1])",
        "write conflict|t1: append(x=1) append(y=1); t2: r(y=[]) append(x=2); t3: r(x=[1, 2])",
        "inconsistent snapshot|t1: append(x=1) append(y=1); t2: append(x=2) append(z=1); t3: r(z=[1]) r(y=[]); t4: r(x=[1, 2])",
        "G-nonadjacent|t1: append(x=1) append(a=1); t2: append(x=2) r(b=[]); t3: append(y=1) append(b=1); t4: append(y=2) r(a=[]); t5: r(x=[1, 2]) r(y=[1, 2])"
      })
  void listsFixTheOrderOfWrites(String name, String lines) {
    assertThat(violation(lines, Isolation.SNAPSHOT).anomaly()).isEqualTo(name);
  }

  @Test
  void aFracturedReadIsReadSkewAtTheDefault() {
    assertThat(
            violation("t1: w(x=1) w(y=1); t2: r(x=null) r(y=1)", Isolation.SERIALIZABLE)
                .explanation())
        .contains(
            "read skew (G-single)",
            "Monotonic atomic view allows this core, but read atomic does not.");
  }
}
