package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "simulate")
final class SimulateCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("simulate is not built yet");
  }
}
