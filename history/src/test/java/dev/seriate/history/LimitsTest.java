package dev.seriate.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs in a JVM of its own, with a heap far too small for what these inputs hold. */
class LimitsTest {
  /** Reads each input, and prints what became of it. */
  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws IOException {
      report("json", repeating("{\"id\": 1, \"ops\": [", "[\"r\", 1, 1],", 70));
      report("edn", repeating("{:type :ok :value [", "[:r 1 1]", 70));
      report("titled", repeating("Title\n{:type :ok :value [\n", "[:r 1 1]".repeat(5) + "\n", 70));
      report("line", repeating("t1:", " w(x)", 70));
      report(
          "string",
          repeating("{\"id\": 1, \"ops\": [" + "[\"r\", 1, 1],".repeat(200_000) + "\"", "a", 5));
      report("nesting", repeating("{:value [" + "[]".repeat(2_000_000), "[", 1));
      report("cell", repeating("txn,op,key,value\n1,w,x,\"", "a", 5));
      report("within", repeating("{:value [", "[:r 1 1]", 20));
      ByteArrayOutputStream bomb = new ByteArrayOutputStream();
      try (GZIPOutputStream zip = new GZIPOutputStream(bomb)) {
        repeating("", "t:w(x)\n", 20).transferTo(zip);
      }
      report("gzip", new ByteArrayInputStream(bomb.toByteArray()));
      report("binary", Files.newInputStream(Path.of(arguments[0])));
    }

    private static InputStream repeating(String start, String unit, int millions) {
      byte[] million = unit.repeat(1_000_000 / unit.length()).getBytes(UTF_8);
      List<InputStream> parts = new ArrayList<>();
      parts.add(new ByteArrayInputStream(start.getBytes(UTF_8)));
      for (int i = 0; i < millions; i++) {
        parts.add(new ByteArrayInputStream(million));
      }
      return new SequenceInputStream(Collections.enumeration(parts));
    }

    private static void report(String name, InputStream in) throws IOException {
      try (in) {
        System.out.println(new HistoryReader().read(in, name).transactions().size());
      } catch (InvalidHistoryException e) {
        System.out.println(e.getMessage());
      } catch (OutOfMemoryError e) {
        System.out.println(name + ": out of memory");
      }
    }
  }

  @Test
  @Tag("slow")
  void inputPastALimitIsRefusedWhateverTheHeap(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path sparse = folder.resolve("history.bincode");
    try (RandomAccessFile file = new RandomAccessFile(sparse.toFile(), "rw")) {
      file.setLength(3L << 30);
    }
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx40m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                sparse.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains(
            "json:1: expected a record of at most",
            "edn:1: expected a record of at most",
            "titled:2: expected a record of at most",
            "line:1: expected a record of at most",
            "string:1: expected a token of at most",
            "nesting:1: expected at most 200 levels",
            "cell:2: expected a cell of at most",
            "within: out of memory",
            "gzip: cannot read: the gzip data expands more than 200 times",
            "binary: cannot read: a binary file may hold at most 2 GB");
    assertThat(child.waitFor()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      {'id': #, 'ops': [ | ['w', 'x', ']\\'}'], | ]}
      {:type :ok :process # :error [\\] \\' ; ]}~] :value [ | [:w :x '}'] | ]}
      t#: | w(x) | ^^
      """)
  void longRecordsWithinTheLimitsAreReadWhole(String start, String op, String end) {
    StringBuilder text = new StringBuilder();
    int[] sizes = {1, 150_000, 2, 140_000, 3};
    for (int t = 0; t < sizes.length; t++) {
      text.append(start.replace("#", "1" + t)).append(op.repeat(sizes[t])).append(end).append('~');
    }
    assertThat(
            Texts.read(text.toString()).transactions().stream()
                .mapToInt(t -> t.operations().size())
                .toArray())
        .isEqualTo(sizes);
  }
}
