package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The exact text for each example, as kept in {@code examples/expected}. */
class ExamplesTest {
  static String check(String name) {
    String level =
        name.equals("stale-read.txt")
            ? "strict"
            : name.equals("read-your-writes.txt") ? "session" : "serializable";
    return Cli.run("check", "--level", level, Cli.file("examples/" + name))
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
