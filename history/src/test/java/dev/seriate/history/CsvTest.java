package dev.seriate.history;

import static dev.seriate.history.Texts.read;
import static dev.seriate.history.Texts.spell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  private static final String PLAIN = "txn,op,key,value~1,r,x,~2,w,x,5~1,w,y,a~";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "txn;op;key;value~1;r;x;~2;w;x;5~1;w;y;a",
        "txn\top\tkey\tvalue\r1\tr\tx\t\\N\r2\tw\tx\t5\r1\tw\ty\ta\r",
        " txn | op | key | value~-----+----+--~ 1 | r | x |~ 2 | w | x | 5~ 1 | w | y | a~(3 rows)~",
        "|txn|op|key|value|~|---|:-:|---|---|~|1|r|x||~|2|w|x|5|~|1|w|y|a|~",
        "```csv~txn,op,key,value~1.0,r,x,~2.0,w,x,5.0~1,w,y,a~```~",
        "sep=:~txn:op:key:value~1:r:x:~2:w:x:5~1:w:y:a~",
        "\uFEFF'Value','KEY','Type','Transaction'~'NULL','x','READ','1'~'5','x','Write','2'~'a','y','W','1'~",
        "Run 3: 'nightly,,,~[draft]~,,,~id,operation,key,value,,~1,r,x,,,~~,,,,,~2,w,x,5.0,,~1,w,y,a,,~",
        "txn , op , key , value~ 1 , r , x ~ 2 , put , 'x' , +5\u00a0~# note~txn,op,key,value~1,w,y,a",
        "#,id,txn_id,op,key,value~1,7,1,r,x,~2,8,2,w,x,5~3,9,1,w,y,a~",
        "txn,op,key,value~1,begin~1,r,x,~2,BEGIN,,~2,w,x,5~2,commit~1,w,y,a~1,COMMIT",
      })
  void readsTablesAsTheyAreSaved(String text) {
    assertThat(spell(read(text)))
        .isEqualTo(spell(read(PLAIN)))
        .isEqualTo("1: r(x=null) w(y=a)~2: w(x=5)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      txn,op,key,value~1,w,x,TRUE~1,w,y,007~1,w,z,'a,~''b'''~1,delete,x, | 1: w(x=`true`) w(y=007) w(z='a,\\n\\'b\\'') delete(x)
      txn;op;key;value~1;w;x;1,250~1;w;x;10,5~1;w;x;1.234,5 | 1: w(x=`1.25`) w(x=`10.5`) w(x=`1234.5`)
      txn,op,key,value~1,w,x,'1,234,567'~1,w,1.10,1.10 | 1: w(x=1234567) w(1.10=`1.1`)
      txn,op,key,value~1,append,l,7~1,append,l,a~1,r,l,'[''7'',''a'']' | 1: append(l=7) append(l=a) r(l=[7, a])
      txn,op,key,value,session,status,start,end~1,w,x,1,,,5,6~1,w,y,1,a,,2,3~1,,,,,rollback,,9 | 1 [session=a, status=aborted, start=2, end=9]: w(x=1) w(y=1)
      txn,op,key,value,Committed~1,w,x,1,FALSE~1,w,y,1,~2,w,x,2,t | 1 [status=aborted]: w(x=1) w(y=1)~2: w(x=2)
      txn,op,type,key,value~1,w,info,x,1 | 1 [status=unknown]: w(x=1)
      txn,op,key,value~1,w,x,1~2,w,x,2~3,w,x,3~1,commit,,~2,abort,, | 1: w(x=1)~2 [status=aborted]: w(x=2)~3 [status=unknown]: w(x=3)
      """)
  void readsCells(String text, String expected) {
    assertThat(spell(read(text))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      txn,op,item,value~1,w,x,1 | in:1: expected a column named key
      txn,op,key,value,Key~1,w,x,1,y | in:1: expected each column once
      1,w,x,1~txn,op,key,value~2,r,x,1 | in:1: expected the header, which is on line 2
      txn,op,key,value~1,w,x,1.7E+18 | in:2: expected all the digits of a number, found 1.7E+18; a spreadsheet
      txn;op;key;value~1,23457E+11;w;x;1 | in:2: expected all the digits
      txn,op,key,value~1,w,x,#N/A | in:2: expected data
      txn,op,key,value,start~1,w,x,1,01/02/2030 10:00 | a spreadsheet saves dates in a local form
      txn;op;key;value~1;w;x;1,234 | in:2: expected a number with one meaning
      txn;op;key;value~1;w;x;1.234~1;w;x;0,5 | in:2: expected a number with one meaning
      txn,op,key,value~1,r,l,[1,2] | in:2: expected 4 cells
      txn,op,key,value,note~1,r,l,[1,2] | in:2: expected a whole JSON array
      txn,op,key,value~1,w,x,1~,w,y,1 | in:3: expected the transaction's id in every row
      txn,op,key,value~1,w,,1 | in:2: expected a key
      txn,op,key,value~1,cas,x,1 | in:2: expected read, write
      txn,op,key,value~1,w,x,'a~2,w,x,2~ | in:2: expected a closing quote
      txn,op,key,value~1,w,x,1~2,w,x | in:3: the file is cut off
      txn,op,key,value~1,commit,,~1,w,x,1 | in:3: expected no operation of transaction 1 after its end
      txn,op,key,value,session~1,w,x,1,a~1,w,y,1,b | in:3: expected one session for transaction 1, which starts on line 2
      txn,op,key,value,status~1,w,x,1,ok~1,w,y,1,fail | in:3: expected one outcome
      txn,op,key,value,status~1,w,x,1,done? | in:2: expected committed, aborted or unknown
      txn,op,key,value,committed~1,w,x,1,true~1,w,y,1,false | in:3: expected one "committed"
      txn,op,key,value,committed~1,w,x,1, | in:2: expected an outcome
      txn,op,key,value,type~1,w,x,1,invoke | in:2: expected one row for each operation
      """)
  void refusesWithThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          1,w,'k ',' a'~1,r, 'k' , a                   | 1: w('k '=' a') r(k=a)
          1,w,x,''~1,r,x,                              | 1: w(x='') r(x=null)
          1,w,x,''~1,r,x,NULL                          | 1: w(x='') r(x=null)
          1,r,x,''~1,commit,,                          | 1: r(x='')
          '1','r','7',''~'1','w','7','5'~1,w,x,'null'  | 1: r(7=null) w(7=5) w(x=null)
          1,r,x,null~1,w,x,'null'                      | 1: r(x=null) w(x='null')
          1,w,'7','5'~1,w,7,5~1,w,8,'6'                | 1: w('7'='5') w(7=5) w(8=6)
          1,w,x,true~1,w,x,'true'~1,w,x,'1,000,000'    | 1: w(x=`true`) w(x=true) w(x=1000000)
          1,r,l,'[5,''5'']'~2,append,l,5~2,append,l,'5' | 1: r(l=[5, '5'])~2: append(l=5) append(l='5')
          """)
  void quotesMakeTextWhereTheBareSpellingOccursToo(String rows, String expected) {
    assertThat(spell(read("txn,op,key,value~" + rows + "~"))).isEqualTo(expected);
  }

  @Test
  void keepsTheExtraColumnsThatHoldForAWholeTransaction() {
    History history = read("txn,op,key,value,ts,node,step~1,w,x,1,5,n1,1~1,w,y,1,,n1,2~");
    assertThat(history.transactions().get(0).fields()).isEqualTo(Map.of("ts", 5L, "node", "n1"));
    assertThat(history.warnings())
        .hasSize(3)
        .anyMatch(warning -> warning.contains("differs between the rows"));
  }

  @Test
  void mutatedCellsGiveAHistoryOrAnErrorWithItsPlace() {
    String table =
        "Title~txn;op;key;value;start;end;ok;n~1;begin;;;1,5;;;~1;append;l;7;;2;true;1~2;r;l;'[7]';3;4;1;2~1;commit;;;;;;~";
    String[] pieces = {
      ";",
      "'",
      "~",
      "\r",
      "[",
      "]",
      ",",
      "E+18",
      "e+9999",
      "-",
      "NULL",
      "#",
      "\0",
      "{",
      "2030-01-02T03:04Z",
      " ",
      "="
    };
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 4000; i++) {
      StringBuilder text = new StringBuilder(table);
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), pieces[random.nextInt(pieces.length)]);
      }
      try {
        assertThat(read(text.toString()).transactions()).isNotEmpty();
      } catch (InvalidHistoryException e) {
        assertThat(e.getMessage())
            .as("%s", text)
            .matches("(?s)in:(\\d+:| expected at least one).*");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 3950);
  }
}
