package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.report.internal.Screen;
import dev.seriate.testing.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a person at a terminal sees. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TerminalTest {
  private static final String COLOUR = "\u001b\\[[0-9;]*m";
  private static final String CHECK = "check skew.txt";

  @TempDir Path folder;
  private Terminal terminal;

  @BeforeEach
  void install() throws IOException {
    terminal = new Terminal(folder);
    Files.copy(Cli.file("examples/write-skew.txt"), folder.resolve("skew.txt"));
  }

  @Test
  void aTerminalGetsWrappingAndColourAndAFileNeither() throws IOException {
    String coloured = Terminal.screen(terminal.start(50, Map.of(), CHECK));
    String plain = Terminal.screen(terminal.start(50, Map.of("NO_COLOR", "1"), CHECK));
    assertThat(coloured).contains("\u001b[1;31mnot serializable\u001b[0m");
    assertThat(coloured.replaceAll(COLOUR, "")).isEqualTo(plain);
    assertThat(plain.lines()).allMatch(line -> line.length() <= 50);
    assertThat(plain).containsPattern("\n  1\\. .*\n {5}\\S");

    assertThat(Terminal.screen(terminal.start(50, Map.of(), CHECK + " >out"))).isEmpty();
    String piped = Files.readString(folder.resolve("out"));
    assertThat(piped.lines()).anyMatch(line -> line.length() > 50);
    assertThat(piped).isEqualToIgnoringWhitespace(plain);
  }

  @Test
  void aDumbTerminalGetsNoEscapesAndJsonStaysOneLine() throws IOException {
    String output = Tools.output(terminal.start(50, Map.of("TERM", "dumb"), CHECK + " --json"));
    assertThat(output).doesNotContain("\u001b").startsWith("seriate: a violation is confirmed");
    assertThat(output.lines()).hasSize(2);
  }

  @Test
  @Tag("slow")
  void ctrlCWhileShrinkingPrintsTheCoreAndEndsTheBatch() throws Exception {
    Files.copy(Corpus.root().resolve("hard/3sat-100-1.jsonl"), folder.resolve("hard.jsonl"));
    Process process = terminal.start(200, Map.of(), "check hard.jsonl skew.txt");
    Terminal.interruptAt(process, "Violation confirmed");
    assertThat(Terminal.screen(process))
        .contains("not serializable", "not minimal", "1 more path was not checked")
        .doesNotContain("skew.txt");
    assertThat(process.waitFor()).isEqualTo(1);
  }

  @Test
  void ctrlCWhileShrinkingStillWritesAResultThatVerifies() throws Exception {
    Path history =
        Files.copy(Corpus.root().resolve("hard/3sat-100-1.jsonl"), folder.resolve("hard.jsonl"));
    Process process = terminal.start(80, Map.of(), "check --json --html page hard.jsonl >result");
    Terminal.interruptAt(process, "Violation confirmed");
    assertThat(Terminal.screen(process)).contains("interrupted");
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(Files.readString(folder.resolve("page"))).endsWith("</html>\n");
    assertThat(Cli.run("verify", "--result", folder.resolve("result"), history).status()).isZero();
  }

  @Test
  void ctrlCBeforeAVerdictEndsTheRun() throws Exception {
    Process process = terminal.start(80, Map.of(), "check skew.txt -");
    Terminal.interruptAt(process, "reading (");
    assertThat(Terminal.screen(process)).doesNotContain("serializable");
    assertThat(process.waitFor()).isEqualTo(130);
  }

  @Test
  void wrappingKeepsEveryCharacterWithinTheWidth() {
    Random random = new Random(1);
    List<String> parts = List.of(" ", "  ", "  # ", "12. ", "t1: ", "word", "x".repeat(70));
    for (int i = 0; i < 2000; i++) {
      int columns = 20 + random.nextInt(60);
      String line =
          random.ints(12, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());
      String fitted = new Screen(columns, false, false).fit(line);
      assertThat(fitted).isEqualToIgnoringWhitespace(line);
      assertThat(fitted.lines()).allMatch(part -> part.length() <= columns);
    }
  }
}
