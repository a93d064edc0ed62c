package dev.seriate.history;

import static dev.seriate.history.JepsenTexts.brief;
import static dev.seriate.history.JepsenTexts.op;
import static dev.seriate.history.JepsenTexts.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JepsenPairingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [[:r :x nil] [:w :x 1]] | ok | [[:r :x nil]] | COMMITTED R:x=null | 1
      [[:w :x 1]] | ok | [[:w :x 2]] | COMMITTED W:x=2 | 1
      [[:r :x]] | ok | [[:read :x 2]] | COMMITTED R:x=2 | 0
      [[:r :x nil]] | info | [[:r :x nil] [:w :x 1]] | UNKNOWN W:x=1 | 1
      [[:r :x nil]] | fail | [[:w :x 1]] | ABORTED W:x=1 | 1
      [[:w :x 1]] | info | nil | UNKNOWN W:x=1 | 0
      [[:w :x 1]] | info | [:timeout "no reply"] | UNKNOWN W:x=1 | 0
      [[:w :x 1]] | fail | [] | ABORTED W:x=1 | 0
      [4 [[:w :x 1]]] | info | [4 nil] | UNKNOWN W:4/x=1 | 0
      [[:r :x nil] [:w :x 1]] | info | [[:r :x 5]] | UNKNOWN W:x=1 | 1
      [[:w :x 1] [:w :y 2]] | fail | [[:w :x 1]] | ABORTED W:x=1 W:y=2 | 1
      [[:w :x 1] [:w :y 2]] | info | [[:w :x 1] :error] | UNKNOWN W:y=2; UNKNOWN W:x=1 | 1
      [[:w :x 1]] | info | [[:w :x 2]] | UNKNOWN W:x=1; UNKNOWN W:x=2 | 1
      [[:append :x 1] [:append :x 2] [:append :x 3]] | info | [[:append :x 2]] | UNKNOWN A:x=1 A:x=2 A:x=3 | 1
      """)
  void settlesWhatAPairDid(String asked, String type, String done, String expected, int warnings) {
    History history = read(op("invoke", asked) + op(type, done));
    assertThat(brief(history)).isEqualTo(expected);
    assertThat(history.warnings().stream().filter(w -> w.contains("disagree"))).hasSize(warnings);
  }

  @Test
  void oneWarningCountsEveryDisagreement() {
    assertThat(read((op("invoke", "[[:w :x 1]]") + op("ok", "[[:w :x 2]]")).repeat(50)).warnings())
        .singleElement()
        .asString()
        .contains("in:2:", "line 1", "50 such pairs");
  }

  /** Returns two transactions, one after the other, with some labels on their four operations. */
  private static List<String> labelled(String... labels) {
    return IntStream.range(0, 4)
        .mapToObj(
            i ->
                "{"
                    + labels[i]
                    + " :type "
                    + (i % 2 == 0 ? ":invoke" : ":ok")
                    + " :process 0 :value [[:append :x "
                    + i / 2
                    + "]]}\n")
        .toList();
  }

  private static List<String> warnings(String... labels) {
    return read(String.join("", labelled(labels))).warnings();
  }

  @Test
  void warnsOfLabelsThatRunBackwards() {
    assertThat(
            warnings(
                ":index 2 :time 30", ":index 3 :time 40", ":index 0 :time 10", ":index 1 :time 20"))
        .singleElement()
        .asString()
        .contains("in:3: :index and :time run backwards")
        .doesNotContain("overlap");
    assertThat(warnings(":index 2", ":index 3", ":index 0", ":index 1"))
        .singleElement()
        .asString()
        .contains(":index runs backwards");
    assertThat(warnings(":time 30", ":time 40", ":time 10", ":time 20"))
        .singleElement()
        .asString()
        .contains(":time runs backwards");
    assertThat(
            warnings(
                ":index 0 :time 10", ":index 1 :time 9", ":index 2 :time 30", ":index 3 :time 29"))
        .isEmpty();
  }

  @Test
  void aFileThatIsNewestFirstCountsEachTransactionOnce() {
    List<String> lines = new ArrayList<>(labelled(":index 0", ":index 1", ":index 2", ":index 3"));
    Collections.reverse(lines);
    History history = read(String.join("", lines));
    assertThat(brief(history)).isEqualTo("COMMITTED A:x=1; COMMITTED A:x=0");
    assertThat(history.warnings()).singleElement().asString().contains("backwards");
  }
}
