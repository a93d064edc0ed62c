package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "check")
final class CheckCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("check is not built yet");
  }
}
