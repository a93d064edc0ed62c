package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.testing.RandomHistories;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path GOOD = Cli.file("examples/serializable.txt");
  private static final Path BAD = Cli.file("examples/lost-update.txt");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "file", ""), text);
  }

  @Test
  void aBatchChecksEveryPathAndExitsWithTheMostPressingStatus() {
    Cli run = Cli.run("check", "--json", GOOD, folder.resolve("missing"), BAD);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out().lines().map(line -> JsonTrees.parseObject(line).get("verdict")))
        .containsExactly("serializable", "error", "not-serializable");
    assertThat(run.err())
        .isEqualTo("seriate: " + folder.resolve("missing") + ": no such file or folder\n");
    assertThat(Cli.run("check", GOOD, BAD).status()).isEqualTo(1);
    assertThat(Cli.run("check", "--timeout", "0.000000001", GOOD).status()).isEqualTo(3);
  }

  @Test
  void saysWhenAStrongerLevelWasSeenToFail() {
    Cli run = Cli.run("check", Cli.file("examples/read-your-writes.txt"));
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("Order: t2 < t1", "not strong-session-serializable");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      check --level strict - | needs start and end times
      check --level snapshot - | expected one of serializable, session, strict
      check -c eventual - | found 'eventual'
      check --model bank - | do not record the balances
      check --timeout -1 - | expected 0 or more
      check --html a.html - - | take one PATH
      check | Missing required parameter
      verify - | exactly one of
      simulate --protocol mvto --fault early-unlock | expected one of skip-read-timestamp
      simulate --protocol mvto --keys 0 | --keys: expected 1 to
      record --password hunter2 | '--password', '***'
      record jdbc:h2:mem:x;PASSWORD=hunter2 | PASSWORD=***
      """)
  void badUsageIsOneClearMessage(String line, String message) {
    Cli run = Cli.withInput("t1: w(x)", (Object[]) line.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("Exception", "hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"check -", "check --json --level session -", "check - --no-minimize --timeout 5"})
  void thePlainParserAgreesWithPicocli(String line) {
    String history = "t1 [session=a]: w(x=1) w(y=1)\nt2 [session=a]: r(x=null)";
    assertThat(PlainCheck.parse(line.split(" "))).isNotNull();
    assertThat(PlainCheck.parse((line + " --engine AUTO").split(" "))).isNull();
    assertThat(Cli.withInput(history, (Object[]) line.split(" ")))
        .isEqualTo(Cli.withInput(history, (Object[]) (line + " --engine AUTO").split(" ")));
  }

  @Test
  void takesInitialValuesAndElleSpellings() {
    assertThat(Cli.withInput("t1: r(x=0)", "check", "--initial", "0", "-").status()).isZero();
    assertThat(Cli.withInput("t1: r(x=0)", "check", "--initial", "\"0\"", "-").status())
        .isEqualTo(1);
    assertThat(
            Cli.run(
                    "check",
                    "--json",
                    "-m",
                    "RW-Register",
                    "-c",
                    "serializable,strict-serializable",
                    Cli.file("examples/stale-read.txt"))
                .json())
        .containsEntry("level", "strict-serializable");
  }

  @Test
  void everyCommandHasHelpWithExamples() {
    for (String command : Commands.NAMES) {
      assertThat(Cli.run(command, "--help").out())
          .containsSubsequence("Usage: seriate " + command, "Examples:", "seriate " + command);
    }
    assertThat(Cli.run("--version").out()).startsWith("seriate ");
  }

  @Test
  void savedResultsVerifyAtEveryLevel() throws IOException {
    for (long seed = 0; seed < 300; seed++) {
      StringWriter history = new StringWriter();
      NativeWriter.write(RandomHistories.any(seed), history);
      Path result =
          file(
              Cli.withInput(
                      history.toString(),
                      "check",
                      "--json",
                      "--level",
                      Level.values()[(int) (seed % 3)].longName(),
                      "-")
                  .out());
      assertThat(Cli.withInput(history.toString(), "verify", "--result", result, "-").status())
          .as("seed %d", seed)
          .isZero();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      serializable.txt | ["t1","t2","t3"] | ["t1","t3","t2"] | its order is not serial
      serializable.txt | ,"t3"] | ] | t3 committed, but is missing
      serializable.txt | "t3"] | "t9"] | no transaction of the history
      serializable.txt | "transactions":3 | "transactions":4 | about 4 committed
      read-your-writes.txt | "level":"serializable" | "level":"session" | t1 precedes t2 in session a
      lost-update.txt | ["w","balance",120] | ["w","balance",130] | has no operation w(balance=130)
      lost-update.txt | ,["w","balance",120] | `` | its argument fails
      read-skew.txt | ,["w","y",75] | `` | leaves out the write of y = 75
      aborted-read.txt | "status":"aborted" | "status":"unknown" | another status
      """)
  void aTamperedResultIsRejectedWithTheReason(String example, String from, String to, String reason)
      throws IOException {
    Path history = Cli.file("examples/" + example);
    Cli run =
        Cli.run(
            "verify",
            "--result",
            file(Cli.run("check", "--json", history).out().replace(from, to)),
            history);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("rejected", reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      t0~t1~~ t2 ~t3 | 0 | total order satisfies
      t1 < t2~t2<"t3" | 0 | partial order satisfies
      t1~t3~t2 | 1 | C-rule: t3 read y = t2 from t2
      t1 < t2~t1 < t3 | 1 | C-rule
      t1 < t2 < t1 | 1 | has a cycle
      t1~t2 | 1 | missing
      t1~t7 | 2 | :2: expected the id of a transaction
      """)
  void verifiesGivenOrders(String order, int status, String message) throws IOException {
    Cli run = Cli.run("verify", "--order", file(order.replace('~', '\n')), GOOD);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out() + run.err()).contains(message);
  }

  @Test
  void tellsAProtocolBugFromASerializabilityBug() {
    String trace =
        "{\"id\":1,\"ops\":[[\"w\",\"x\",1]],\"ts\":1}\n{\"id\":2,\"ops\":[[\"r\",\"x\",null]],\"ts\":2}";
    assertThat(Cli.withInput(trace, "verify", "--protocol", "mvto", "-").out())
        .contains("version selection: #2 read x = null", "serializable anyway");
    Cli faulty =
        Cli.run(
            "simulate",
            "--protocol",
            "ssn",
            "--fault",
            "skip-certification",
            "--transactions",
            200);
    assertThat(faulty.err()).contains("200 commits, 0 aborts");
    assertThat(Cli.withInput(faulty.out(), "verify", "--json", "--protocol", "ssn", "-").json())
        .containsEntry("accepted", false)
        .containsEntry("constraint", "certification")
        .containsEntry("verdict", "not-serializable");
  }

  @Test
  void crosscheckHearsTheProtocolToo() {
    Cli run =
        Cli.withInput(
            Cli.run("simulate", "--protocol", "2pl", "--transactions", 20).out(),
            "crosscheck",
            "--protocol",
            "2pl",
            "-");
    assertThat(run.status()).isZero();
    assertThat(run.out().lines().filter(line -> line.contains("passes replay, CV-rules and MVSG")))
        .hasSize(5);
    assertThat(Cli.run("crosscheck", BAD).status()).isZero();
    assertThat(Cli.run("crosscheck", "--timeout", "0.000000001", BAD).status()).isEqualTo(3);
  }

  @Test
  void statsGivesBothWidthsAndBothCounts() {
    String history = "t1 [session=a]: w(x)\nt2 [session=a]: w(x)\nt3: r(x from t1)";
    assertThat(Cli.withInput(history, "stats", "--json", "--level", "session", "-").json())
        .containsAllEntriesOf(
            Map.of(
                "transactions",
                3L,
                "keys",
                1L,
                "width",
                2L,
                "readsFromWidth",
                2L,
                "disjunctions",
                1L,
                "openDisjunctions",
                0L));
    assertThat(
            Cli.withInput(history + "\nt4 [session=a]: w(y)", "stats", "--level", "session", "-")
                .out())
        .containsPattern("this level +2\n.*alone +3");
  }

  @Test
  void aFileIsWrittenWholeOrNotAtAll() throws IOException {
    Path existing = file("precious");
    String large =
        IntStream.range(0, 2000).mapToObj(t -> t + ": w(x)\n").collect(Collectors.joining());
    assertThat(Cli.withInput(large, "export", "--to", "dimacs", "--output", existing, "-").status())
        .isEqualTo(3);
    assertThat(Cli.run("export", "--to", "text", "--output", existing, existing).err())
        .contains("this is the input");
    assertThat(folder.toFile().listFiles())
        .singleElement()
        .satisfies(file -> assertThat(file).hasContent("precious"));
  }

  @Test
  void dotKeepsTextAsText() throws IOException {
    Cli.withInput("t1: r(\"\\\"]; \\\\N &lt;\"=1)", "check", "--dot", folder.resolve("g.dot"), "-");
    assertThat(Files.readString(folder.resolve("g.dot")))
        .contains("n0 [label=\"t1\\nr(\\\"\\\\\\\"]; \\\\\\\\N &amp;lt;\\\"=1)\"];");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void progressShowsOnlyOnATerminal(boolean terminal) {
    StringWriter err = new StringWriter();
    try (Progress progress =
        new Progress(
            new Console(
                InputStream.nullInputStream(),
                new PrintWriter(Writer.nullWriter()),
                new PrintWriter(err),
                terminal))) {
      progress.accept("pruning");
      progress.show();
    }
    assertThat(err.toString()).matches(terminal ? "(?s).*pruning \\(\\d+ s\\)\r.\\[K" : "");
  }
}
