package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The exact text for each example, as kept in {@code examples/expected}. */
class ExamplesTest {
  /** An example of a weaker isolation names it in its first line. */
  private static final Pattern ISOLATION = Pattern.compile("^#.*--isolation ([a-z-]+)");

  static String check(String name) throws IOException {
    Matcher isolation = ISOLATION.matcher(Files.readString(Cli.file("examples/" + name)));
    String level =
        name.equals("stale-read.txt")
            ? "strict"
            : name.equals("read-your-writes.txt") ? "session" : "serializable";
    return Cli.run(
            "check",
            "--level",
            level,
            "--isolation",
            isolation.find() ? isolation.group(1) : "serializable",
            Cli.file("examples/" + name))
        .out()
        .replace(Cli.file("examples").toString(), "examples");
  }

  @TestFactory
  Stream<DynamicTest> eachExampleIsExplainedWordForWord() {
    return Arrays.stream(Cli.file("examples").toFile().list())
        .filter(name -> name.contains("."))
        .sorted()
        .map(
            name ->
                dynamicTest(
                    name,
                    () ->
                        assertThat(check(name))
                            .isEqualTo(
                                Files.readString(
                                    Cli.file(
                                        "examples/expected/"
                                            + name.replaceAll("\\..*", ".out"))))));
  }
}
