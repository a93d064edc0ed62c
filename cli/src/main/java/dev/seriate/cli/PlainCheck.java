package dev.seriate.cli;

import org.jspecify.annotations.Nullable;

/**
 * Parses the commonest command lines by hand, because starting picocli takes longer than deciding
 * most histories. Anything else, and anything wrong, is left to picocli.
 */
final class PlainCheck {
  private PlainCheck() {}

  /**
   * Parses {@code check [--isolation I] [--level L] [--json] [--no-minimize] [--timeout N]
   * PATH...}, or returns null.
   */
  static @Nullable CheckCommand parse(String[] args) {
    if (args.length < 2 || !args[0].equals("check")) {
      return null;
    }
    CheckCommand command = new CheckCommand();
    for (int i = 1; i < args.length; i++) {
      if (args[i].equals("--json") && !command.json) {
        command.json = true;
      } else if (args[i].equals("--no-minimize") && !command.noMinimize) {
        command.noMinimize = true;
      } else if (args[i].equals("--level")
          && command.input.level == null
          && i + 1 < args.length
          && Converters.levels().containsKey(args[i + 1])) {
        command.input.level = Converters.levels().get(args[++i]);
      } else if (args[i].equals("--isolation")
          && command.input.named == null
          && i + 1 < args.length
          && Model.known().containsKey(args[i + 1])) {
        command.input.named = Model.known().get(args[++i]);
      } else if (args[i].equals("--timeout")
          && i + 1 < args.length
          && args[i + 1].matches("[0-9]{1,9}")) {
        command.timeout.seconds = Integer.parseInt(args[++i]);
      } else if (args[i].equals("-") || !args[i].startsWith("-")) {
        command.paths.add(args[i]);
      } else {
        return null;
      }
    }
    return command.paths.isEmpty() ? null : command;
  }
}
