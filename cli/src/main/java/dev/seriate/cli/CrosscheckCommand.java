package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.report.internal.TextView;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sets the engines side by side. */
@Command(
    name = "crosscheck",
    description =
        "Runs every engine on each history and compares the verdicts. The time limit is for each engine.",
    footer = {
      "  seriate crosscheck examples/case-split.txt",
      "  seriate crosscheck --protocol ssn --timeout 30 trace.jsonl"
    })
final class CrosscheckCommand implements Subcommand {
  @Mixin private IsolationOptions input = new IsolationOptions();
  @Mixin private TimeoutOption timeout = new TimeoutOption();

  @Option(
      names = "--protocol",
      paramLabel = "P",
      converter = Converters.ToProtocol.class,
      description = "Add the order of 2pl, mvto, ssn, aria or snapchain as one more voice.")
  private @Nullable ProtocolName protocol;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A file, a folder, or - for standard input.")
  private List<String> paths = new ArrayList<>();

  @Mixin private ReportFiles reports = new ReportFiles();

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the result as one offline page.")
  private @Nullable Path html;

  @Override
  public ExitStatus run(Console console) {
    return reports.around(paths, html, console, this::judge);
  }

  private ExitStatus judge(Console console) {
    input.givenLevel();
    Isolation isolation = input.isolation();
    Duration limit = timeout.limit();
    ExitStatus status = ExitStatus.ACCEPTED;
    for (String path : paths) {
      try {
        status = status.worse(crosscheck(path, isolation, limit, console));
      } catch (RuntimeException | Error e) {
        Failure failure = Failure.of(e);
        console.say(
            (failure.status() == ExitStatus.BAD_INPUT ? "" : path + ": ") + failure.message());
        status = status.worse(failure.status());
      }
      console.out().flush();
    }
    return status;
  }

  private ExitStatus crosscheck(String path, Isolation isolation, Duration limit, Console console) {
    Recording history;
    Question question;
    CrossCheck check;
    try (Progress progress = new Progress(console)) {
      Recording recorded = input.read(path, console);
      Level level = input.level(recorded);
      question = input.question(recorded);
      history = question.posedTo(recorded);
      CrossCheck.Voice own = protocol == null ? null : voice(protocol, history, isolation, level);
      check = CrossCheck.run(history, isolation, level, limit, progress);
      check = own == null ? check : check.with(own);
      check = question.missesBind() ? check : check.belowSerializable();
    }
    if (isolation.includes(Isolation.PREFIX)) {
      return show(path + ": ", TextView.scope(question, history), check, console);
    }
    ExitStatus status =
        show(path + ": ", "runs", TextView.scope(question, history), check, console);
    console.print(
        "Only the lazy engine takes "
            + isolation
            + ". The others decide prefix, which implies it: they can confirm that it holds, but not that it is violated.");
    return status;
  }

  static ExitStatus show(String lead, String scope, CrossCheck check, Console console) {
    return show(lead, "engines", scope, check, console);
  }

  private static ExitStatus show(
      String lead, String who, String scope, CrossCheck check, Console console) {
    console.print(
        lead
            + switch (check.agreement()) {
              case AGREED -> "the " + who + " agree ";
              case TOO_FEW -> "fewer than two " + who + " reached a verdict ";
              case DISAGREED -> "the " + who + " DISAGREE, which is a bug in Seriate ";
            }
            + scope);
    for (CrossCheck.Voice voice : check.voices()) {
      String says = voice.says().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      console.print(
          String.format(
              Locale.ROOT,
              "  %-16s %-17s %8.3f s  %s",
              voice.name(),
              says,
              voice.time().toNanos() / 1e9,
              voice.detail()));
    }
    return switch (check.agreement()) {
      case AGREED -> ExitStatus.ACCEPTED;
      case TOO_FEW -> ExitStatus.UNKNOWN;
      case DISAGREED -> ExitStatus.INTERNAL_ERROR;
    };
  }

  /** A rejected trace says nothing about other orders, so it is no verdict. */
  private static CrossCheck.Voice voice(
      ProtocolName name, Recording history, Isolation isolation, Level level) {
    long started = System.nanoTime();
    Verification verification = Protocols.verify(Protocols.named(name.toString()), history, level);
    Duration time = Duration.ofNanos(System.nanoTime() - started);
    if (verification instanceof Verification.Rejected rejected) {
      return new CrossCheck.Voice(
          name + " order",
          CrossCheck.Says.GAVE_UP,
          time,
          "the trace is rejected; " + rejected.constraint() + ": " + rejected.message());
    }
    return CrossCheck.witness(
        name + " order",
        time,
        history,
        isolation,
        level,
        ((Verification.Accepted) verification).order());
  }
}
