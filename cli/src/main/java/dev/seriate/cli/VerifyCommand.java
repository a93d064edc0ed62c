package dev.seriate.cli;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.detect.SideFiles;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.report.internal.JsonView;
import dev.seriate.report.internal.TextView;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import dev.seriate.solver.internal.ask.GivenOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Checks somebody else's evidence. */
@Command(
    name = "verify",
    description =
        "Checks a saved result, a given order or a protocol's own order against a history.",
    footer = {
      "  seriate verify --result result.json run.jsonl",
      "  seriate verify --order order.txt run.jsonl",
      "  seriate verify --isolation snapshot --order commits.txt run.jsonl",
      "  seriate verify --protocol mvto trace.jsonl"
    })
final class VerifyCommand implements Subcommand {
  @Mixin private IsolationOptions input = new IsolationOptions();
  @Mixin private TimeoutOption timeout = new TimeoutOption();

  @Option(
      names = "--result",
      paramLabel = "FILE",
      description = "The output of check --json. Its isolation and level are the defaults.")
  private @Nullable Path result;

  @Option(
      names = "--order",
      paramLabel = "FILE",
      description = "Ids, one a line, for a total order; or lines 'a < b' for a partial one.")
  private @Nullable Path order;

  @Option(
      names = "--protocol",
      paramLabel = "P",
      converter = Converters.ToProtocol.class,
      description = "2pl, mvto, ssn, aria or snapchain.")
  private @Nullable ProtocolName protocol;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Parameters(paramLabel = "PATH", description = "The history, or - for standard input.")
  private String path = "";

  /** What was found: lines for a person, and fields for a script. */
  private record Answer(
      boolean accepted,
      Question question,
      Recording history,
      List<String> lines,
      Map<String, ? extends @Nullable Object> fields) {}

  @Mixin private ReportFiles reports = new ReportFiles();

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the result as one offline page.")
  private @Nullable Path html;

  @Override
  public ExitStatus run(Console console) {
    return reports.around(
        result == null ? List.of(path) : List.of(path, result.toString()),
        html,
        console,
        this::judge);
  }

  private ExitStatus judge(Console console) {
    if (Stream.of(result, order, protocol).filter(Objects::nonNull).count() != 1) {
      throw new UsageException("expected exactly one of --result, --order and --protocol");
    }
    Answer answer;
    try (Progress progress = new Progress(console)) {
      answer =
          result != null
              ? verifyResult(result, console, progress)
              : order != null
                  ? verifyOrder(order, console, progress)
                  : verifyProtocol(Objects.requireNonNull(protocol), console, progress);
    } catch (RuntimeException | Error e) {
      if (json) {
        Failure failure = Failure.of(e);
        console.printJson(
            JsonView.withoutHistory(
                path,
                input.isolation(),
                input.level(),
                null,
                failure.status() == ExitStatus.UNKNOWN ? "unknown" : "error",
                failure.message()));
      }
      throw e;
    }
    if (json) {
      Map<String, @Nullable Object> object =
          new LinkedHashMap<>(JsonView.start(path, answer.question.level()));
      object.put("transactions", answer.history.committed());
      if (!answer.question.skew().isZero() || !answer.history.clockSkew().isZero()) {
        object.put("clockSkew", Clock.spell(answer.question.skew()));
      }
      object.put("accepted", answer.accepted);
      object.put("message", answer.lines.get(0));
      object.putAll(answer.fields);
      JsonView.addValidity(object, answer.question.name());
      console.printJson(object);
    } else {
      console.print(
          path
              + ": "
              + (answer.accepted ? "accepted " : "rejected ")
              + TextView.scope(answer.question, answer.history));
      answer.lines.forEach(console::print);
    }
    return answer.accepted ? ExitStatus.ACCEPTED : ExitStatus.REJECTED;
  }

  private Answer verifyResult(Path file, Console console, Progress progress) {
    SideFiles.Saved saved = pick(SideFiles.results(file), file);
    Recording history =
        input.read(
            path, input.level() == Level.STRICT ? Level.STRICT : Level.SERIALIZABLE, null, console);
    progress.accept("verifying");
    Seriate checker = checker(progress);

    Audit audit;
    try {
      audit =
          input.givenLevel().map(checker::withLevel).orElse(checker).verify(saved.json(), history);
      audit =
          !input.question(history).missesBind()
              ? audit.atRepeatableRead()
              : input.givenIsolation().map(audit::at).orElse(audit);
    } catch (IllegalArgumentException e) {
      throw new UsageException(file + ": " + e.getMessage());
    }
    if (!audit.decided()) {
      throw new LimitReached(audit.message());
    }
    Question question =
        new Question(
            audit.isolation(), audit.level(), audit.clockSkew(), !audit.isRepeatableRead());
    return new Answer(
        audit.accepted(),
        question,
        history,
        List.of(file + ": " + audit.message() + "."),
        audit.accepted()
            ? Map.of("verdict", question.verdict(JsonView.holds(saved.texts().get("verdict"))))
            : Map.of());
  }

  private Seriate checker(Progress progress) {
    return new Seriate().withTimeout(timeout.limit()).withProgress(progress);
  }

  /** Picks, from the results of a batch, the one about this path. */
  private SideFiles.Saved pick(List<SideFiles.Saved> results, Path file) {
    List<SideFiles.Saved> fitting =
        results.size() == 1
            ? results
            : results.stream().filter(saved -> path.equals(saved.texts().get("file"))).toList();
    if (fitting.size() != 1) {
      throw new UsageException(
          file
              + ": expected one result, or one whose \"file\" is "
              + path
              + ", found "
              + fitting.size()
              + " among "
              + results.size());
    } else if (!fitting.get(0).texts().containsKey("verdict")) {
      throw new UsageException(
          file + ": expected the output of check --json, found no \"verdict\"");
    }
    return fitting.get(0);
  }

  private Answer verifyOrder(Path file, Console console, Progress progress) {
    Recording history = input.read(path, console);
    Question question = input.question(history);
    List<int[]> chains = SideFiles.chains(file, history);
    progress.accept("checking the order");
    GivenOrder given;
    try {
      given = GivenOrder.of(history, question, chains, Budget.of(timeout.limit(), progress));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    Confirmed witness = given.witness();
    return witness != null
        ? accepted(history, witness, given.message() + ".")
        : new Answer(
            false,
            question,
            history,
            List.of(given.rule() + ": " + given.message() + "."),
            Map.of("rule", given.rule(), "involved", JsonView.ids(history, given.involved())));
  }

  private Answer verifyProtocol(ProtocolName name, Console console, Progress progress) {
    Recording history = input.read(path, console);
    Level level = input.level(history);
    progress.accept("checking the protocol's order");
    Question question = input.question(history);
    Verification verification =
        Protocols.verify(Protocols.named(name.toString()), question.posedTo(history), level);
    if (verification instanceof Verification.Accepted accepted) {
      Witness witness = Witness.of(accepted.order().stream().mapToInt(history::find).toArray());
      return accepted(
          history,
          Kernel.require(history, question, witness),
          "The trace meets the constraints of "
              + name
              + ", and its order satisfies C-rule and V-rule.");
    }
    Verification.Rejected rejected = (Verification.Rejected) verification;
    boolean serial = question.isSerializability();
    Verdict other = input.check(checker(progress).withLevel(level), history);
    List<String> lines =
        new ArrayList<>(
            List.of(name + ", " + rejected.constraint() + ": " + rejected.message() + "."));
    String holds = serial ? "is serializable" : "satisfies " + question.name();
    if (other.violation().isPresent()) {
      lines.add(
          "No other order helps: the history "
              + (serial ? "is not serializable" : "violates " + question.name())
              + ".");
      lines.addAll(other.violation().get().explanation().lines().toList());
    } else {
      lines.add(
          other
              .reason()
              .map(
                  reason ->
                      "Whether the history "
                          + holds
                          + " by another order is unknown: "
                          + reason
                          + ".")
              .orElse(
                  "The history "
                      + holds
                      + " anyway, by another order: the fault is in the protocol's own order or its trace."));
    }
    Map<String, @Nullable Object> fields = JsonTrees.parseObject(other.toJson());
    // "order" is only ever the protocol's own, and "message" says what it broke.
    fields.keySet().removeAll(List.of("order", "sources", "message"));
    fields.put("constraint", rejected.constraint());
    return new Answer(false, question, history, lines, fields);
  }

  private static Answer accepted(Recording history, Confirmed confirmed, String line) {
    Question question = confirmed.question();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("verdict", question.verdict(true));
    fields.put("order", JsonView.ids(history, confirmed.witness().order()));
    if (!question.demandsSerialOrder()) {
      fields.put("sources", confirmed.witness().listSources(history));
    }
    return new Answer(true, question, history, List.of(line), fields);
  }
}
