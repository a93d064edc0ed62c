package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.listed;
import static dev.seriate.kernel.internal.Examples.typed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scan;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.lang.reflect.Field;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plants in a recording what a slip in numbering the reads of its scans would. */
class ScanCheckTest {
  /** Operations 4 to 6 are the row x and the misses y and z; 7 is the row u. */
  private static final String SCANS =
      "a: w(x=1) w(y=1) w(z=1) / b: r(u=null) scan(keys x..z: x=1) & scan(keys u: u=1)";

  private static Object field(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static Recording flip(Recording history, int op, String mark) {
    ((byte[]) field(history, "opKinds"))[op] ^= (byte) field(history, mark);
    return history;
  }

  private static Recording rekey(Recording history, int op, String key) {
    ((int[]) field(history, "opKeys"))[op] = history.keys().find(Value.of(key));
    return history;
  }

  /** Takes the last operations off the first scan. */
  @SuppressWarnings("unchecked")
  private static Recording shorten(Recording history, int by) {
    List<Scan> scans = (List<Scan>) field(history.scans(), "all");
    Scan s = scans.get(0);
    scans.set(
        0,
        new Scan(
            s.transaction(),
            s.firstOp(),
            s.endOp() - by,
            s.rows(),
            s.asked(),
            s.onlyKey(),
            s.atOnce()));
    return history;
  }

  private static void assertThrows(Runnable check) {
    assertThatIllegalStateException().isThrownBy(check::run).withMessageContaining("a scan of b");
  }

  private static void assertNoWitness(Recording history) {
    assertThrows(
        () -> Gate.checkWitness(history, Isolation.READ_COMMITTED, Level.SESSION, listed(history)));
  }

  private static void assertNoEvidence(Recording history, String lines) {
    assertNoWitness(history);
    assertThrows(() -> Gate.checkCore(history, typed(lines)));
    assertThrows(() -> Gate.checkCore(typed(lines), history));
  }

  @ParameterizedTest
  @CsvSource({
    "4, WRITE",
    "4, SCANNED",
    "4, MISSED",
    "5, MISSED",
    "4, STRAY",
    "5, STRAY",
    "4, AT_ONCE",
    "5, AT_ONCE",
    "7, AT_ONCE"
  })
  void findsAMarkAddedOrLost(int op, String mark) {
    assertNoEvidence(flip(typed(SCANS), op, mark), SCANS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "b: scan(values 2..3: y=2, x=1)",
        "b: scan(keys y: y=1, x=1)",
        "b: scan(all: x=1, x=1)"
      })
  void findsAStrayRowThatIsNotMarked(String lines) {
    assertNoEvidence(flip(typed(lines), 1, "STRAY"), lines);
  }

  @Test
  void findsAMissOfARowOrOfAKeyOutOfRange() {
    assertNoEvidence(rekey(typed(SCANS), 5, "x"), SCANS);
    assertNoEvidence(rekey(typed(SCANS), 6, "u"), SCANS);
  }

  @Test
  void findsARowDropped() {
    assertNoEvidence(shorten(typed(SCANS), 3), SCANS);
  }

  @Test
  void needsNoMissOfAKeyThatNobodyWrites() {
    Recording history = shorten(typed("a [status=unknown]: r(x=1) / b: scan(all: none)"), 1);
    assertThat(Gate.checkWitness(history, Isolation.SERIALIZABLE, Level.SESSION, listed(history)))
        .isEmpty();
  }

  /** With 100 keys, a narrow range of values is looked up and a wide one is tried on each key. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "all",
        "keys 0",
        "keys 100",
        "keys 40..49",
        "values 1",
        "values 100",
        "values 7..9",
        "values 1..",
        "mod 50 = 0",
        "keys 10..89, values 5..25, mod 2 = 0",
        "keys 3..4, values 0",
        "keys 100, values 5"
      })
  void asksForJustTheMissesThatSomeVersionWouldMatch(String condition) {
    StringBuilder writes = new StringBuilder("t0: w(100=5) / a: w(3=0) delete(101)");
    for (int i = 0; i < 100; i++) {
      int key = 37 * i % 100;
      writes.append(" w(").append(key).append('=').append(100 - key).append(')');
    }
    Recording history = typed(writes + " / b: scan(" + condition + ": none)");
    ScanCheck.all(history, true);
    Scan scan = history.scans().all().get(0);
    int[] keys = (int[]) field(history, "opKeys");
    shorten(history, 1);
    // Each miss in turn changes places with the last, which is cut off.
    for (int op = scan.endOp() - 1; op >= scan.firstOp(); op--) {
      IntArrays.swap(keys, op, scan.endOp() - 1);
      assertThrows(() -> ScanCheck.all(history, true));
    }
    ScanCheck.all(history, false);
    assertNoWitness(history);
  }
}
