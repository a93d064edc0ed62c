package dev.seriate.cli;

/** One command. What it throws is reported as a {@link Failure}. */
interface Subcommand {
  ExitStatus run(Console console);
}
