package dev.seriate.cli.view;

import java.util.List;
import java.util.stream.Collectors;

/** How a result was made, so that its reader can make it again. */
public record Invocation(String version, List<String> arguments) {
  /** Returns the command as a POSIX shell takes it. */
  String command() {
    return arguments.stream()
        .map(Invocation::quote)
        .collect(Collectors.joining(" ", "seriate ", ""));
  }

  private static String quote(String word) {
    return word.matches("[\\w@%+:,./-][\\w@%+=:,./-]*")
        ? word
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
