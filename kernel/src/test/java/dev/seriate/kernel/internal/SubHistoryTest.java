package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.typed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.model.Recording;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubHistoryTest {
  private static String check(Recording history, Recording core) {
    Fault fault = Gate.checkCore(history, core);
    assertThat(fault == null || fault.kind() == Fault.Kind.CORE).isTrue();
    return fault == null ? "true" : fault.message();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a [session=s, start=1, end=2]: w(x=1) w(y=1) r(z=null) | a: w(y=1)
      a [session=s, start=1, end=2]: w(x=1)   | a [session=s, start=1, end=2]: w(x=1)
      a [session=s]: w(x=1) / b [session=s]: w(x=2) | a [session=s]: w(x=1) / b [session=s]: w(x=2)
      a: w(x=1) / b: w(x=2) / c: r(x=2)       | c: r(x=2) / b: w(x=2)
      a: r(x=1) / b: r(x=1)                   | b: r(x=1)
      a: append(l=1) / b: r(l=null)           | a: append(l=1) / b: r(l=[])
      a: w(x=1) / b: w(x=2) / c: scan(values 1..2: none) | a: w(x=1) / c: scan(keys x, values 1..2: none)
      a: scan(all: x=1, y=1)                  | a: scan(keys x: x=1) & scan(keys y: y=1)
      a: scan(keys x: x=1) scan(keys y: y=1)  | a: scan(keys x: x=1) scan(keys y: y=1)
      a: scan(all: x=1, x=1)                  | a: scan(all: x=1, x=1)
      a: r(l=[1])                             | z: append(l=1) / a: r(l=[1])
      a: w(x=1)                               | t0: w(z=1) / a: w(x=1)
      """)
  void acceptsAPartThatKeepsTheSourcesOfItsReads(String history, String core) {
    assertThat(check(typed(history), typed(core))).isEqualTo("true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a: w(x=1)                      | z: w(x=1)                      | no transaction z
      a: r(l=[1])                    | z [session=s]: append(l=1)     | no transaction z
      a: r(l=[1])                    | z [start=1]: append(l=1)       | no transaction z
      a: r(l=[1])                    | z [end=1]: append(l=1)         | no transaction z
      a: r(l=[1])                    | z: append(l=1) append(l=2)     | no transaction z
      a: r(l=[1])                    | a: append(l=1)                 | no operation append(l=1)
      a [status=unknown]: w(x=1)     | a: w(x=1)                      | another status
      a [session=s]: w(x=1)          | a [session=u]: w(x=1)          | another status
      a [start=1]: w(x=1)            | a [start=2]: w(x=1)            | another status
      a [end=2]: w(x=1)              | a [end=1]: w(x=1)              | another status
      a: w(x=1)                      | a [end=1]: w(x=1)              | another status
      a [session=s]: w(x=1) / b [session=s]: w(x=2) | b [session=s]: w(x=2) / a [session=s]: w(x=1) | out of its session
      a: w(x=1)                      | a: w(x=2)                      | no operation w(x=2)
      a: w(x=1) / b: w(y=1)          | a: w(y=1)                      | no operation w(y=1)
      a: w(x=1)                      | a: r(x=1)                      | no operation r(x=1)
      a: w(x=1)                      | a: w(x=1) w(x=1)               | no operation w(x=1)
      a: w(x=1) w(y=1)               | a: w(y=1) w(x=1)               | no operation w(x=1)
      a: w(x=[]) / b: w(x=2)         | a: w(x=null)                   | no operation w(x=null)
      a: r(l=[1])                    | a: r(l=[2])                    | no operation r(l=
      a: r(l=[1])                    | a: r(l=[])                     | no operation r(l=
      a: r(x=1)                      | a: scan(all: x=1)              | no operation scan(x=1)
      a: scan(all: x=1)              | a: scan(values 2..3: x=1)      | no operation scan(x=1)
      a: scan(all: x=1, y=1)         | a: scan(keys x: x=1) scan(keys y: y=1) | no operation scan(y=1)
      a: w(x=1) / b: scan(values 1: none) | b: scan(keys x: none)     | no operation scan(x=null)
      a: w(x=1) / b: w(x=1) / c: r(x=1)   | a: w(x=1) / c: r(x=1)     | x = 1 by b, which could have served a read of c
      a: append(l=1) / b: append(l=2) / c: r(l=[1, 2]) | b: append(l=2) / c: r(l=[1, 2]) | l = 1 by a
      a: w(x=1) / b: w(x=2) / c: scan(values 1: none) | a: w(x=1) / c: scan(values 1: none) | x = 2 by b
      t0: w(x=1) / a: r(x=1)         | a: r(x=1)                      | starts with another value
      t0: w(l=[1]) / a: r(l=[1])     | a: r(l=[1])                    | starts with another value
      a: w(x=1) / b: w(y=1)          | z: append(x=1)                 | is no list in the history
      a: append(l=1) / b: w(x=1)     | t0: w(l=1) / b: w(x=1)         | is a list in the history
      """)
  void refusesAnythingElse(String history, String core, String reason) {
    assertThat(check(typed(history), typed(core))).contains(reason);
  }

  @Test
  void aCoreCountsTimeInTheHistorysUnitIfThereIsASkew() {
    Recording seconds = typed("a [start=1, end=2]: w(x=1) / b [start=2.5, end=4]: w(x=2)");
    Recording nanoseconds = typed("a [start=1, end=2]: w(x=1)");
    Duration skew = Duration.ofSeconds(1);
    Recording skewed = seconds.withClockSkew(skew);
    assertThat(check(seconds, nanoseconds)).isEqualTo("true");
    assertThat(check(skewed, skewed)).isEqualTo("true");
    assertThat(check(skewed, typed("a: w(x=1)").withClockSkew(skew))).isEqualTo("true");
    assertThat(check(skewed, nanoseconds.withClockSkew(skew))).contains("another clock skew");
  }
}
