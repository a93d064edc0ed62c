package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.testing.ScanHistories;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScanFormatsTest {
  private static final String EDN_TXN = "{:type :ok, :process 0, :f :txn, :value [%s]}";

  private static History read(String text) {
    return new HistoryReader()
        .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "in");
  }

  private static String write(Format format, History history) throws IOException {
    StringWriter text = new StringWriter();
    new HistoryWriter().withFormat(format).write(history, text);
    return text.toString();
  }

  private static String typed(String text) throws IOException {
    return write(Format.TEXT, read(text));
  }

  private static void assertSurvives(Format format, History history) throws IOException {
    History back = read(write(format, history));
    assertThat(back.conditions()).isEqualTo(history.conditions());
    assertThat(back.initialValues()).isEqualTo(history.initialValues());
    assertThat(back.transactions().stream().map(NativeWriter::tree).toList())
        .isEqualTo(history.transactions().stream().map(NativeWriter::tree).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"JSONL", "TEXT"})
  void historiesAndTheirNarrowedCopiesReadBack(Format format) throws IOException {
    for (int seed = 0; seed < 500; seed++) {
      Recording history =
          Recording.of(
              seed % 2 == 0 ? ScanHistories.any(seed, 6) : ScanHistories.ofTables(seed, 6));
      assertSurvives(format, history);
      assertSurvives(
          format, history.select(IntStream.range(0, history.size()).toArray(), op -> true));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "none", "all", "null", "12", "-", "a..b", "a.", ".", "a: b", "a, b)", "#", "&", "\"",
        "é😀"
      })
  void oddStringsReadBackAsBoundsAndRows(String odd) throws IOException {
    for (Filter filter :
        List.of(
            Filter.ALL.with("keys", Value.of(List.of(odd, odd))),
            Filter.ALL
                .with("keys", Value.of(Arrays.asList(odd, null)))
                .with("values", Value.of(Arrays.asList(null, odd))))) {
      RecordingBuilder builder = new RecordingBuilder();
      builder.begin(Value.of("t1"));
      builder.scan(filter);
      builder.row(builder.key(odd), builder.version(builder.key(odd), odd));
      builder.delete(builder.key(odd));
      assertSurvives(Format.TEXT, builder.build());
    }
  }

  @Test
  void theNotationMeansWhatTheNativeFormatDoes() throws IOException {
    String text =
        "t1: SCAN(mod 2=0, keys -5 .. 19, values 100..: 12=250, 17=100) Delete(12) scan(keys 3:) & scan(keys 4: none)";
    assertThat(write(Format.JSONL, read(text)))
        .isEqualTo(
            write(
                Format.JSONL,
                read(
                    """
        {"id": "t1", "atOnce": [3], "ops": [
         ["scan", {"keys": [-5, 19], "values": [100, null], "mod": [2, 0]}, [[12, 250], [17, 100]]],
         ["delete", 12], ["scan", {"keys": [3, 3]}, []], ["scan", {"keys": [4, 4]}, []]]}
        """)));
    assertThat(typed("t0: w(x=1)\nt1: delete(x)\nt2: r(x from t1)")).endsWith("t2: r(x=null)\n");
  }

  @Test
  void readsClosedPredicatesInEdnAndJson() throws IOException {
    String expected =
        """
        t0: w(5=3) w(x=0)
        4 [session=0, start=2, end=4]: scan(mod 2 = 1: 5=3) scan(values 7: none) w(y=1) delete(x)
        5 [session=1, status=unknown, start=3, end=5]: w(z=2)
        7 [session=0, status=aborted, start=6, end=7]: delete(5)
        8 [session=2, end=8]: scan(all: 5=3, y=1)
        """;
    assertThat(
            typed(
                """
        {:type :invoke, :process 0, :f :init, :value {5 3, :x 0}}
        {:type :ok, :process 0, :f :init, :value {5 3, :x 0}}
        {:type :invoke, :process 0, :f :txn, :value [[:rp [:mod 2 1] nil] [:rp [:= 7] nil] [:insert :y 1] [:delete :x]]}
        {:type :invoke, :process 1, :f :txn, :value [[:rp :true nil] [:insert :z 2]]}
        {:type :ok, :process 0, :f :txn, :value [[:rp [:mod 2 1] {5 3}] [:rp [:= 7] {}] [:insert :y 1] [:delete :x]]}
        {:type :info, :process 1, :f :txn, :value nil}
        {:type :invoke, :process 0, :f :txn, :value [[:rp :true nil] [:delete 5]]}
        {:type :fail, :process 0, :f :txn, :value [[:rp :true nil] [:delete 5]]}
        {:type :ok, :process 2, :f :txn, :value [[:rp :true {5 3, :y 1}]]}
        """))
        .isEqualTo(expected);
    assertThat(
            typed(
                """
        {"type": "invoke", "process": 0, "f": "init", "value": {"5": 3, "x": 0}}
        {"type": "ok", "process": 0, "f": "init", "value": null}
        {"type": "invoke", "process": 0, "value": [["rp", ["mod", 2, 1], null], ["rp", ["=", 7], null], ["insert", "y", 1], ["delete", "x"]]}
        {"type": "invoke", "process": 1, "value": [["rp", "true", null], ["insert", "z", 2]]}
        {"type": "ok", "process": 0, "value": [["rp", ["mod", 2, 1], {"5": 3}], ["rp", ["=", 7], {}], ["insert", "y", 1], ["delete", "x"]]}
        {"type": "info", "process": 1, "value": null}
        {"type": "invoke", "process": 0, "value": [["rp", "true", null], ["delete", 5]]}
        {"type": "fail", "process": 0, "value": [["rp", "true", null], ["delete", 5]]}
        {"type": "ok", "process": 2, "value": [["rp", true, {"5": 3, "y": 1}]]}
        """))
        .isEqualTo(expected);
  }

  @Test
  void anInitThatAReaderMayHaveMissedIsATransaction() throws IOException {
    String scan = String.format(Locale.ROOT, EDN_TXN, "[:rp :true {}]") + "\n";
    assertThat(typed("{:type :info, :f :init, :value {:x 0}}\n" + scan))
        .startsWith("0 [status=unknown, end=0]: w(x=0)\n");
    assertThat(typed("{:type :fail, :f :init, :value {:x 0}}\n" + scan))
        .startsWith("0 [status=aborted, end=0]: w(x=0)\n");
    assertThat(typed(scan + "{:type :ok, :f :init, :value {:x 0}}"))
        .endsWith("1 [end=1]: w(x=0)\n")
        .doesNotContain("t0");
  }

  @Test
  void anInitWithoutRowsIsSkippedUnlessThereAreScans() {
    String init = "{:type :ok, :f :init, :value [:n1 :n2]}\n";
    assertThat(read(init + String.format(Locale.ROOT, EDN_TXN, "[:w :x 1]")).warnings())
        .singleElement()
        .asString()
        .contains("skipped 1");
    assertRefused(
        init + String.format(Locale.ROOT, EDN_TXN, "[:rp :true {}]"), 1, "as the value of :init");
  }

  @ParameterizedTest
  @CsvSource({"aborted,''", "unknown,''", "aborted,', null'", "unknown,', null'"})
  void aScanThatDidNotCommitNeedsNoRows(String status, String rows) throws IOException {
    assertThat(
            typed(
                "{\"id\": 1, \"ops\": [[\"scan\", {}"
                    + rows
                    + "], [\"delete\", 1]], \"status\": \""
                    + status
                    + "\"}"))
        .isEqualTo("1 [status=" + status + "]: scan(all: none) delete(1)\n");
  }

  private static void assertRefused(String text, int line, String why) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining("in:" + line)
        .hasMessageContaining(why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scan()|fields, where or all",
        "scan(key 1:)|found key",
        "scan(all)|a colon",
        "scan(keys 9..1:)|lower bound first",
        "scan(keys 1..a:)|two numbers or two strings",
        "scan(keys 1...5:)|a range",
        "scan(values null:)|open bound",
        "scan(keys 1, keys 2:)|keys twice",
        "scan(mod 2 = 2:)|0 <= r < m",
        "scan(mod 2:)|a remainder",
        "scan(all: 1)|the row's value",
        "scan(all: 1=[2])|the row's value",
        "delete(1=2)|expected )",
        "& scan(all:)|a scan just before",
        "scan(keys 1:) & w(x)|a scan after &",
        "scan(keys 1:) & scan(keys 1:)|other keys",
        "scan(all:)|l is a list"
      })
  void refusesBadNotation(String ops, String why) {
    assertRefused("t1: append(l=1)\nt2: " + ops + "\n", 2, why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "['scan', [], []]|a condition",
        "['scan', {'key': [1, 2]}, []]|in a condition",
        "['scan', {'keys': [1]}, []]|two bounds",
        "['scan', {'keys': [2, 1]}, []]|lower bound first",
        "['scan', {'values': [[1], 2]}, []]|two numbers or two strings",
        "['scan', {'mod': [0, 0]}, []]|0 <= r < m",
        "['scan', {}]|rows of a committed scan",
        "['scan', {}, null]|rows of a committed scan",
        "['scan', {}, [1]]|a row such as",
        "['scan', {}, [[1]]]|a value",
        "['scan', {}, [[1, 2, 3]]]|value of a row",
        "['delete', 1, 2]|key of a delete",
        "['scan', {}, []]|l is a list"
      })
  void refusesBadNativeScans(String op, String why) {
    assertRefused(
        ("{'id': 1, 'ops': [['append', 'l', 1]]}\n{'id': 2, 'ops': [" + op + "]}\n")
            .replace('\'', '"'),
        2,
        why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[:rp [:= nil] {}]|other than nil",
        "[:rp [:< 1] {}]|a predicate",
        "[:rp nil {}]|a predicate",
        "[:rp [] {}]|a predicate",
        "[:rp [:mod 0 0] {}]|0 <= r < m",
        "[:rp [:mod :a 0] {}]|a predicate",
        "[:rp [:= [1]] {}]|as a value",
        "[:rp :true nil]|a map of rows",
        "[:rp :true {:x}]|a map of rows",
        "[:rp :true {:x nil}]|other than nil",
        "[:delete :x 1]|[:delete key]",
        "[:insert :x]|a micro-operation",
        "[:rp :true {}]|l is a list",
        "1 [[:rp :true {}]]|jepsen.independent"
      })
  void refusesBadJepsenScans(String op, String why) {
    assertRefused(
        String.format(Locale.ROOT, EDN_TXN, "[:append :l 1]")
            + "\n"
            + String.format(Locale.ROOT, EDN_TXN, op)
            + "\n",
        2,
        why);
  }
}
