package dev.seriate.cli;

import picocli.CommandLine.Command;

/** The command is not built yet. */
@Command(name = "export")
final class ExportCommand implements Subcommand {
  @Override
  public ExitStatus run(Console console) {
    throw new UsageException("export is not built yet");
  }
}
