package dev.seriate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point of the {@code seriate} command. */
@Command(
    name = "seriate",
    mixinStandardHelpOptions = true,
    description = "Decides whether a recorded history of database transactions is serializable.")
public final class Main {
  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    // Only the launcher can see whether standard error, in particular, is a terminal.
    boolean terminal = Boolean.getBoolean("seriate.terminal");
    System.exit(
        run(
            new Console(
                System.in, writer(FileDescriptor.out), writer(FileDescriptor.err), terminal),
            args));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), 1 << 16));
  }

  static int run(Console console, String... args) {
    ExitStatus status;
    try {
      status = dispatch(console, args);
    } catch (ParameterException e) {
      console.say(String.valueOf(e.getMessage()));
      console
          .err()
          .println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      status = ExitStatus.BAD_INPUT;
    } catch (RuntimeException | Error e) {
      Failure failure = Failure.of(e);
      console.say(failure.message());
      status = failure.status();
    }
    if (console.out().checkError()) {
      console.say("standard output could not be written in full");
      status = status.worse(ExitStatus.BAD_INPUT);
    }
    console.err().flush();
    return status.code;
  }

  private static ExitStatus dispatch(Console console, String[] args) {
    CommandLine root = commandLine(args.length == 0 ? "" : args[0]);
    root.setOut(console.out()).setErr(console.err());
    ParseResult parsed = root.parseArgs(args);
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitStatus.ACCEPTED;
    } else if (!parsed.hasSubcommand()) {
      root.usage(console.err());
      return ExitStatus.BAD_INPUT;
    }
    return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(console);
  }

  /** Models only the command named, if it is one: reflecting on all of them slows the start. */
  static CommandLine commandLine(String named) {
    CommandLine root = new CommandLine(new Main());
    for (String name : Commands.NAMES.contains(named) ? List.of(named) : Commands.NAMES) {
      root.addSubcommand(name, Commands.create(name));
    }
    return root.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }
}
