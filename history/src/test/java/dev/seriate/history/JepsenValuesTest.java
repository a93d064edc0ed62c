package dev.seriate.history;

import static dev.seriate.history.JepsenTexts.assertRefused;
import static dev.seriate.history.JepsenTexts.brief;
import static dev.seriate.history.JepsenTexts.ok;
import static dev.seriate.history.JepsenTexts.op;
import static dev.seriate.history.JepsenTexts.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JepsenValuesTest {
  private static final String UUID_TEXT = "\"f81d4fae-7dec-11d0-a765-00a0c91e6bf6\"";

  private static List<Operation> operations(History history) {
    return history.transactions().stream().flatMap(t -> t.operations().stream()).toList();
  }

  @Test
  void distinctFormsStayDistinctThroughExport() throws IOException {
    List<String> forms =
        List.of(
            "true",
            "false",
            "\"true\"",
            ":true",
            "1",
            "\"1\"",
            "1.5",
            "\"1.5\"",
            "18446744073709551615",
            "18446744073709551614N",
            "x",
            ":x",
            "\"x\"",
            "\":x\"",
            "\"'x\"",
            "\\x",
            "\"\\\\x\"",
            "1/3",
            "\"1/3\"",
            "##Inf",
            UUID_TEXT,
            "#uuid " + UUID_TEXT,
            "#inst \"2030-01-02\"",
            "\"2030-01-02\"",
            "#inst \"2030-01-02T00:00:00.000000001Z\"",
            "[1 2]",
            "[2 1]",
            "#{1 2}",
            "{1 2}",
            "{\"1\" 2}",
            "{:a 1}",
            "{\"a\" 1}",
            "{a 1}",
            "#my.Row{:a 1}",
            "#:n{:a 1}",
            "{\"#set\" [1 2]}",
            "{[1 2] nil}",
            "{}",
            "#{}",
            "[]",
            "#id 1");
    History history =
        read(
            forms.stream()
                .map(form -> ok("[:w " + form + " " + form + "]"))
                .collect(Collectors.joining()));
    assertThat(operations(history).stream().map(Operation::key))
        .hasSameSizeAs(forms)
        .doesNotHaveDuplicates();
    assertThat(operations(history).stream().map(Operation::value)).doesNotHaveDuplicates();
    for (Format format : List.of(Format.JSONL, Format.TEXT)) {
      StringWriter out = new StringWriter();
      new HistoryWriter().withFormat(format).write(history, out);
      assertThat(operations(read(out.toString()))).isEqualTo(operations(history));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1.5M | 1.50
      7N | 7
      18000000000000000000N | 1.8e19
      2/6 | 1/3
      4/2 | 2
      \\u0061 | \\a
      \\u0020 | \\space
      (1 2) | [1 2]
      {:a 1, :b #{1 :c}} | {:b #{:c 1} :a 1}
      {:n/a 1} | #:n{:a 1}
      [#uuid "F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6"] | [#uuid "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"]
      [#inst "2030-01-02T01:00:00.000+01:00"] | [#inst "2030-01-02"]
      """)
  void equalFormsAreEqual(String one, String other) {
    History history =
        read(
            op("invoke", "[[:w " + one + " " + one + "]]")
                + ok("[:w " + other + " " + other + "]")
                + ok("[:r " + one + " " + one + "]"));
    List<Operation> ops = operations(history);
    assertThat(ops.get(1).key()).isEqualTo(ops.get(0).key());
    assertThat(ops.get(1).value()).isEqualTo(ops.get(0).value());
    assertThat(history.warnings()).isEmpty();
  }

  @Test
  void jsonHasTheSameValues() {
    assertThat(
            brief(
                read(
                    "{\"type\": \"ok\", \"value\": [[\"append\", [\"a\", 3], {\"b\": true}], [\"w\", 2.50, 18000000000000000000]]}")))
        .isEqualTo(brief(read(ok("[:append [:a 3] {:b true}] [:w 2.5M 18000000000000000000N]"))));
    assertRefused("{\"type\": \"ok\", \"value\": [[\"w\", 1, 1e99999999999]]}", "in:1:");
  }

  @Test
  void compositeKeysAreNotTakenForIndependentPairs() {
    assertThat(brief(read(ok("[:w [:r 1] 1] [:w [:r 2] [:w 3]]"))))
        .isEqualTo("COMMITTED W:[r, 1]=1 W:[r, 2]=[w, 3]");
    assertThat(brief(read(op("ok", "[[:w 1] [[:w :x 1]]]")))).isEqualTo("COMMITTED W:[w, 1]/x=1");
    assertThat(operations(read(op("ok", "[:a/b [[:w :c 1]]]") + op("ok", "[:a [[:w :b/c 1]]]"))))
        .doesNotHaveDuplicates();
  }

  @Test
  void rowsMayBeMapsAndVectors() {
    String rows = "{[:shop 1] {:open true}, 2.5 [1 2]}";
    assertThat(
            brief(
                read(
                    "{:type :ok, :f :init, :value " + rows + "}" + ok("[:rp :true " + rows + "]"))))
        .contains("[[shop, 1], {\"open\":true}]", "[2.5, [1, 2]]");
  }

  @Test
  void aSetIsAValueOnlyOfARegisterThatHoldsSets() {
    assertRefused(ok("[:append :k 1]") + ok("[:r :k #{1}]"), "in:2:", "found a set", "vector");
    assertRefused(ok("[:w :k 1]") + ok("[:r :k #{1}]"), "in:2:", "found a set");
    assertRefused(op("ok", "#{[:w :k 1]}"), "in:1:", "found a set");
    assertThat(brief(read(ok("[:r :k #{2 1}]") + ok("[:w :k #{1 2}]"))))
        .isEqualTo("COMMITTED R:k={\"#set\":[1,2]}; COMMITTED W:k={\"#set\":[1,2]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [1 2 ...] | left out
      NULL | nil, in lower case
      [#object[Foo 0x1f "a"]] | printed objects
      1/0 | a decimal number or a ratio
      {:a 1 :a 2} | twice
      "\\ud800" | surrogate
      """)
  void refusesWhatOnlyLooksLikeData(String form, String cause) {
    assertRefused("\n" + ok("[:r :k " + form + "]"), "in:2:", cause);
  }
}
