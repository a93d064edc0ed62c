package dev.seriate.history;

import static dev.seriate.history.Texts.read;
import static dev.seriate.history.Texts.spell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DbcopAndPlumeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      [[{'events': [['r', 1, 0], ['r', 1, null], ['w', 1, 2]], 'committed': true}]] | 0.0 [session=0]: r(1=null) r(1=null) w(1=2)
      [[{'events': [['R', 'x', 0]], 'committed': true}], [], [{'events': [['w', 'x', 0]], 'committed': false}]] | 0.0 [session=0]: r(x=0)~2.0 [session=2, status=aborted]: w(x=0)
      {'data': [[{'events': [{'Read': {'variable': 'x', 'version': 0}}, ['w', 'y', 0]], 'committed': true}]]} | 0.0 [session=0]: r(x=null) w(y=0)
      [[{'events': [['w', 1, 18446744073709551615]], 'committed': true}]] | 0.0 [session=0]: w(1=`18446744073709551615`)
      ---~[] [ x := 1 , y == 0 ] !// no~ ----- // next~[x==1][7==?] | 0.0 [session=0]:~0.1 [session=0, status=aborted]: w(x=1) r(y=null)~1.0 [session=1]: r(x=1)~1.1 [session=1]: r(7=null)
      r(9223372036854775807,0,0,0)~w(9223372036854775807,18446744073709551615,0,0)~w(9223372036854775807,-1,0,0) | t0: w(9223372036854775807=0)~0 [session=0]: r(9223372036854775807=0) w(9223372036854775807=`18446744073709551615`) w(9223372036854775807=-1)
      """)
  void reads(String text, String expected) {
    assertThat(spell(read(text))).isEqualTo(expected);
  }

  @Test
  void aFirstTransactionOfZerosIsTheInitialState() {
    String rest = "r(5,0,1,1)~w(5,0,2,2)~";
    for (String load : List.of("w(5,0,0,0)~w(6,0,0,0)~", "W( 5, 0, 0, 7)~")) {
      assertThat(read(load + rest).transactions()).hasSize(2);
      assertThat(read("w(5,9,0,-1)~" + load + rest).transactions()).hasSize(3);
      assertThat(spell(read(new HistoryReader().withInitial(3), load + rest)))
          .startsWith("t0: w(5=0)")
          .endsWith("1 [session=1]: r(5=0)~2 [session=2]: w(5=0)");
    }
    assertThat(read("w(5,0,0,0)~" + rest + "w(6,1,0,0)~").transactions()).hasSize(3);
    assertThat(read("w(5,0,0,0)~r(5,0,0,0)~" + rest).transactions()).hasSize(3);
    assertThat(read("w(5,0,0,0)~").transactions()).hasSize(1);
  }

  @Test
  void versionZeroIsWhateverTheKeysStartAs() {
    assertThat(spell(read(new HistoryReader().withInitial(5), "[x==0 x==?]")))
        .isEqualTo("t0: w(x=5)~0.0 [session=0]: r(x=5) r(x=5)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      [[{'events': [['w', 1, null]], 'committed': true}]] | in:1: expected a string or an integer as the version
      [[{'events': [['cas', 1, 1]], 'committed': true}]] | in:1: expected "r" or "w"
      [[{'events': [['r', 1]], 'committed': true}]] | in:1: expected a string or an integer as the version
      [x:=1]~[x:=?]~ | in:2: expected an integer as the version at column 5
      [x:=1]~[x=1]~ | in:2: expected := or ==
      [x:=1]~--- [x==1]~ | in:2: expected nothing but dashes
      [x:=1~x==1]~ | in:1: expected a variable or ]
      w(18446744073709551616,1,0,0)~ | in:1: expected an integer as the key, up to
      """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining(message);
  }
}
