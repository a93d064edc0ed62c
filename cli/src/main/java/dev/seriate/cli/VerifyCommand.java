package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "verify")
final class VerifyCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("verify is not built yet");
  }
}
