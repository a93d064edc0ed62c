package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dates and decimals as times, and clock skew. */
class TimesTest {
  /** A stale read, which violates the strict level exactly if the write ended before it began. */
  private static final String STALE =
      "{'id':1,'end':%s,'ops':[['w','x',1]]}\n{'id':2,'start':%s,'ops':[['r','x',null]]}\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('\'', '"'));
  }

  private Cli check(Path file, String skew) {
    return skew == null
        ? Cli.run("check", "--json", "--level", "strict", file)
        : Cli.run("check", "--json", "--level", "strict", "--clock-skew", skew, file);
  }

  private int verify(Cli check, Object... args) throws IOException {
    List<Object> all =
        new ArrayList<>(
            List.of(
                "verify", "--result", Files.writeString(folder.resolve("result"), check.out())));
    all.addAll(List.of(args));
    return Cli.run(all.toArray()).status();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      1700000000.000000000001 | 1700000000.000000000002 | | 1
      1700000000.50 | 1700000000.5 | | 0
      18000000000000000000 | 18000000000000000001 | | 1
      '2030-01-02T10:00:00.0000000001Z' | '2030-01-02T11:00:00.0000000002+01:00' | | 1
      '2030-01-02T10:30:00Z' | '2030-01-02T11:00:00+01:00' | | 0
      '2030-01-02 10:00:00' | '2030-01-02 10:00:00.1' | 100ms | 0
      '2030-01-02 10:00:00+00' | '2030-01-02 10:00:00.101+00' | 0.1s | 1
      1.0 | 2 | 1s | 0
      1.0 | 2 | 999ms | 1
      10 | 20 | 10 | 0
      10 | 20 | 9ns | 1
      9223372036854775800 | 9223372036854775806 | 1h | 0
      """)
  void timesKeepEveryDigit(String end, String start, String skew, int status) throws IOException {
    Path file = file("h", STALE.formatted(end, start));
    Cli run = check(file, skew);
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.json().containsKey("clockSkew")).isEqualTo(skew != null);
    if (status == 1) {
      assertThat(run.out()).contains("ended at " + end.replace("'", ""));
    }
    assertThat(verify(run, file)).isZero();
    Path typed =
        Files.writeString(folder.resolve("typed"), Cli.run("export", "--to", "text", file).out());
    assertThat(Cli.run("export", "--to", "jsonl", typed).out()).isEqualTo(Files.readString(file));
  }

  @Test
  void skewAgreesWithLaterEndsAtEveryIsolation() throws IOException {
    Random random = new Random(16);
    for (int round = 0; round < 70; round++) {
      StringBuilder decimals = new StringBuilder();
      StringBuilder later = new StringBuilder();
      for (int t = 0; t < 4; t++) {
        int start = random.nextInt(12);
        int end = start + random.nextInt(2);
        String ops =
            t < 2
                ? "['w','x'," + t + "]"
                : "['r','x'," + (random.nextBoolean() ? null : random.nextInt(2)) + "]";
        decimals.append(
            "{'id':%d,'start':%de-3,'end':%de-3,'ops':[%s]}\n".formatted(t, start, end, ops));
        later.append(
            "{'id':%d,'start':%d,'end':%d,'ops':[%s]}\n".formatted(t, start, end + 3, ops));
      }
      Isolation isolation = Isolation.values()[round % 7];
      Path file = file("h", decimals.toString());
      Cli run =
          Cli.run(
              "check",
              "--json",
              "--level",
              "strict",
              "--isolation",
              isolation,
              "--clock-skew",
              "3ms",
              file);
      assertThat(run.status())
          .isEqualTo(
              Cli.run(
                      "check",
                      "--level",
                      "strict",
                      "--isolation",
                      isolation,
                      file("later", later.toString()))
                  .status());
      assertThat(verify(run, file)).isZero();
    }
  }

  @Test
  void evidenceMustHoldAtTheSkewThatIsAskedForToo() throws IOException {
    Path file = file("h", STALE.formatted("1.0", "2.0"));
    assertThat(verify(check(file, "2s"), "--clock-skew", "3s", file)).isZero();
    assertThat(verify(check(file, "2s"), "--clock-skew", "0", file)).isEqualTo(1);
    assertThat(verify(check(file, null), "--clock-skew", "1ms", file)).isZero();
    assertThat(verify(check(file, null), "--clock-skew", "2s", file)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"100, 0", "101, 1"})
  void cobraAllowsATenthOfASecondAndSaysSo(int gap, int status) throws IOException {
    Path logs = Files.createDirectory(folder.resolve("logs"));
    long now = 1_900_000_000_000L;
    Files.write(
        logs.resolve("T0.log"),
        ByteBuffer.allocate(59)
            .put((byte) 'S')
            .putLong(1)
            .putLong(now)
            .put((byte) 'W')
            .putLong(5)
            .putLong(7)
            .putLong(9)
            .put((byte) 'C')
            .putLong(1)
            .putLong(now)
            .array());
    Files.write(
        logs.resolve("T1.log"),
        ByteBuffer.allocate(67)
            .put((byte) 'S')
            .putLong(2)
            .putLong(now + gap)
            .put((byte) 'R')
            .putLong(0xbebeebeeL)
            .putLong(0)
            .putLong(7)
            .putLong(0)
            .put((byte) 'C')
            .putLong(2)
            .putLong(now + gap)
            .array());
    Cli run = check(logs, null);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains("100ms", "--clock-skew");
    assertThat(run.json()).containsEntry("clockSkew", "100ms");
    assertThat(verify(run, logs)).isZero();
    assertThat(verify(check(logs, "0"), logs)).isZero();
    assertThat(check(logs, "0").status()).isEqualTo(1);
    assertThat(check(file("copy", Cli.run("export", "--to", "jsonl", logs).out()), null).status())
        .isEqualTo(status);
  }

  @Test
  void jepsenGoesByItsTimeUnderASkew() throws IOException {
    String history =
        """
        {:type :invoke :process 0 :time 0 :value [[:w :x 1]]}
        {:type :ok :process 0 :time 1000 :value [[:w :x 1]]}
        {:type :invoke :process 1 :time 3000 :value [[:r :x nil]]}
        {:type :ok :process 1 :time 4000 :value [[:r :x nil]]}
        """;
    Path file = file("h.edn", history);
    assertThat(check(file, "2us").status()).isZero();
    assertThat(check(file, "1999ns").status()).isEqualTo(1);
    assertThat(verify(check(file, "1us"), file)).isZero();
    assertThat(check(file("h.edn", history.replace(":time 3000", "")), "1us").err())
        .contains("h.edn:4", "expected a :time");
  }

  @Test
  void badTimesAreRefusedWithTheirPlace() throws IOException {
    assertThat(check(file("h", STALE.formatted("5", "'2030-01-02T10:00:00Z'")), null).err())
        .contains("h:2", "expected a number as each time");
    assertThat(
            check(
                    file("h", STALE.formatted("'2030-01-02T10:00:00'", "'2030-01-02T10:00:00Z'")),
                    null)
                .err())
        .contains("h:2", "without an offset");
    assertThat(check(file("h", STALE.formatted("'2030-02-30T10:00:00Z'", "1")), null).err())
        .contains("h:1", "ISO 8601");
    assertThat(check(file("h", STALE.formatted("1e9999", "1")), null).status()).isEqualTo(2);
    assertThat(check(file("h", STALE.formatted("1", "2")), "-1s").status()).isEqualTo(2);
  }
}
