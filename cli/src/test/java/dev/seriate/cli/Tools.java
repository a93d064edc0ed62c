package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the outside programs that some tests need. CI sets SERIATE_CI, so that none is skipped. */
final class Tools {
  private Tools() {}

  static String find(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow().toString();
  }

  static void require(boolean present, String otherwise) {
    assertThat(present || System.getenv("SERIATE_CI") == null).as(otherwise).isTrue();
    assumeTrue(present, otherwise);
  }

  /** Starts the command line in a JVM of its own. */
  static ProcessBuilder seriate(String heap, Object... args) {
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            heap,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(
            Stream.concat(java, Arrays.stream(args).map(String::valueOf)).toArray(String[]::new))
        .redirectErrorStream(true);
  }

  static String output(Process process) throws IOException {
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }
}
