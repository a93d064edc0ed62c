package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.ints;
import static dev.seriate.kernel.internal.Examples.listed;
import static dev.seriate.kernel.internal.Examples.typed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntArrayMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A fault says where a witness breaks. */
class FaultTest {
  /** Returns the kind, the transaction, the read and the writer, and then the message. */
  private static String fault(String lines, Isolation isolation, Level level, int... order) {
    Recording history = typed(lines);
    Witness witness = order.length == 0 ? listed(history) : Witness.of(order);
    return Kernel.confirm(history, Question.of(history, isolation, level), witness)
            instanceof Fault f
        ? "%s %d %d %d: %s".formatted(f.kind(), f.transaction(), f.read(), f.writer(), f.message())
        : "none";
  }

  private static String fault(String lines, Isolation isolation) {
    return fault(lines, isolation, Level.STRICT);
  }

  @ParameterizedTest
  @EnumSource(names = {"READ_COMMITTED", "SERIALIZABLE"})
  void anOrderHoldsEachCommittedTransactionOnceAndNoAbortedOne(Isolation isolation) {
    String lines =
        "a: w(x=1) / b: w(x=2) / c [status=aborted]: w(x=3) / d [status=unknown]: w(x=4)";
    assertThat(fault(lines, isolation, Level.STRICT, 0, 1)).isEqualTo("none");
    assertThat(fault(lines, isolation, Level.STRICT, 0, 1, 0))
        .startsWith("ORDER 0 -1 -1: a stands");
    assertThat(fault(lines, isolation, Level.STRICT, 0, 1, 2)).startsWith("ORDER 2 -1 -1: c is in");
    assertThat(fault(lines, isolation, Level.STRICT, 0, 3))
        .startsWith("ORDER 1 -1 -1: b committed");
  }

  @ParameterizedTest
  @EnumSource(names = {"READ_COMMITTED", "SERIALIZABLE"})
  void anOrderKeepsTheLevels(Isolation isolation) {
    String session = "a [session=s]: w(x=1) / b [session=s]: w(x=2)";
    String time =
        "a [start=3, end=4]: w(x=1) / b [start=0, end=2]: w(x=2) / c [start=2, end=3]: w(x=3)";
    assertThat(fault(session, isolation, Level.SERIALIZABLE, 1, 0)).isEqualTo("none");
    assertThat(fault(session, isolation, Level.SESSION, 1, 0))
        .startsWith("LEVEL 0 -1 -1: a precedes b");
    assertThat(fault(time, isolation, Level.SESSION, 0, 2, 1)).isEqualTo("none");
    assertThat(fault(time, isolation, Level.STRICT, 2, 1, 0)).isEqualTo("none");
    assertThat(fault(time, isolation, Level.STRICT, 0, 2, 1))
        .startsWith("LEVEL 1 -1 -1: b ended before a");
  }

  @Test
  void aSerialOrderBreaksAtItsFirstFault() {
    String lines = "a [session=s]: r(x=1) / b [session=s]: w(y=1) / c: r(y=2)";
    assertThat(fault(lines, Isolation.SERIALIZABLE, Level.SESSION, 1, 0, 2)).startsWith("LEVEL 0");
    assertThat(fault(lines, Isolation.SERIALIZABLE, Level.SESSION, 1, 2, 0))
        .isEqualTo("REPLAY 2 2 1: c read y = 2, but in this order it would see what b wrote");
    assertThat(fault(lines, Isolation.SERIALIZABLE))
        .isEqualTo("REPLAY 0 0 -1: a read x = 1, but in this order it would see the initial value");
    assertThat(fault("a: w(x=1) / b: r(x=null)", Isolation.SERIALIZABLE))
        .startsWith("REPLAY 1 1 0")
        .endsWith("what a wrote");
    assertThat(fault("a: w(x=1) / b: scan(values 2..3: x=1)", Isolation.SERIALIZABLE))
        .endsWith("a row that its scan cannot return");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a: w(x=1) / b: r(x=2)                          | 1 1 | no transaction before it left that value
      a: w(x=1) r(x=null)                            | 0 1 | it had itself written another value
      a: w(x=1) / b: scan(all: x=1, x=1)             | 1 2 | its scan cannot return that row
      t0: w(x=1) / a: w(x=2) / b: scan(all: none)    | 1 1 | no transaction before it left that value
      t0: w(x=1) / a: w(x=2) / b: scan(values 1..2: none) | 1 1 | no transaction before it left that value
      a: r(l=[1]) / b: append(l=1)                   | 0 0 | no transaction before it left that list
      t0: w(l=[1]) / a: r(l=[])                      | 0 0 | no transaction before it left that list
      a: append(l=1) / b: append(l=2) r(l=[2])       | 1 2 | its own appends extend another list
      """)
  void aReadHasASourceBeforeIt(String lines, String place, String reason) {
    assertThat(fault(lines, Isolation.READ_COMMITTED))
        .startsWith("C_RULE " + place + " -1")
        .endsWith(reason);
  }

  /** Each history breaks at one isolation, and at none below it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      MONOTONIC_ATOMIC_VIEW | 1 3 0 | a: w(x=1) w(y=1) / b: r(y=1) r(x=null)
      MONOTONIC_ATOMIC_VIEW | 2 4 0 | a: append(l=1) w(x=1) / b: append(l=2) / c: r(l=[1, 2]) r(x=null)
      READ_ATOMIC | 1 2 0 | a: w(x=1) w(y=1) / b: r(x=null) r(y=1)
      READ_ATOMIC | 1 3 0 | a: w(x=1) w(y=1) / b: scan(all: y=1)
      READ_ATOMIC | 1 1 0 | a [session=s]: w(x=1) / b [session=s]: r(x=null)
      READ_ATOMIC | 2 2 0 | a [end=1]: w(x=1) / b [end=2]: w(x=2) / c [start=2]: r(x=null)
      CAUSAL | 2 4 0 | a: w(x=1) / b: r(x=1) w(y=1) / c: r(y=1) r(x=null)
      CAUSAL | 2 3 0 | a [session=s]: w(x=1) / b [session=s]: w(y=1) / c: r(y=1) r(x=null)
      CAUSAL | 2 3 0 | a [end=1]: w(x=1) / b [start=2]: w(y=1) / c: r(y=1) r(x=null)
      CAUSAL | 3 5 0 | a: w(x=1) / b: r(x=1) append(l=1) / c: append(l=2) / d: r(l=[1, 2]) r(x=null)
      PREFIX | 2 3 0 | a: w(x=1) / b: w(y=1) / c: r(y=1) r(x=null)
      PREFIX | 2 3 0 | a [end=2]: w(x=1) / b [start=2]: w(y=1) / c: r(y=1) r(x=null)
      SNAPSHOT | 1 1 0 | a: w(x=1) / b: r(x=null) w(x=2)
      """)
  void aReadMissesNoWriterThatItMustSee(Isolation isolation, String place, String lines) {
    assertThat(fault(lines, isolation)).startsWith("V_RULE " + place).endsWith("later write of a");
    assertThat(fault(lines, Isolation.values()[isolation.ordinal() - 1])).isEqualTo("none");
  }

  @Test
  void sourcesAreListedByReaderPlaceAndKey() {
    Recording history = typed("a: w(x=1) / b: r(x=1) scan(all: none) r(y=null)");
    Int2IntMap sources = new Int2IntArrayMap(ints(2, 1), ints(Fact.INITIAL, 0));
    assertThat(new Witness(ints(0, 1), sources).listSources(history))
        .hasToString("[[b, 0, a], [b, 1, null, x]]");
  }

  @Test
  void eachReaderHasCausesOfItsOwn() {
    String lines =
        "a [end=1]: w(x=1) / b [start=2]: w(y=1) / c: w(z=1) / d: r(z=1) r(x=null) / e: r(y=1) r(x=null)";
    assertThat(fault(lines, Isolation.CAUSAL)).startsWith("V_RULE 4 6 0");
    assertThat(fault("a [end=-1]: w(x=1) / b: w(y=1) / c: r(y=1) r(x=null)", Isolation.CAUSAL))
        .isEqualTo("none");
  }

  @Test
  void causesFollowTheOrderAndNotTheListing() {
    String lines = "b: w(y=1) / a: append(l=1) w(x=1) / c: r(l=[1]) r(x=null)";
    assertThat(fault(lines, Isolation.CAUSAL, Level.SESSION, 1, 0, 2)).startsWith("V_RULE 2 4 1");
  }
}
