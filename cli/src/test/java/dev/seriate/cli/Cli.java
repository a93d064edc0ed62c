package dev.seriate.cli;

import dev.seriate.history.internal.model.JsonTrees;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** One run of the command line inside the test's JVM. */
record Cli(int status, String out, String err) {
  static Cli run(Object... args) {
    return withInput("", args);
  }

  static Cli withInput(String input, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
    Console console = new Console(in, new PrintWriter(out), new PrintWriter(err), false);
    int status = Main.run(console, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Returns a path relative to the repository's root. */
  static Path file(String name) {
    return Path.of(System.getProperty("seriate.root")).resolve(name);
  }

  /** Parses standard output as one JSON object. */
  Map<String, Object> json() {
    return JsonTrees.parseObject(out);
  }
}
