package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.ints;
import static dev.seriate.kernel.internal.Examples.typed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each rule offers, and each reason for which something is no instance of it. */
class RuleInstancesTest {
  /** Spells the alternatives of a rule that is given as its kind, its reads and what it is of. */
  private static String offer(String lines, Isolation isolation, String rule) {
    String[] parts = rule.split("[()]", -1);
    Rule instance =
        new Rule(Rule.Kind.valueOf(parts[0].strip()), numbers(parts[1]), numbers(parts[2]));
    try {
      return new Rules(typed(lines), isolation, Level.STRICT)
          .alternatives(instance).stream().map(RuleInstancesTest::spell).toList().toString();
    } catch (Rejected e) {
      return e.getMessage();
    }
  }

  private static int[] numbers(String text) {
    return Arrays.stream(text.split(" "))
        .filter(word -> !word.isEmpty())
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private static String spell(Fact fact) {
    if (fact instanceof Fact.From from) {
      return from.read() + (from.holds() ? " from " : " not from ") + from.source();
    }
    return ((Fact.Before) fact).first() + "<" + ((Fact.Before) fact).second();
  }

  /** Point -1 is the initial transaction, and -2 - t is the snapshot of t. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SERIALIZABLE | SESSION () 0 1  | [0<1]
      PREFIX       | SESSION () 0 -3 | [0<-3]
      SERIALIZABLE | SESSION () 0 -3 | snapshot where there is none
      SERIALIZABLE | SESSION () 0 0  | session order does not
      SERIALIZABLE | SESSION () 0 2  | session order does not
      SERIALIZABLE | SESSION () 0    | too few parts
      SERIALIZABLE | TIME () 0 1     | real time does not
      SERIALIZABLE | TIME () 0 2     | [0<2]
      SERIALIZABLE | TIME () 3 2     | after an unknown
      SERIALIZABLE | TIME () 0 4     | in no order
      SERIALIZABLE | TIME () 0 5     | in no order
      SERIALIZABLE | TIME () -1 0    | in no order
      SERIALIZABLE | CYCLE () 0 1 2  | [1<0, 2<1, 0<2]
      SERIALIZABLE | CYCLE () 0      | with itself
      SERIALIZABLE | CYCLE ()        | is empty
      SERIALIZABLE | SOURCES (2)     | [2 from 0, 2 from 1]
      SERIALIZABLE | SOURCES (2) 0   | too few parts
      SERIALIZABLE | SOURCES (4)     | no external read
      SERIALIZABLE | SOURCES (0)     | no committed read
      SERIALIZABLE | SOURCES (6)     | no committed read
      SERIALIZABLE | SOURCES (8)     | no committed read
      SERIALIZABLE | C_RULE (2) 0    | [2 not from 0, 0<2]
      SERIALIZABLE | C_RULE (2) 3    | did not leave the value
      PREFIX       | C_RULE (2) -2   | snapshot where there is none
      PREFIX       | V_RULE (2) 0 3  | [2 not from 0, 3<0, -4<3]
      CAUSAL       | V_RULE (2) 0 3  | stronger isolation
      PREFIX       | SNAPSHOT () 0   | [-2<0]
      PREFIX       | SNAPSHOT () 0 1 | too few parts
      PREFIX       | SNAPSHOT () 3   | with itself
      SNAPSHOT     | CONFLICT (0) 0 1 | [-3<-2, 0<-3]
      SNAPSHOT     | CONFLICT (0) 0 2 | do not both write
      SNAPSHOT     | CONFLICT (0) 1 0 | do not both write
      PREFIX       | CONFLICT (0) 0 1 | stronger isolation
      """)
  void ofLevelsAndRegisters(Isolation isolation, String rule, String expected) {
    String lines =
        "a [session=s, end=1]: w(x=1) / b [session=s, start=1]: w(x=1)"
            + " / c [start=2]: r(x=1) w(y=1) r(y=1) / d [status=unknown, end=1]: w(x=2) r(y=1)"
            + " / e [status=aborted]: w(x=1)";
    assertThat(offer(lines, isolation, rule)).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SHOWN (5) 0        | [0<3]
      SHOWN (5) 2        | does not show the appender
      SHOWN (5) 3        | its own reader
      SHOWN (5) 4        | does not append
      SHOWN (5) 0 1      | too few parts
      SHOWN (6) 0        | of no list
      MISSED (5) 2       | [3<2]
      MISSED (5) 0       | shows the appender
      LIST_ORDER (5) 0 1 | [0<1]
      LIST_ORDER (5) 1 2 | [1<2]
      LIST_ORDER (5) 1 0 | the other way round
      LIST_ORDER (5) 0 0 | the other way round
      V_RULE (6) -1 1    | does not write the key
      SEEN (6 5) -1 0 3  | []
      SEEN (5 5) -1 0 3  | shows the appender
      SEEN (5) 0 2 3     | shows the appender
      SEEN (5) -1 2 3    | []
      SEEN (5 5) -1 2 3  | does not show the appender
      SEEN (6 5) -1 1 3  | does not write the key
      """)
  void ofLists(String rule, String expected) {
    String lines =
        "a: append(l=1) w(x=1) / b: append(l=2) / c [end=1]: append(l=3)"
            + " / d [start=2]: append(l=4) r(l=[1, 2, 4]) r(x=null) / e: w(y=1)";
    assertThat(offer(lines, Isolation.SERIALIZABLE, rule)).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      MONOTONIC_ATOMIC_VIEW | SEEN (1 0) -1 1 0     | []
      MONOTONIC_ATOMIC_VIEW | SEEN (1 2) -1 1 0     | only an earlier read
      MONOTONIC_ATOMIC_VIEW | SEEN (1 1) -1 1 0     | only an earlier read
      READ_ATOMIC           | SEEN (1 2) -1 1 0     | []
      READ_ATOMIC           | SEEN (0 2) 1 1 0      | with itself
      READ_ATOMIC           | SEEN (0) 1 2 0        | [2<1]
      MONOTONIC_ATOMIC_VIEW | SEEN (0) 1 2 0        | level does not make
      READ_ATOMIC           | SEEN (1) -1 1 0       | level does not make
      READ_ATOMIC           | SEEN (0 7) 1 2 0      | no part of the chain
      READ_ATOMIC           | SEEN (1 7 3) -1 1 3 0 | too long
      CAUSAL                | SEEN (1 7 3) -1 1 3 0 | []
      CAUSAL                | SEEN (1 7 0) -1 1 3 0 | did not leave the value
      CAUSAL                | SEEN (1 9 3) -1 1 3 0 | no committed read
      CAUSAL                | SEEN (1 0) -1 1 3     | does not end with the reader
      CAUSAL                | SEEN (1 0) -1 0       | does not end with the reader
      CAUSAL                | SEEN () -1 1 0        | does not end with the reader
      CAUSAL                | SEEN (1 0) 2 1 0      | did not leave the value
      READ_COMMITTED        | SEEN (1 0) -1 1 0     | stronger isolation
      """)
  void ofWhatAReaderMustSee(Isolation isolation, String rule, String expected) {
    String lines =
        "r [start=2]: r(y=1) r(x=null) r(y=1) r(z=1) / a: w(x=1) w(y=1) / b [end=1]: w(y=2)"
            + " / c: r(y=1) w(z=1)";
    assertThat(offer(lines, isolation, rule)).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      MISREAD (0)   | a: r(x=1) w(x=1)                                  | []
      MISREAD (0)   | a: r(x=1) / b: w(x=1) w(x=2)                      | []
      MISREAD (0)   | a: r(x=1) / b: w(x=1)                             | some order
      MISREAD (0)   | a: scan(values 2: x=1) / b: w(x=1)                | []
      MISREAD (1)   | a: w(x=1) r(x=2)                                  | []
      MISREAD (1)   | a: w(x=1) r(x=1)                                  | some order
      MISREAD (0)   | t0: w(x=1) / a: scan(all: none) / b: w(x=2)       | []
      MISREAD (0)   | t0: w(x=1) / a: scan(values 1: none) / b: w(x=2)  | some order
      MISREAD (0)   | a: r(l=[1])                                       | []
      MISREAD (0)   | a: r(l=[1]) append(l=1)                           | []
      MISREAD (1)   | a: append(l=1) r(l=[])                            | []
      MISREAD (0)   | a: r(l=[1, 1]) / b: append(l=1)                   | []
      MISREAD (0)   | a: r(l=[1]) / b: append(l=1) append(l=2)          | []
      MISREAD (0)   | a: r(l=[2]) / b: append(l=1) append(l=2)          | []
      MISREAD (1)   | b: append(l=1) / a: r(l=[1])                      | some order
      MISREAD (2)   | b: append(l=1) append(l=2) / a: r(l=[2])          | []
      MISREAD (0)   | a: r(l=[1, 3]) / b: append(l=1) append(l=2)       | []
      MISREAD (0)   | a: r(l=[1, 2]) / b: append(l=1) append(l=2)       | some order
      MISREAD (0)   | t0: w(l=[1]) / a: r(l=[2]) / b: append(l=2)       | []
      MISREAD (0)   | t0: w(l=[1]) / a: r(l=[1, 2]) / b: append(l=2)    | some order
      MISREAD (0 0) | a: r(x=1)                                         | too few parts
      TWICE (1 0)   | a: scan(all: x=1, x=1)                            | []
      TWICE (0 1)   | a: r(x=1) r(x=1)                                  | did not return the key twice
      FORK (0 1)    | a: r(l=[1]) / b: r(l=[2, 1])                      | []
      FORK (0 1)    | a: r(l=[1]) / b: r(l=[1, 2])                      | starts with the other
      FORK (1 0)    | a: r(l=[1]) / b: r(l=[1, 2])                      | starts with the other
      FORK (0 1)    | a: r(l=[1]) / b: r(m=[2])                         | different keys
      REREAD (0 1)  | a: r(x=1) r(x=2)                                  | []
      REREAD (0 1)  | a: r(x=1) r(x=1)                                  | two versions
      REREAD (0 1)  | a: r(x=1) / b: r(x=2)                             | two versions
      REREAD (0 2)  | a: r(x=1) w(x=2) r(x=2)                           | two versions
      REREAD (0 2)  | a: r(l=[]) append(l=1) r(l=[1])                   | two versions
      REREAD (0 1)  | a: scan(keys x, values 1: none) r(x=1)            | []
      REREAD (0 1)  | a: scan(keys x, values 1: none) r(x=2)            | two versions
      REREAD (0 1)  | a: scan(keys x, values 1: none) scan(keys x: none) | two versions
      COUNT (0 2)   | a: r(x=null) w(x=1) / b: r(x=null) w(x=2)         | []
      COUNT (0 2)   | a: r(x=1) w(x=2) / b: r(x=1) w(x=3) / c: w(x=1)   | []
      COUNT (0)     | a: r(x=null) w(x=1) / b: r(x=null) w(x=2)         | often enough
      COUNT (0 2)   | a: r(x=null) w(x=1) / b: r(x=null) w(x=null)      | often enough
      COUNT (0 2)   | a: r(x=null) w(x=1) / b: r(x=null) w(x=2) / c: delete(x) | often enough
      COUNT (0 2)   | a: r(x=null) w(x=1) / b: r(x=null) w(x=2) / c [status=aborted]: delete(x) | []
      COUNT (0 2)   | a: scan(all: none) w(x=1) / b: scan(all: none) w(x=2) | []
      COUNT (0 2)   | a: scan(values 1: none) w(x=1) / b: scan(values 1: none) w(x=2) | not of external reads
      COUNT (1)     | a: w(x=1) r(x=1) w(x=2)                           | not of external reads
      COUNT (0) 0   | a: r(x=1) w(x=2)                                  | not of external reads
      COUNT ()      | a: r(x=1) w(x=2)                                  | not of external reads
      COUNT (0 1)   | a: r(x=1) r(y=1) w(x=2)                           | one key alone
      """)
  void ofReadsThatNoOrderServes(String rule, String lines, String expected) {
    assertThat(offer(lines, Isolation.SNAPSHOT, rule)).contains(expected);
  }

  @Test
  void aCountNamesTheStateItsReplacersAndItsInstallers() {
    Recording history =
        typed(
            "a: r(x=null) r(y=null) w(x=1) / b: r(x=null) r(y=null) w(y=1) / c: delete(x)"
                + " / d: delete(x) w(y=2) / e: r(x=null) w(z=1)");
    assertThat(Count.of(history, ints(0, 1, 3, 4, 9)))
        .isEqualTo(new Count(IntList.of(0, 1), IntList.of(0, 1), IntList.of(Fact.INITIAL, 2)));
  }

  @Test
  void aReaderIsAmongItsOwnSourcesOnlyWithSnapshots() {
    String lines = "a: r(x=1) w(x=1) / b: w(x=1)";
    assertThat(offer(lines, Isolation.SERIALIZABLE, "SOURCES (0)")).isEqualTo("[0 from 1]");
    assertThat(offer(lines, Isolation.PREFIX, "SOURCES (0)")).isEqualTo("[0 from 0, 0 from 1]");
  }
}
