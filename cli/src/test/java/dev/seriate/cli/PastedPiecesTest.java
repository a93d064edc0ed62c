package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pieces of reports as people paste them, and the hints that go with a verdict. */
class PastedPiecesTest {
  private static Cli check(String text, String options) {
    return Cli.withInput(
        text.replace('~', '\n'), (Object[]) ("check " + options + " -").split(" +"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          T1: [[:r 1 nil] [:w 2 1]]~T2: [[:r 2 nil] [:w 1 1]] | 1 | T2
          Seen:~- A: [[:r 1 nil]~ [:w 2 1]]~- Txn 2 = [[:r 2 nil] [:w 1 1]] | 1 | skew
          T1: [[:append 1 1]]~T1: [[:append 1 1]]~T1: [[:r 1 [1]]] | 0 | T1@3
          T1: [[:r 1 [... 7 8]]]~T2: [[:append 1 3]]~T3: [[:r 1 [3]]] | 0 | shortened
          T1: [[:r 1 [.... 7]] [:r 2 [1]]]~T2: [[:append 1 3] [:append 2 1]] | 0 | shortened
          T1: [[:r 1 [... 7 8]]]~T2: [[:r 1 [...8 9]]]~T3: [[:r 1 [... 2]]]~T4: [[:r 1 [...]]] | 0 | shortened
          T1: [[:r 1 [... 31]]]~T2: [[:append 1 30] [:append 1 31]] | 0 | shortened
          T1: [[:r 1 [... 9 31]]]~T2: [[:append 1 30] [:append 1 31]] | 1 | torn
          T1: [[:r 1 [... 7 8]] [:append 1 1]]~T2: [[:r 1 [... 8]] [:append 1 2]] | 1 | lost update
          T1: [[:r 1 [... 4 6]]]~T2: [[:r 1 [... 5 6]]] | 1 | T2
          T1: [[:r 1 [... 2]] [:r 2 [1]]]~T2: [[:append 1 3] [:append 2 1]]~T3: [[:r 1 [1 2 3]]] | 1 | G-single
          T1: [[:r 1 [1 ... 9]]] | 2 | :1: expected every element
          :anomalies~{:G0 [{:cycle [{:index 1 :type :ok :process 0 :value [[:r 1 nil] [:w 2 1]]} {:value [[:r 2 nil] [:w 1 1]] :process 1 :index 2 :type :ok} {:index 1 :type :ok :process 0 :value [[:r 1 nil] [:w 2 1]]}] :steps ({:type :rw :value 1} | 1 | skew
          :anomalies {:G1a ({:op {:type :ok :value [[:r 1 | 2 | :1: the file is cut off
          :anomalies {:incompatible-order ({:key 1 :values [[1] [2]]})} | 2 | :1: expected whole operations
          begin; -- A~select * from t; -- A | 2 | :1: this is SQL
          Steps~T1: delete from t where id = 1~T2: commit | 2 | :2: this is SQL
          [T1] BEGIN;~[T2] UPDATE t SET v = 1; | 2 | scan(...)
          mysql> SELECT v FROM t; | 2 | SQL
          t1: r(x=null) # select x from t; | 0 | serializable
          """)
  void aPieceIsReadOrRefusedByName(String text, int status, String says) {
    Cli run = check(text, "");
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    assertThat(run.out() + run.err()).contains(says);
  }

  @Test
  void aResultsInvocationsGiveRealTime() {
    String result =
        ":anomalies {:G-single-item-realtime [{:cycle [{:index 1 :type :ok :process 0 :value [[:w 1 1]]}~"
            + "{:index 3 :type :ok :process 1 :value [[:r 1 nil]]}] :steps ({:type :realtime~:b {:index 2 :type :invoke :process 1 :value [[:r 1 nil]]}})}]}";
    assertThat(check(result, "").status()).isZero();
    assertThat(check(result, "--level strict").status()).isEqualTo(1);
  }

  @Test
  void shorteningAndLeavingOutMakeNoViolation() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<List<String>> lists = List.of(new ArrayList<>(), new ArrayList<>());
      List<String> shown = new ArrayList<>(List.of("T99: [[:r 9 nil]]"));
      for (int t = 0; t < 8; t++) {
        StringBuilder ops = new StringBuilder();
        for (int i = random.nextInt(4); i >= 0; i--) {
          int key = random.nextInt(2);
          List<String> list = lists.get(key);
          if (random.nextBoolean()) {
            list.add(String.valueOf(list.size()));
            ops.append("[:append ").append(key).append(' ').append(list.size() - 1).append(']');
          } else {
            int hidden = random.nextInt(4) == 0 ? -1 : Math.max(0, list.size() - random.nextInt(3));
            ops.append("[:r ")
                .append(key)
                .append(hidden < 0 ? " [" : " [... ")
                .append(String.join(" ", list.subList(Math.max(0, hidden), list.size())))
                .append("]]");
          }
        }
        if (random.nextInt(4) > 0) {
          shown.add("T" + t + ": [" + ops + "]");
        }
      }
      Collections.shuffle(shown, random);
      assertThat(check(String.join("~", shown), "").status()).as("%s", shown).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a [start=1, end=2]: r(x=0)~b [start=3, end=4]: w(x=0) | strict | --initial 0
          a [start=1, end=2]: r(x=50)~b [start=3, end=4]: w(x=50) | strict | --initial 50
          a: r(x=0) w(x=1)~b: r(x=1) w(x=0) | plain | --initial 0
          a [start=1, end=2]: r(x=0) r(y=null)~b [start=3, end=4]: w(x=0) | strict |
          """)
  void aStartValueThatIsWrittenLaterGetsAHint(String text, String level, String hint) {
    Cli run = check(text, "--level " + level);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().replaceAll("\\s+", " ").contains(hint == null ? "--initial" : hint))
        .as(run.out())
        .isEqualTo(hint != null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          r(x=null) r(x=1) | serializable | true
          r(x=null) r(x=1) | read-committed | false
          r(x=5) | read-committed | true
          r(x=7) | serializable | true
          cas(x=7 to 8) | serializable | false
          w(x=2) r(x=1) | serializable | true
          r(x=1) r(y=null) | serializable | true
          r(l=[1, 9]) | serializable | true
          r(x=1) r(y=1) w(x=2) r(x=2) append(l=2) r(l=[1, 2]) | serializable | false
          r(x=null) r(l=[]) scan(keys 1..: none) | serializable | false
          """)
  void oddReadsOfAnAbortedTransactionGetANote(String ops, String isolation, boolean odd) {
    Cli run =
        check(
            "a [status=aborted]: " + ops + "~b: w(x=5) w(x=1) w(y=1) append(l=1)",
            "--isolation " + isolation);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().contains("aborted transactions were not checked")).isEqualTo(odd);
  }
}
