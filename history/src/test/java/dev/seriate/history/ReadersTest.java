package dev.seriate.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.testing.RandomHistories;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReadersTest {
  private static History read(byte[] bytes) {
    return new HistoryReader().read(new ByteArrayInputStream(bytes), "in");
  }

  private static History read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private static String notation(History history) throws IOException {
    StringWriter out = new StringWriter();
    NotationWriter.write(history, out);
    return out.toString();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void eachFormatIsToldByItsContent(Format format) throws IOException {
    String expected =
        switch (format) {
          case JSONL, TEXT ->
              "t1 [session=é]: w(ключ=1)\nt2 [status=aborted]: r(ключ=1) append(l=2)\n";
          case COBRA ->
              "7 [session=in]: w(5=9) r(6=null)\n8 [session=in]: r(5=9) w(5=\"9@2\")\n"
                  .replace("\"", "");
          case DBCOP ->
              "t0: w(5=0)\n0.0 [session=0, status=aborted]: w(5=9)\n0.1 [session=0]: r(5=0)\n";
          case DBCOP_TEXT ->
              "0.0 [session=0, status=aborted]: w(x=9)\n0.1 [session=0]: r(x=null)\n1.0 [session=1]: r(x=null) w(y=0)\n1.1 [session=1]: r(y=0) w(y=12345)\n";
          case CSV ->
              "t1 [session=é]: w(ключ=1)\nt2 [status=aborted]: r(ключ=1) append(l=2)\nt3: r(l=[])\n";
          case DBCOP_JSON ->
              "0.0 [session=0, status=aborted]: w(5=9)\n1.0 [session=1]: r(5=null)\n";
          case PLUME -> "t0: w(5=0)\n3 [session=1]: w(5=9) r(5=9)\n-1 [status=aborted]: w(5=8)\n";
          case JEPSEN_EDN, JEPSEN_JSON ->
              "3 [session=0, start=0, end=3]: append(é=1) r(é=[1])\n2 [session=1, status=unknown, start=2]: append(é=2)\n";
        };
    assertThat(notation(read(Samples.of(format)))).isEqualTo(expected);
    assertThat(notation(read(gzip(Samples.of(format))))).isEqualTo(expected);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"COBRA", "DBCOP"})
  void anOrdinaryTextFileReadsLikeACleanOne(Format format) throws IOException {
    String text = new String(Samples.of(format), UTF_8);
    for (byte[] variant :
        List.of(
            ("\uFEFF" + text).getBytes(UTF_8),
            text.getBytes(UTF_16),
            ("\uFEFF" + text).getBytes(UTF_16LE),
            text.getBytes(UTF_16LE),
            text.replace("\n", "\r\n").getBytes(UTF_8),
            ("\n" + text.replace("\n", " \n\n\t")).getBytes(UTF_8),
            text.strip().getBytes(UTF_8))) {
      assertThat(notation(read(variant))).isEqualTo(notation(read(text)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      [{'ops': [['WRITE', 'x', 1], ['Read', 'x', 1]],~ 'id': 1, 'status': 'Committed'}] | 1: w(x=1) r(x=1)
      T1: W1(x), READ(y from T0); # note | T1: w(x=T1) r(y=null)
      ({:type :ok :value [[:w :x 1] [:w "x" 2]] :index 7} #_ {} {:type :ok :value [[:r :x 1]] :index 7}) | 7 [end=0]: w(x=1) w("\\"x\\""=2)~7@1 [end=1]: r(x=1)
      #jepsen.history.Op{:type :fail :process 3 :value [[:r 1] [:w 1 2]] :error #object[Foo 0x1f "}"] :n 1/2 :s #{\\} ##NaN}} | 0 [session=3, status=aborted, end=0]: w(1=2)
      {:type :ok :value [4 [[:w :x 1]]]} | 0 [end=0]: w(4/x=1)
      {:type :invoke :process 0 :value [[:w 1 1]]} {:type :info :process 0 :value nil} | 1 [session=0, status=unknown, start=0, end=1]: w(1=1)
      """)
  void readsLooseSpellings(String text, String expected) throws IOException {
    assertThat(notation(read(text.replace('\'', '"').replace('~', '\n'))))
        .isEqualTo(expected.replace('~', '\n') + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ` ` | in: expected at least one transaction
      {'initial': []} | in: expected at least one transaction
      {'id': 1, 'ops': []}~{'id': '1', 'ops': []} | in:2: transaction 1: expected a new id, but this one is already used at in:1
      {'id': 1, 'ops': []}~{'id': 2, 'ops': [['r', 'x' | in:2: the file is cut off; expected the rest of this record. Use allowingTruncated()
      {'id': 1, 'ops': [}~{'id': 2, 'ops': []} | in:1: expected well-formed JSON
      {'id': 1, 'ops': [['inc', 'x', 1]]} | in:1: expected "r", "w", "append", "cas", "scan" or "delete", found "inc"
      {'id': 1, 'ops': [], 'status': 'open'} | in:1: expected "committed", "aborted" or "unknown"
      {'id': 1, 'ops': [], 'ops': []} | in:1: expected each field once
      {'id': 1, 'opps': []} | in:1: expected the field "ops", found "opps"
      {'id': 1, 'ops': [], 'start': 2, 'end': 1} | in:1: transaction 1: expected start <= end
      t1: append(x=1)~t2: w(x=1) | in:2: transaction t2: key x is a list elsewhere
      t1: append(x=1)~t2: append(x=1) | in:2: transaction t2: expected a new element
      t1: r(x from t9) | in:1: expected a source that writes x
      t1: w(x=1)~t2: w(x=1)~t3: r(x from t1) | in:3: expected the source of x to have a value of its own
      t1: r(x)~ | in:1: expected "from" and a source
      w(1,1,1,1)~w(1,2,2,1) | in:2: expected transaction 1 to stay in session 1
      {:type :ok :f :read :process 0 :value {0 50}} | bank history
      {:type :ok :process 0 :value [[:r 1 1] [:cas 1 2]]} | in:1: expected a micro-operation
      {:type :invoke :process 0 :value [[:r 1]]}~{:type :invoke :process 0 :value [[:r 1]]} | in:2: expected process 0 to complete its invocation on line 1
      hello | in:1: expected a history in JSON Lines
      """)
  void refusesBadInputWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('\'', '"').replace('~', '\n')))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining(message);
  }

  @Test
  void namesTheCauseOfAnAmbiguity() {
    assertThatThrownBy(() -> read("t1: w(x)\nt2: w(é)\n".getBytes(ISO_8859_1)))
        .hasMessageContainingAll("in:2", "legacy code page");
    assertThat(read("{\"id\": 1, \"ops\": [], \"sesion\": 1}").warnings())
        .singleElement()
        .asString()
        .contains("\"sesion\"", "did you mean \"session\"");
    assertThat(read("t1: w(1=1) r(\"1\"=1)").warnings())
        .singleElement()
        .asString()
        .contains("differ in type");
    assertThat(read(Samples.of(Format.JEPSEN_EDN)).warnings())
        .singleElement()
        .asString()
        .contains("skipped 1 operations: 1 of the nemesis");
  }

  @Test
  void refusesInputPastALimit() throws IOException {
    assertThatThrownBy(() -> read("{\"ops\": [], \"x\": " + "[".repeat(100_000)))
        .hasMessageContaining("200 levels");
    assertThatThrownBy(() -> read("{:x " + "[".repeat(100_000))).hasMessageContaining("200 levels");
    assertThatThrownBy(() -> read("{:x " + "#_".repeat(100_000)))
        .hasMessageContaining("200 levels");
    assertThatThrownBy(() -> read("{:x \"" + "a".repeat(5_000_000)))
        .hasMessageContaining("token of at most");
    assertThatThrownBy(() -> read("{\"ops\": [" + " ".repeat(65_000_000)))
        .hasMessageContaining("record of at most");
    byte[] bomb = gzip(("{\"id\": 1, \"ops\": []}" + "\n".repeat(40_000_000)).getBytes(UTF_8));
    assertThatThrownBy(() -> read(bomb)).hasMessageContaining("expands more than 200 times");
    byte[] huge = Samples.of(Format.DBCOP);
    huge[70] = 0x7F;
    assertThatThrownBy(() -> read(huge))
        .hasMessageContaining("in, byte 64: expected a length that fits");
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void aCutInTheLastRecordIsRefusedOrLeftOut(Format format) {
    byte[] whole = Samples.of(format);
    byte[] cut = Arrays.copyOf(whole, whole.length - 8);
    assertThatThrownBy(() -> read(cut)).hasMessageContaining("allowingTruncated()");
    if (format != Format.PLUME) {
      History history =
          new HistoryReader().allowingTruncated().read(new ByteArrayInputStream(cut), "in");
      assertThat(history.warnings()).anyMatch(warning -> warning.contains("cut off"));
      assertThat(history.transactions()).isNotEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  @Tag("slow")
  void mutatedFilesGiveAHistoryOrAClearError(Format format) throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 4000; i++) {
      byte[] bytes = i % 10 == 0 ? gzip(Samples.of(format)) : Samples.of(format);
      int at = random.nextInt(bytes.length);
      int from = random.nextInt(bytes.length);
      switch (random.nextInt(3)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default ->
            bytes =
                ByteBuffer.allocate(at + bytes.length - from)
                    .put(bytes, 0, at)
                    .put(bytes, from, bytes.length - from)
                    .array();
      }
      HistoryReader reader =
          random.nextBoolean() ? new HistoryReader() : new HistoryReader().withFormat(format);
      try {
        History history =
            (random.nextBoolean() ? reader : reader.allowingTruncated())
                .read(new ByteArrayInputStream(bytes), "in");
        assertThat(history.transactions().size()).isGreaterThanOrEqualTo(history.committed());
      } catch (InvalidHistoryException e) {
        assertThat(e.getMessage()).as("mutation %d", i).matches("(?s)in[:,].*");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 3990);
  }

  @Test
  void roundTripsKeepEverything() throws IOException {
    HistoryBuilder odd = History.builder().initial("\n", "#");
    for (Object name :
        List.of(
            "t0",
            "",
            "1",
            2,
            "null",
            "a b",
            "</script>",
            "\"\\",
            "x\ny",
            "😀",
            "-",
            "007",
            Long.MIN_VALUE)) {
      odd.transaction(name).session(name).write(name, name).read(name, name);
    }
    for (long seed = -1; seed < 1500; seed++) {
      History history = seed < 0 ? odd.build() : RandomHistories.any(seed);
      StringWriter json = new StringWriter();
      NativeWriter.write(history, json);
      for (History again : List.of(read(json.toString()), read(notation(history)))) {
        assertThat(again.transactions().stream().map(NativeWriter::tree))
            .containsExactlyElementsOf(
                history.transactions().stream().map(NativeWriter::tree).toList());
        assertThat(again.initialValues()).isEqualTo(history.initialValues());
      }
    }
  }

  @Test
  void findsTheHistoryInAFolder(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("jepsen.log"), "INFO");
    assertThatThrownBy(() -> new HistoryReader().read(folder))
        .hasMessageContaining("jepsen.log:1: expected");
    Files.write(
        folder.resolve("T0.log"),
        ByteBuffer.allocate(34)
            .put((byte) 'S')
            .putLong(1)
            .putLong(1000)
            .put((byte) 'C')
            .putLong(1)
            .putLong(2000)
            .array());
    assertThat(notation(new HistoryReader().read(folder)))
        .isEqualTo(
            "# The clock skew is 100, in the unit of these times.\n1 [session=T0.log, start=1000, end=2000]:\n");
    Files.write(folder.resolve("history.edn"), Samples.of(Format.JEPSEN_EDN));
    assertThat(new HistoryReader().read(folder).transactions()).hasSize(2);
  }
}
