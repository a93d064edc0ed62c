package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import java.nio.charset.StandardCharsets;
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
    if (!Literals.printable(word).equals(word)) {
      // The one form of quoting in which a control character has a visible spelling.
      StringBuilder quoted = new StringBuilder("$'");
      for (byte b : word.getBytes(StandardCharsets.UTF_8)) {
        boolean plain = b >= ' ' && b <= '~' && b != '\'' && b != '\\';
        quoted.append(plain ? Character.toString(b) : String.format("\\%03o", b & 0xFF));
      }
      return quoted.append('\'').toString();
    }

    return word.matches("[\\w@%+:,./-][\\w@%+=:,./-]*")
        ? word
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
