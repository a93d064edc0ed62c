package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Any JSON as a key or a value, through checking, exporting and verifying. */
class ValuesTest {
  /** Different values, each with another spelling of itself. */
  private static final String[][] VALUES = {
    {"true", "true"},
    {"'true'", "'tru\\u0065'"},
    {"10.50", "1.05e1"},
    {"'10.5'", "'10.5'"},
    {"1", "1.0"},
    {"'1'", "'1'"},
    {"0", "-0.0"},
    {"'nil'", "'nil'"},
    {"18000000000000000000", "1.8e19"},
    {"18000000000000000001", "18000000000000000001.0"},
    {"1e99999999", "10e99999998"},
    {"0.1000000000000000000001", "1000000000000000000001e-22"},
    {"[]", "[]"},
    {"[1, ['`', null]]", "[1.0, ['`', null]]"},
    {"{'a': 1, 'b': [2]}", "{'b': [2], 'a': 1}"},
    {"{}", "{}"}
  };

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('\'', '"'));
  }

  private void assertSurvives(Path file, int status, String... options) throws IOException {
    List<Object> check = new ArrayList<>(List.of("check", "--json", file));
    check.addAll(List.of(options));
    Cli run = Cli.run(check.toArray());
    assertThat(run.status()).as(Files.readString(file) + run.err()).isEqualTo(status);
    Path result = Files.writeString(folder.resolve("result"), run.out());
    String json = Cli.run("export", "--to", "jsonl", file).out();
    Path typed =
        Files.writeString(folder.resolve("typed"), Cli.run("export", "--to", "text", file).out());
    assertThat(Cli.run("export", "--to", "jsonl", typed).out()).isEqualTo(json);
    Cli verified = Cli.run("verify", "--result", result, typed);
    assertThat(verified.status()).as(Files.readString(file) + verified.out()).isZero();
  }

  @Test
  void valuesAndKeysAreComparedByContent() throws IOException {
    for (int i = 0; i < VALUES.length; i++) {
      String[] own = VALUES[i];
      String other = VALUES[(i + 1) % VALUES.length][0];
      String history = "{'id':1,'ops':[['w',%s,%s]]}\n{'id':2,'ops':[['r',%s,%s]]}";
      assertSurvives(file("h", history.formatted(own[0], own[0], own[1], own[1])), 0);
      assertSurvives(file("h", history.formatted(own[0], own[0], own[1], other)), 1);
      assertSurvives(file("h", history.formatted(own[0], 7, other, 7)), 1);
    }
  }

  @Test
  void randomHistoriesKeepTheirVerdictsUnderOtherNames() throws IOException {
    Random random = new Random(16);
    for (int round = 0; round < 60; round++) {
      int shift = random.nextInt(VALUES.length);
      StringBuilder plain = new StringBuilder();
      StringBuilder rich = new StringBuilder();
      for (int t = 0; t < 4; t++) {
        // Each key is written, so that its arrays are no lists.
        int[][] ops = {{random.nextInt(2), random.nextInt(3) - 1}, {t % 2, random.nextInt(2)}};
        String line =
            random.nextInt(3) > 0
                ? "{'id':%d,'ops':[['r',%s,%s],['w',%s,%s]]}\n"
                : "{'id':%1$d,'ops':[['scan',{},[[%4$s,%5$s]]],['w',%4$s,%5$s]]}\n";
        IntFunction<String> name =
            n -> n < 0 ? "null" : VALUES[(n + shift) % VALUES.length][random.nextInt(2)];
        plain.append(
            line.formatted(t, ops[0][0], ops[0][1] < 0 ? "null" : ops[0][1], ops[1][0], ops[1][1]));
        rich.append(
            line.formatted(
                t,
                name.apply(ops[0][0]),
                name.apply(ops[0][1]),
                name.apply(ops[1][0]),
                name.apply(ops[1][1])));
      }
      String isolation = List.of("causal", "snapshot", "serializable").get(round % 3);
      assertSurvives(
          file("rich", rich.toString()),
          Cli.run("check", "--isolation", isolation, file("plain", plain.toString())).status(),
          "--isolation",
          isolation);
    }
  }

  @Test
  void rangesHoldNumbersOfAnySize() throws IOException {
    String rows =
        "{'initial':[['a',1.5],['b',2],['c',18000000000000000001],['d','2'],['e',1e30]]}\n{'id':1,'ops':[['scan',%s,%s]]}";
    assertSurvives(file("h", rows.formatted("{'values':[1.25,2]}", "[['a',1.5],['b',2]]")), 0);
    assertSurvives(file("h", rows.formatted("{'values':[1.25,2]}", "[['b',2]]")), 1);
    assertSurvives(file("h", rows.formatted("{'mod':[2,0]}", "[['b',2],['e',1e30]]")), 0);
    assertSurvives(file("h", rows.formatted("{'mod':[2,1]}", "[]")), 1);
  }

  @Test
  void anArrayIsAListUnlessItsKeyIsWritten() throws IOException {
    assertSurvives(
        file("h", "{'id':1,'ops':[['append','x',{'a':1}]]}\n{'id':2,'ops':[['r','x',[{'a':1}]]]}"),
        0);
    Path written =
        file(
            "h",
            "{'initial':[['x',0]]}\n{'id':1,'ops':[['w','x',1]]}\n{'id':2,'ops':[['r','x',[1]]]}");
    assertSurvives(written, 1);
    assertThat(Cli.run("check", written).err()).contains("no array is written");
  }

  @Test
  void aCoreCannotPassNullOffAsAnEmptyArray() throws IOException {
    String history = "{'id':1,'ops':[['r','x',%s]]}\n{'id':2,'ops':[['w','x',1]]}";
    Path result =
        file(
            "result",
            Cli.run("check", "--json", file("h", history.formatted("[]"))).out().replace("'", ""));
    assertThat(Cli.run("verify", "--result", result, folder.resolve("h")).status()).isZero();
    assertThat(Cli.run("verify", "--result", result, file("h", history.formatted("null"))).status())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "false|false|0",
        "false|'false'|0",
        "'false'|false|1",
        "2.50|2.5|0",
        "2.50|'2.50'|0",
        "{'a':1}|{'a':1}|0"
      })
  void anInitialWordIsWhatTheHistoryMakesOfIt(String initial, String read, int status)
      throws IOException {
    assertThat(
            Cli.run(
                    "check",
                    "--initial",
                    initial.replace('\'', '"'),
                    file("h", "{'id':1,'ops':[['r','x'," + read + "]]}"))
                .status())
        .isEqualTo(status);
  }

  @Test
  void nilIsNullAsAValueAndAWordAsAKey() throws IOException {
    assertThat(
            Cli.run("export", "--to", "jsonl", file("h", "nil: r(nil=nil) w(x='nil') w(y=true)"))
                .out())
        .isEqualTo(
            "{'id':'nil','ops':[['r','nil',null],['w','x','nil'],['w','y','true']]}\n"
                .replace('\'', '"'));
  }
}
