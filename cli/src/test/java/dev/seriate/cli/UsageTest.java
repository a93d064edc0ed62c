package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Asking for help, and getting a command line wrong. */
class UsageTest {
  private static final String JAVA_WORDS =
      "(?i)\\b(int|long|double|boolean|enum|index \\d|null)\\b|exception|java\\.|dev\\.seriate|picocli|internal error";
  private static final Path HISTORY = Cli.file("examples/write-skew.txt");

  @TempDir Path folder;

  @Test
  void helpIsACommandToo() {
    assertThat(Cli.run("help")).isEqualTo(Cli.run("--help"));
    for (String name : Commands.NAMES) {
      assertThat(Cli.run("help", name)).isEqualTo(Cli.run(name, "--help"));
    }
    assertThat(Cli.run("help", "chekc").status()).isEqualTo(2);
    assertThat(Cli.run("chekc").err()).contains("Unknown command 'chekc'", "check, classify");
  }

  @Test
  void noFaultInAnyOptionIsToldInJavasWords() {
    List<String> messages = new ArrayList<>();
    for (String name : Commands.NAMES) {
      CommandLine root = Main.commandLine(name);
      List<List<String>> lines =
          new ArrayList<>(List.of(List.of(), List.of("a", "b"), List.of("--"), List.of("-x")));
      for (OptionSpec option : root.getSubcommands().get(name).getCommandSpec().options()) {
        String flag = option.longestName();
        lines.addAll(
            List.of(
                List.of("a", flag),
                List.of(flag, "--help"),
                List.of(flag, flag),
                List.of(flag + "=1", flag + "=1")));
        for (String value : List.of("", "x", "1.5", "9".repeat(30), "1e9999999999", "\0", ",")) {
          lines.add(List.of(flag + "=" + value, "a"));
        }
      }
      for (List<String> line : lines) {
        try {
          root.parseArgs(Stream.concat(Stream.of(name), line.stream()).toArray(String[]::new));
        } catch (ParameterException e) {
          messages.add(UsageWords.of(e));
        }
      }
    }
    assertThat(messages)
        .hasSizeGreaterThan(500)
        .allSatisfy(message -> assertThat(message).doesNotContainPattern(JAVA_WORDS));
    assertThat(Cli.run("check", "--timeout", "5d", HISTORY).err())
        .contains("'--timeout': expected a number, found '5d'");
    assertThat(Cli.run("stats", "a", "b").err()).contains("'b': stats takes one PATH");
  }

  @Test
  void thePageAndTheGraphNeedTwoFiles() throws IOException {
    Path page = folder.resolve("page");
    List<Path> spellings =
        new ArrayList<>(
            List.of(
                page,
                folder.resolve("./page"),
                Files.createSymbolicLink(folder.resolve("link"), Path.of("page")),
                Files.createSymbolicLink(folder.resolve("here"), folder).resolve("page")));
    for (Path graph : spellings) {
      assertThat(Cli.run("check", "--html", page, "--dot", graph, HISTORY).err())
          .contains("are one file");
    }
    assertThat(page).doesNotExist();
    spellings.add(Files.createLink(folder.resolve("hard"), Files.writeString(page, "kept")));
    for (Path graph : spellings) {
      assertThat(Cli.run("check", "--html", page, "--dot", graph, HISTORY).status()).isEqualTo(2);
    }
    assertThat(page).hasContent("kept");
  }
}
