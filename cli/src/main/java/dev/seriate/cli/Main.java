package dev.seriate.cli;

import dev.seriate.history.internal.model.Wording;
import dev.seriate.jdbc.internal.Secrets;
import dev.seriate.report.internal.Screen;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point of the {@code seriate} command. */
@Command(
    name = "seriate",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  seriate check examples/write-skew.txt",
      "  seriate record --isolation read-committed --check",
      "  seriate help check"
    },
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:serializable, or accepted",
      "1:not serializable, or rejected",
      "2:bad input or usage",
      "3:unknown: a limit was reached",
      "4:internal error"
    },
    description = "Decides whether a recorded history of database transactions is serializable.")
public final class Main {
  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    int status;
    try {
      Launcher.watch();
      // Only the launcher can see which streams are terminals, and how wide.
      boolean terminal = Boolean.getBoolean("seriate.terminal");
      Screen screen = Screen.of(System.getProperty("seriate.columns"), System.getenv());
      PrintWriter out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
      PrintWriter err = new StandardOutput(new FileOutputStream(FileDescriptor.err));
      status = run(new Console(System.in, out, err, terminal, screen, List.of()), args);
    } catch (RuntimeException | Error e) {
      // Reporting a failure has failed too. Left to the JVM, this would be status 1.
      boolean full = e instanceof OutOfMemoryError;
      System.err.println(full ? "seriate: out of memory" : "seriate: internal error: " + e);
      status = (full ? ExitStatus.UNKNOWN : ExitStatus.INTERNAL_ERROR).code;
    }
    System.exit(Launcher.exitCode(status));
  }

  static int run(Console console, String... args) {
    ExitStatus status;
    Wording.use(new Flags());
    try {
      status = dispatch(console.withArguments(args), args);
    } catch (ParameterException e) {
      // The message may quote an argument, such as a misplaced JDBC URL.
      console.say(new Secrets(List.of(args)).mask(UsageWords.of(e)));
      console
          .err()
          .println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      status = ExitStatus.BAD_INPUT;
    } catch (RuntimeException | Error e) {
      Failure failure = Failure.of(e);
      console.say(failure.message());
      status = failure.status();
    } finally {
      Wording.reset();
    }
    if (console.out().checkError()) {
      IOException failure = StandardOutput.failure(console.out());
      if (failure == null || !StandardOutput.isClosedPipe(failure)) {
        console.say(
            "standard output could not be written in full"
                + (failure == null ? "" : ": " + failure.getMessage()));
        status = status.worse(ExitStatus.BAD_INPUT);
      }
    }
    console.err().flush();
    return status.code;
  }

  private static ExitStatus dispatch(Console console, String[] args) {
    CheckCommand plain = PlainCheck.parse(args);
    if (plain != null) {
      return plain.run(console);
    } else if (args.length > 0 && args[0].equals("help")) {
      return help(console, args);
    }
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

  private static ExitStatus help(Console console, String[] args) {
    boolean general = args.length == 1 || List.of("help", "--help", "-h").contains(args[1]);
    if (!general && !Commands.NAMES.contains(args[1])) {
      throw new ParameterException(commandLine(""), UsageWords.unknownCommand(args[1]));
    }
    return dispatch(console, general ? new String[] {"--help"} : new String[] {args[1], "--help"});
  }

  /** Models only the command named, if it is one: reflecting on all of them slows the start. */
  static CommandLine commandLine(String named) {
    CommandLine root = new CommandLine(new Main());
    for (String name : Commands.NAMES.contains(named) ? List.of(named) : Commands.NAMES) {
      root.addSubcommand(name, Commands.create(name));
    }
    return UsageWords.install(root).setExpandAtFiles(false);
  }

  /** Reads the version that the build put in the jar's manifest. */
  static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  /** Answers {@code --version}. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"seriate " + version()};
    }
  }
}
