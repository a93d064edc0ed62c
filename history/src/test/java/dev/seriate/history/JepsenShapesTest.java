package dev.seriate.history;

import static dev.seriate.history.JepsenTexts.assertRefused;
import static dev.seriate.history.JepsenTexts.brief;
import static dev.seriate.history.JepsenTexts.ok;
import static dev.seriate.history.JepsenTexts.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JepsenShapesTest {
  private static final String EXPECTED = "COMMITTED A:7=70; COMMITTED R:7=[70]";
  private static final String EDN = ok("[:append 7 70]") + ok("[:r 7 [70]]");
  private static final String JSON =
      """
      [{":type": ":ok", ":process": 0, ":value": [[":append", 7, 70]]},
       {":type": ":ok", ":process": 0, ":value": [[":r", 7, [70]]]}]
      """;
  private static final String TXT =
      """
      3\t:invoke\t:txn\t[[:append 7 70]]
      :nemesis\t:info\t:start\t"cut off {n1 [
      3\t:ok\t:txn\t[[:append 7 70]]
      4\t:ok\t:txn\t[[:r 7 [70]]]\tslow "reply (
      """;
  private static final String ANALYSIS =
      """
      INFO [2030-01-02 03:04:06,000] main - jepsen.core Run complete, writing
      INFO [2030-01-02 03:04:07,000] main - jepsen.core {:stats {:ok 2 :fail 0 :info 0},
       :cycle [{:process 3 :type :ok :f :txn :value [[:append 7 70]]}
               {:process 4
                :type :ok :f :txn}]}
      T1 = {:index 1, :type :ok, :process 3, :value [[:append 7 70]]}
      """;
  private static final String EXPLANATION =
      """
      We saw this on 2.1:
      ```
      G-single #0
      Let:
        T1 = #jepsen.history.Op{:index 9, :type :ok, :process 0,
                                :value [[:r 7 [70]]]}
        T2 = {:index 4, :type :ok, :process 0, :value [[:append 7 70]]}

      Then:
        - T1 < T2, because T1 did not observe T2's append of 70 to 7.
      ```
      > Let:
      >   T1 = {:index 4, :type :ok,
      >         :process 0, :value [[:append 7 70]]}
      """;

  private static String logged(String prefix) {
    return prefix
        + "Running test\n"
        + TXT.lines()
            .map(line -> prefix + line + "\n")
            .collect(Collectors.joining("java.sql.SQLException: ERROR: no\n\tat a.B.c(B.java:1)\n"))
        + ANALYSIS;
  }

  static Stream<String> shapes() {
    return Stream.of(
        EDN,
        JSON,
        TXT,
        TXT.replace("\t", "    "),
        TXT.replace('\t', ','),
        TXT.replace('\t', ';'),
        "\"3\",\":ok\",\":txn\",\"[[:append 7 70]]\"\n\"4\",\":ok\",\":txn\",\"[[:r 7 [70]]]\"\n",
        EXPLANATION,
        logged("2030-01-02 03:04:05,006{GMT}\tINFO\t[jepsen worker 3] jepsen.util: "),
        logged("INFO [2030-01-02 03:04:05,006] jepsen worker 3 - jepsen.util ").replace('\t', ' '),
        logged("INFO  jepsen.util - "),
        logged("[control_1] | \u001b[34mINFO\u001b[0m jepsen.print: "),
        "[BUG] lost write (again)\n```clojure\n" + EDN + "```\nAny ideas?\n",
        "```json\n" + JSON + "```\n",
        "(def h\n  \"A history.\"\n  [" + EDN + "])\n",
        "(ns a.b (:require [jepsen.history :as h]))\n(h/history '["
            + EDN
            + "] {:dense-indices? true})\n(check {:anomalies [:G1]} h)\n",
        "[" + EDN.replace("{", "(h/op {").replace("}", "})") + "]");
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void readsEachShapeHoweverItIsSaved(String text) {
    List<String> variants =
        List.of(
            text,
            text.replace("\n", "\r\n"),
            text.replace('\n', '\r'),
            "\n" + text.replace("\n", "\n \n"),
            "\uFEFF" + text,
            text.strip(),
            "# from the nightly run\n" + text,
            "Run 12: café\n\n" + text,
            text.toUpperCase(Locale.ROOT).replace("\u001b", ""));
    for (String variant : variants) {
      for (Charset charset :
          List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
        if (charset.equals(StandardCharsets.UTF_8) || !variant.startsWith("\uFEFF")) {
          assertThat(brief(read(variant.getBytes(charset)))).as(variant).isEqualTo(EXPECTED);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void aDamagedFileIsAHistoryOrIsRefusedWithItsName(String text) {
    Random random = new Random(text.hashCode());
    String pieces = "[](){}#\"\\:;'`/.-= \t\n\r0179MNTe_";
    for (int round = 0; round < 600; round++) {
      StringBuilder damaged = new StringBuilder(text);
      for (int edits = 1 + random.nextInt(3); edits > 0 && !damaged.isEmpty(); edits--) {
        int at = random.nextInt(damaged.length());
        int end = Math.min(damaged.length(), at + random.nextInt(20));
        switch (random.nextInt(7)) {
          case 0 -> damaged.setLength(at);
          case 1 -> damaged.delete(at, end);
          case 2 -> damaged.insert(random.nextInt(damaged.length()), damaged.substring(at, end));
          case 3 -> damaged.deleteCharAt(at);
          default -> damaged.insert(at, pieces.charAt(random.nextInt(pieces.length())));
        }
      }
      Throwable thrown = catchThrowable(() -> read(damaged.toString()));
      if (thrown != null) {
        assertThat(thrown)
            .as(damaged.toString())
            .isInstanceOf(InvalidHistoryException.class)
            .hasMessageStartingWith("in:");
      }
    }
  }

  @Test
  void readsALogInJson() {
    assertThat(
            brief(
                read(
                    TXT.lines()
                        .map(
                            line ->
                                "{\"@timestamp\":\"2030\",\"logger_name\":\"jepsen.util\",\"message\":\""
                                    + line.replace("\t", "\\t").replace("\"", "")
                                    + "\"}\n")
                        .collect(Collectors.joining()))))
        .isEqualTo(EXPECTED);
  }

  @Test
  void dropsNoOperationSilently() {
    assertThat(read(logged("INFO jepsen.util - ")).warnings())
        .singleElement()
        .asString()
        .contains("1 of the nemesis");
    assertThat(read(TXT + "5\t:okay\t:txn\t[[:r 7 nil]]\n").warnings())
        .anyMatch(w -> w.startsWith("in:5: passed over"));
    assertRefused("5\t:ok\t:txn\t[[:r 7 nil]\n[:r 8 nil]]\n", "in:1:", "wrapped");
    assertRefused(TXT + "5\t:ok\t:txn\t[[:r 7", "in:5:", "cut off");
    assertRefused(
        "5 :ok :txn [[:r 7 nil]] 6 :ok :txn [[:r 7 nil]]", "in:1:", "one operation on a line");
    assertRefused("first " + EDN, "in:1:", "no operation in a title");
    assertRefused("```\n" + EDN + "```\n" + EDN, "in:5:", "outside the code fence");
    assertRefused("(def h [" + EDN + " t3])", "expected an operation");
    assertRefused("(def h [" + EDN + "]) (op 1 [[:r 7 nil]])", "code is not run");
  }

  @Test
  void twoRunsAreNotOneHistory() {
    assertRefused(logged("INFO jepsen.util - ").repeat(2), "each run in a file of its own");
    assertRefused("(def a [" + EDN + "]) (def b [" + EDN + "])", "in:3:", "found a second");
    assertRefused(
        EXPLANATION + "T1 = {:index 4, :type :ok, :value [[:r 1 nil]]}", "in:15:", ":index 4");
  }

  @Test
  void anExcerptIsGivenTheWritersThatItLacks() {
    History history =
        read(
            "T1 = {:type :ok, :process 1, :value [[:r 1 [5 6]] [:r 2 8]]}\nT2 = {:type :ok, :process 1, :value [[:append 1 6]]}");
    assertThat(brief(history))
        .isEqualTo("COMMITTED R:1=[5, 6] R:2=8; COMMITTED A:1=6; UNKNOWN A:1=5; UNKNOWN W:2=8");
    assertThat(history.warnings()).singleElement().asString().contains("excerpt", "unseen-N");
  }

  @Test
  void theTypedNotationMayQuoteJepsen() {
    assertThat(
            brief(
                read(
                    "# T1 = {:type :ok}\n# INFO jepsen.util - 3 :ok :txn [[:w 1 1]]\nt1: w(x=1) # 3 :ok :txn [[:w 1 1]]\n")))
        .isEqualTo("COMMITTED W:x=1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{:valid? false}",
        "{:perf {:valid? true},\n :workload {:type :x}, :valid? :unknown}",
        "Results\n{:stats {}, :valid? true}",
        "{\"stats\": {}, \"valid?\": false}",
        "{\n  \":valid?\": false}",
        "JEPSEN\0\0\0\1"
      })
  void resultsAreNoHistory(String text) {
    assertRefused(text, "no history", "history.edn");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r", "\r\n"})
  void countsLinesWhateverEndsThem(String end) {
    assertRefused(("; note\n" + EDN + "\n{:type :done}").replace("\n", end), "in:5:");
    assertRefused(("Title\n(def h [\n" + EDN + "{:type :done}])").replace("\n", end), "in:5:");
  }

  @Test
  void readsAStoreFolderByItsBestFile(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("results.edn"), "{:valid? true}");
    assertThatThrownBy(() -> new HistoryReader().read(folder)).hasMessageContaining("no history");
    Files.writeString(folder.resolve("jepsen.log"), logged("INFO jepsen.util - "));
    assertThat(brief(new HistoryReader().read(folder))).isEqualTo(EXPECTED);
    Files.writeString(folder.resolve("history.txt"), "0\t:ok\t:txn\t[[:w 1 1]]\n");
    assertThat(brief(new HistoryReader().read(folder))).isEqualTo("COMMITTED W:1=1");
  }
}
