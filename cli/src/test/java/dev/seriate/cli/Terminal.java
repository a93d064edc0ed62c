package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;

/** The real launcher on a terminal that {@code script} provides, with the classes under test. */
final class Terminal {
  private final Path folder;
  private final Path launcher;

  Terminal(Path folder) throws IOException {
    this.folder = folder.toRealPath();
    launcher = Files.createDirectories(this.folder.resolve("bin")).resolve("seriate");
    Files.copy(Cli.file("cli/src/dist/bin/seriate"), launcher);
    Path lib = Files.createDirectories(this.folder.resolve("lib"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Main-Class", Main.class.getName());
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(lib.resolve("seriate.jar")), manifest).close();
    // Spares the launcher the making of its class archive.
    String home = System.getProperty("java.home");
    Files.write(
        lib.resolve("classes.jsa.for"),
        List.of(lib.toString(), home + "/bin/java", home, "compressed", "none"));
  }

  /** Runs {@code seriate} with the rest of a shell command. What is written to it is typed. */
  Process start(int columns, Map<String, String> environment, String rest) throws IOException {
    // A build that runs in the background hands down an ignored SIGINT.
    String command =
        "stty cols " + columns + "; exec env --default-signal=INT sh bin/seriate " + rest;
    ProcessBuilder builder =
        new ProcessBuilder(Tools.find("script"), "-qefc", command, "/dev/null");
    builder.environment().keySet().removeAll(List.of("NO_COLOR", "COLUMNS"));
    builder
        .environment()
        .putAll(
            Map.of(
                "TERM", "xterm", "SHELL", "/bin/sh", "JAVA_HOME", System.getProperty("java.home")));
    builder.environment().putAll(environment);
    return builder.directory(folder.toFile()).redirectErrorStream(true).start();
  }

  /** Runs the launcher as a script would, with no terminal. */
  Process detached(Map<String, String> environment, String... args) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("env", "--default-signal=INT,HUP", "sh", "bin/seriate");
    builder.command().addAll(List.of(args));
    builder.environment().remove("JAVA_OPTS");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    return builder.directory(folder.toFile()).redirectErrorStream(true).start();
  }

  /** Types Ctrl-C once some words have appeared. */
  static void interruptAt(Process process, String words) throws IOException {
    StringBuilder seen = new StringBuilder();
    while (seen.indexOf(words) < 0) {
      int next = process.getInputStream().read();
      assertThat(next).as("%s in %s", words, seen).isNotNegative();
      seen.append((char) next);
    }
    process.getOutputStream().write(3);
    process.getOutputStream().flush();
  }

  /** Returns what stays on the screen, with its colours. */
  static String screen(Process process) throws IOException {
    return Tools.output(process).replace("\r\n", "\n").replaceAll("[^\n]*\r\u001b\\[K", "");
  }
}
