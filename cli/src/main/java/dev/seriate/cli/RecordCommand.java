package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "record")
final class RecordCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("record is not built yet");
  }
}
