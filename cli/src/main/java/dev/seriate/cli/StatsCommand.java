package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "stats")
final class StatsCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("stats is not built yet");
  }
}
