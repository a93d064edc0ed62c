package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.format.lines.NativeWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reading by bytes gives what the general readers do. They alone read UTF-16. */
class FastPathTest {
  private static final String[] NUMBERS = {
    "-1",
    "-0",
    "007",
    "9223372036854775807",
    "9223372036854775808",
    "-9223372036854775808",
    "18446744073709551615",
    "1.5"
  };
  private static final String[] DAMAGE = {
    " ", "\n", "\r\n", "\r", ",", "\"", "\\", "[", "]", "{", "}", "(", ")", "#", ";", "é", "\t",
    "0", "-", ":", "N", "n", "\uFFFD", "#_"
  };

  private final Random random = new Random(17);
  private boolean large;

  private String number(int bound, int oddOneIn) {
    // Large files get only the spellings that every format takes.
    return random.nextInt(oddOneIn) == 0
        ? NUMBERS[random.nextInt(large ? 2 : NUMBERS.length)]
        : "" + random.nextInt(bound);
  }

  private String list() {
    return IntStream.range(0, random.nextInt(4))
        .mapToObj(i -> random.nextInt(9) == 0 ? "7" : "" + i)
        .toList()
        .toString();
  }

  private String plume(int t, int odd) {
    int id = t / 3 - (random.nextInt(5) == 0 ? 1 : 0);
    return (random.nextBoolean() ? "r(" : "w(")
        + number(5, odd).replace(".", "")
        + ","
        + number(9, odd).replace(".", "")
        + ","
        + Math.floorMod(id, 3)
        + ","
        + id
        + ")";
  }

  private String json(int t, int odd) {
    List<String> fields =
        new ArrayList<>(
            List.of(
                "'id':" + (random.nextBoolean() ? t : "'t" + t + "'"),
                "'ops': [['w',"
                    + number(3, odd)
                    + ","
                    + number(9, odd)
                    + "], ['r','k',"
                    + (random.nextBoolean() ? "null" : "'v'")
                    + "],['append','l',"
                    + t
                    + "],['r','l',"
                    + list()
                    + "]]"));
    for (String field :
        List.of(
            "'session':" + random.nextInt(3), "'status':'aborted'", "'start':" + t, "'end':null")) {
      if (random.nextBoolean()) {
        fields.add(field);
      }
    }
    if (random.nextInt(odd) == 0) {
      fields.add("'node':'n\\u00e9'");
    }
    Collections.shuffle(fields, random);
    return ("{" + String.join(",", fields) + "}").replace('\'', '"');
  }

  private String edn(int t, int odd) {
    boolean invoke = t % 6 < 3;
    int pair = t / 6 * 3 + t % 3;
    if (random.nextInt(odd) == 0) {
      return "{:type :info, :f :kill, :process :nemesis, :value \"}\"}";
    }
    List<String> fields =
        new ArrayList<>(
            List.of(
                ":type "
                    + (invoke
                        ? ":invoke"
                        : List.of(":ok", ":ok", ":fail", ":info").get(random.nextInt(4))),
                ":process " + pair,
                ":value [[:append 9 "
                    + pair
                    + "] [:r "
                    + (9 + 1024 * (pair % 2))
                    + " "
                    + (invoke ? "nil" : list())
                    + "] [:w 1 "
                    + (random.nextInt(odd) == 0 ? number(9, 2) : "5")
                    + "]]"));
    for (String field :
        List.of(
            ":index " + (!large && random.nextInt(odd) == 0 ? 1 : t),
            ":time " + (10 * t - random.nextInt(15)),
            ":f :txn")) {
      if (random.nextInt(4) > 0) {
        fields.add(field);
      }
    }
    if (random.nextInt(odd) == 0) {
      fields.add(":error [:timeout \"é\"]");
    }
    Collections.shuffle(fields, random);
    return (random.nextInt(9) == 0 ? "#jepsen.history.Op{" : "{") + String.join(", ", fields) + "}";
  }

  private String file(Format format, int lines, int odd, int faults) {
    StringBuilder text = new StringBuilder();
    String end = random.nextBoolean() ? "\n" : "\r\n";
    for (int t = 0; t < lines; t++) {
      text.append(
              format == Format.PLUME
                  ? plume(t, odd)
                  : format == Format.JSONL ? json(t, odd) : edn(t, odd))
          .append(end);
    }
    for (int i = 0; i < faults; i++) {
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(3),
          random.nextInt(4) == 0 ? "" : DAMAGE[random.nextInt(DAMAGE.length)]);
    }
    return random.nextInt(6) == 0
        ? text.substring(0, text.length() - 1 - random.nextInt(9))
        : text.toString();
  }

  private static String outcome(HistoryReader reader, byte[] bytes) throws IOException {
    try {
      History history = reader.read(new ByteArrayInputStream(bytes), "in");
      StringWriter text = new StringWriter();
      NativeWriter.write(history, text);
      history.transactions().forEach(t -> text.append(t.origin().orElseThrow()));
      return text + "" + history.warnings();
    } catch (InvalidHistoryException e) {
      return "refused " + e.getMessage();
    }
  }

  /** Returns whether the text was read. */
  private boolean assertSame(Format format, String text) throws IOException {
    HistoryReader reader =
        (random.nextBoolean() ? new HistoryReader() : new HistoryReader().allowingTruncated())
            .withFormat(format);
    String general = outcome(reader, ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE));
    byte[] bytes = ("\uFEFF" + text).substring(text.length() % 2).getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    // A byte-order mark counts as a column.
    assertThat(
            outcome(reader, random.nextBoolean() ? bytes : zipped.toByteArray())
                .replaceAll("(in:1: .*column )\\d+", "$1"))
        .as(text.length() < 5000 ? text : "")
        .isEqualTo(general.replaceAll("(in:1: .*column )\\d+", "$1"));
    return !general.startsWith("refused");
  }

  @ParameterizedTest
  @EnumSource(names = {"PLUME", "JSONL", "JEPSEN_EDN"})
  void smallFilesWithOddLinesAndDamage(Format format) throws IOException {
    int read = 0;
    for (int round = 0; round < 750; round++) {
      read += assertSame(format, file(format, 2 + random.nextInt(11), 12, round % 3)) ? 1 : 0;
    }
    assertThat(read).isBetween(150, 650);
  }

  @ParameterizedTest
  @EnumSource(names = {"PLUME", "JSONL", "JEPSEN_EDN"})
  @Tag("slow")
  void filesOfManyChunks(Format format) throws IOException {
    large = true;
    int lines = format == Format.PLUME ? 50_000 : 9_000;
    String text =
        file(format, lines, 50, 0)
            .lines()
            .limit(lines - 1)
            .collect(Collectors.joining("\n", "", "\n"));
    int middle = text.indexOf('\n', text.length() / 2);
    assertThat(assertSame(format, text)).isTrue();
    assertThat(assertSame(format, text.substring(0, middle) + "\r" + text.substring(middle + 1)))
        .isTrue();
    assertThat(
            assertSame(
                format, text.substring(0, middle) + " ".repeat(600_000) + text.substring(middle)))
        .isTrue();
    assertThat(assertSame(format, text.substring(0, middle) + "]" + text.substring(middle)))
        .isFalse();
  }
}
