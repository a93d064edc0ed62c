package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "crosscheck")
final class CrosscheckCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("crosscheck is not built yet");
  }
}
