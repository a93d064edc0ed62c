package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Subject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jepsen's histories of single operations on registers, mutexes and sets. */
class JepsenSinglesTest {
  /** Operations as process, type, f and value. */
  private static final List<String> REGISTER =
      List.of(
          "0 invoke write 1",
          "1 invoke read nil",
          "0 ok write 1",
          "1 ok read nil",
          "0 invoke cas [1 2]",
          "0 ok cas [1 2]",
          "0 invoke cas [5 6]",
          "0 fail cas [5 6]",
          "1 invoke cas [2 3]",
          "1 info cas :timed-out",
          "2 invoke read 9",
          "2 info read nil",
          "3 invoke write 4");

  private static String spell(List<String> ops, String pattern) {
    return ops.stream()
        .map(op -> String.format(Locale.ROOT, pattern, (Object[]) op.split(" ", 4)))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String edn(List<String> ops) {
    return spell(ops, "{:process %s, :type :%s, :f :%s, :value %s}");
  }

  /**
   * Returns calls, given as f, the invoked value and perhaps another result, that succeed in turn.
   */
  private static String calls(String calls) {
    List<String> ops = new ArrayList<>();
    for (String call : calls.split("; ", -1)) {
      String[] parts = call.split(" -> ", -1);
      ops.add("0 invoke " + parts[0]);
      ops.add("0 ok " + (parts.length == 1 ? parts[0] : call.split(" ", 2)[0] + " " + parts[1]));
    }
    return edn(ops);
  }

  private static List<String> shapes(List<String> ops) {
    List<String> json =
        ops.stream()
            .map(
                op ->
                    op.replace("nil", "null")
                        .replace(":timed-out", "\"timed-out\"")
                        .replace("#{", "[")
                        .replace('}', ']')
                        .replaceAll("(?<=[\\d\\]]) (?=[\\d\\[]|null)", ","))
            .toList();
    return List.of(
        edn(ops),
        "; a comment\n[" + edn(ops) + "]",
        "(" + edn(ops) + ")",
        spell(ops, "{:value %4$s :f :%3$s :type :%2$s :process %1$s}"),
        spell(json, "{\"process\": %s, \"type\": \"%s\", \"f\": \"%s\", \"value\": %s}"),
        spell(ops, "%s\t:%s\t:%s\t%s"),
        spell(ops, "INFO  jepsen.util - %s   :%s :%s    %s"));
  }

  private static String whole(History history) {
    Recording recording = Recording.of(history);
    return recording.subject()
        + " "
        + history.initialValues()
        + JepsenTexts.brief(history)
        + IntStream.range(0, recording.size())
            .mapToObj(t -> recording.start(t) + "-" + recording.end(t) + "@" + recording.session(t))
            .toList();
  }

  static Stream<List<String>> samples() {
    return Stream.of(
        REGISTER,
        List.of(
            "0 invoke cas [7 [1 2]]",
            "1 invoke read [8 nil]",
            "0 ok cas [7 [1 2]]",
            "1 ok read [8 3]"),
        List.of(
            "0 invoke acquire nil",
            "0 ok acquire nil",
            "0 invoke release nil",
            "0 info release nil"),
        List.of("0 invoke add 1", "0 ok add 1", "0 invoke read nil", "0 ok read #{1 2}"),
        List.of(
            "0 invoke add [7 1]",
            "0 ok add [7 1]",
            "0 invoke read [7 nil]",
            "0 ok read [7 #{1 2}]"));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void everyShapeEncodingAndLineEndGivesOneHistory(List<String> ops) throws IOException {
    String expected = whole(JepsenTexts.read(edn(ops)));
    for (String text : shapes(ops)) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE")) {
          byte[] bytes = text.replace("\n", end).getBytes(Charset.forName(charset));
          ByteArrayOutputStream packed = new ByteArrayOutputStream();
          try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(bytes);
          }
          assertThat(whole(JepsenTexts.read(bytes))).as(text).isEqualTo(expected);
          assertThat(whole(JepsenTexts.read(packed.toByteArray()))).as(text).isEqualTo(expected);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aMutatedFileIsReadOrRefusedWithItsName(List<String> ops) {
    Random random = new Random(1);
    int placed = 0;
    for (String text : shapes(ops)) {
      for (int i = 0; i < 100; i++) {
        int at = random.nextInt(text.length());
        String junk =
            random.nextBoolean() ? "" : String.valueOf("[]{}:x9 \n".charAt(random.nextInt(9)));
        try {
          JepsenTexts.read(text.substring(0, at) + junk + text.substring(at + 1));
        } catch (InvalidHistoryException e) {
          assertThat(e).hasMessageStartingWith("in");
          placed += String.valueOf(e.getMessage()).matches("(?s)in\\D{1,8}\\d+.*") ? 1 : 0;
        }
      }
    }
    assertThat(placed).isGreaterThan(200);
  }

  @Test
  void outcomesAreThoseOfTransactions() {
    Recording history = Recording.of(JepsenTexts.read(edn(REGISTER)));
    assertThat(
            history.transactions().stream()
                .map(
                    t -> t.status().name() + t.operations().stream().map(Operation::kind).toList()))
        .containsExactly(
            "COMMITTED[WRITE]",
            "COMMITTED[READ]",
            "COMMITTED[CAS]",
            "ABORTED[WRITE]",
            "UNKNOWN[CAS]",
            "UNKNOWN[]",
            "UNKNOWN[WRITE]");
    assertThat(history.warnings()).isEmpty();
    assertThat(history.select(new int[] {0}, op -> true).subject()).isEqualTo(Subject.REGISTER);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          write [1 2]; read nil -> [1 2]                       | REGISTER | 1
          write [1 2]; cas [[1 2] [3 4]]; read nil -> [3 4]    | REGISTER | 1
          write [1 2]; read [3 nil] -> [3 nil]                 | REGISTER | 2
          write [1 2]; write [3 2]                             | REGISTER | 2
          write [:a 2]; cas [:b [2 3]]                         | REGISTER | 2
          acquire [:a nil]; acquire [:b nil]                   | MUTEX    | 2
          add 1; read nil -> [1 2]                             | SET      | 2
          add [1 2]; read nil -> #{[1 2]}                      | SET      | 1
          """)
  void theValuesTellWhetherThereAreKeys(String calls, Subject subject, int keys) {
    Recording history = Recording.of(JepsenTexts.read(calls(calls)));
    assertThat(history.subject()).isEqualTo(subject);
    assertThat(history.keys().size()).isEqualTo(keys);
  }

  @Test
  void aKeyedSetsReadCoversItsOwnElementsOfAnyType() {
    Recording history =
        Recording.of(
            JepsenTexts.read(
                calls(
                    "add [1 5]; add [1 :x]; add [1 {:z 1}]; add [1 true]; add [2 5]; read [1 nil] -> [1 []]")));
    assertThat(IntStream.range(0, history.opCount()).filter(history::isMissed)).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transfer {:from 0 :to 1 :amount 2}   | balances
          add 1; read nil -> 1                 | increments
          add [:k 1]; read [:k nil] -> [:k 1]  | increments
          inc nil; read nil -> 1               | increments
          put "a"; get nil -> "a"              | Porcupine
          write 1; acquire nil                 | :acquire beside the :write
          write 1; delete nil                  | found :delete
          cas 1                                | [old new]
          cas [1 [2 3]]; write 1               | a pair [key value]
          read [1 nil] -> [2 3]                | the key of the invocation
          add 1; read nil -> :all              | a set or a vector
          """)
  void whatCannotBeCheckedIsRefused(String calls, String reason) {
    JepsenTexts.assertRefused(calls(calls), reason);
  }

  @Test
  void aFaultOfPairingIsNamed() {
    JepsenTexts.assertRefused(
        edn(List.of("0 invoke write 1", "0 invoke write 2")),
        "to complete its invocation on line 1");
    JepsenTexts.assertRefused(
        edn(List.of("0 invoke write 1", "0 ok read 1")), "this process's :write");
    for (String op : List.of("write 1", "txn [[:append :x 1]]")) {
      JepsenTexts.assertRefused(edn(List.of("nil invoke " + op, "0 ok " + op)), "a :process");
      JepsenTexts.assertRefused(edn(List.of("0 invoke " + op, "nil ok " + op)), "a :process");
    }
  }

  @Test
  void aCompletionMayAddNilToADelete() {
    History history = JepsenTexts.read(calls("txn [[:delete 1]] -> [[:delete 1 nil]]"));
    assertThat(JepsenTexts.brief(history)).endsWith("D:1=null");
    assertThat(history.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{:start_ts 1, :commit_ts 2}", "{\"start_ts\": 1, \"commit_ts\": 2}"})
  void aFifthColumnOfAnOkLineGivesFields(String column) {
    History history = JepsenTexts.read("0\t:ok\t:txn\t[[:w 1 2]]\t" + column + "\n");
    assertThat(history.transactions().get(0).fields()).containsOnlyKeys("start_ts", "commit_ts");
  }
}
