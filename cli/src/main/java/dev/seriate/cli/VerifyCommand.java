package dev.seriate.cli;

import dev.seriate.cli.view.JsonView;
import dev.seriate.cli.view.TextView;
import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.detect.SideFiles;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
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
      Criterion criterion,
      Level level,
      Recording history,
      List<String> lines,
      Map<String, ? extends @Nullable Object> fields) {}

  @Override
  public ExitStatus run(Console console) {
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
          new LinkedHashMap<>(JsonView.start(path, answer.level));
      object.put("transactions", answer.history.committed());
      object.put("accepted", answer.accepted);
      object.put("message", answer.lines.get(0));
      object.putAll(answer.fields);
      JsonView.addValidity(object, answer.criterion);
      console.printJson(object);
    } else {
      console.print(
          path
              + ": "
              + (answer.accepted ? "accepted " : "rejected ")
              + TextView.scope(answer.criterion, answer.level, answer.history));
      answer.lines.forEach(console::print);
    }
    return answer.accepted ? ExitStatus.ACCEPTED : ExitStatus.REJECTED;
  }

  private Answer verifyResult(Path file, Console console, Progress progress) {
    SideFiles.Saved saved = pick(SideFiles.results(file), file);
    Recording history =
        input.read(
            path, input.level() == Level.STRICT ? Level.STRICT : Level.SERIALIZABLE, console);
    progress.accept("verifying");
    Seriate checker = checker(progress);
    Criterion asked = input.criterion(history);
    Audit audit;
    try {
      audit =
          input.givenLevel().map(checker::withLevel).orElse(checker).verify(saved.json(), history);
      audit =
          asked.rowsOnly()
              ? audit.atRepeatableRead()
              : input.givenIsolation().map(audit::at).orElse(audit);
    } catch (IllegalArgumentException e) {
      throw new UsageException(file + ": " + e.getMessage());
    }
    if (!audit.decided()) {
      throw new LimitReached(audit.message());
    }
    boolean rowsOnly =
        asked.rowsOnly()
            || (input.givenIsolation().isEmpty()
                && Model.REPEATABLE_READ.equals(saved.texts().get("isolation")));
    Criterion criterion = new Criterion(audit.isolation(), rowsOnly);
    return new Answer(
        audit.accepted(),
        criterion,
        audit.level(),
        history,
        List.of(file + ": " + audit.message() + "."),
        audit.accepted()
            ? Map.of("verdict", criterion.verdict(JsonView.holds(saved.texts().get("verdict"))))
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
    Level level = input.level();
    Recording recorded = input.read(path, level, console);
    Criterion criterion = input.criterion(recorded);
    Recording history = criterion.judged(recorded);
    List<int[]> chains = SideFiles.chains(file, history);
    progress.accept("checking the order");
    boolean total = chains.stream().allMatch(chain -> chain.length == 1);
    CvRules.Verdict verdict =
        total
            ? CvRules.total(history, level, chains.stream().mapToInt(chain -> chain[0]).toArray())
            : CvRules.partial(history, level, chains);
    Isolation isolation = input.isolation();
    if (isolation != Isolation.SERIALIZABLE) {
      GivenOrder given =
          GivenOrder.judge(
              history,
              isolation,
              level,
              chains,
              verdict,
              checker(progress).withLevel(level),
              Budget.of(timeout.limit(), progress));
      return new Answer(
          given.accepted(), criterion, level, history, List.of(given.message()), given.fields());
    }
    Breach breach = verdict.breach();
    if (breach != null) {
      return new Answer(
          false,
          criterion,
          level,
          history,
          List.of(breach.rule() + ": " + breach.message() + "."),
          Map.of(
              "rule",
              breach.rule().toString(),
              "involved",
              JsonView.ids(history, breach.transactions())));
    }
    Kernel.require(
        history, Question.of(history, Isolation.SERIALIZABLE, level), Witness.of(verdict.order()));
    return serial(
        criterion,
        level,
        history,
        "The " + (total ? "total" : "partial") + " order satisfies C-rule and V-rule.",
        JsonView.ids(history, verdict.order()));
  }

  private Answer verifyProtocol(ProtocolName name, Console console, Progress progress) {
    Level level = input.level();
    Recording history = input.read(path, level, console);
    progress.accept("checking the protocol's order");
    Criterion criterion = input.criterion(history);
    Verification verification =
        Protocols.verify(Protocols.named(name.toString()), criterion.judged(history), level);
    if (verification instanceof Verification.Accepted accepted) {
      return serial(
          criterion,
          level,
          history,
          "The trace meets the constraints of "
              + name
              + ", and its order satisfies C-rule and V-rule.",
          accepted.order());
    }
    Verification.Rejected rejected = (Verification.Rejected) verification;
    boolean serial = criterion.isSerial();
    Verdict other = input.check(checker(progress).withLevel(level), history);
    List<String> lines =
        new ArrayList<>(
            List.of(name + ", " + rejected.constraint() + ": " + rejected.message() + "."));
    String holds = serial ? "is serializable" : "satisfies " + criterion;
    if (other.violation().isPresent()) {
      lines.add(
          "No other order helps: the history "
              + (serial ? "is not serializable" : "violates " + criterion)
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
    return new Answer(false, criterion, level, history, lines, fields);
  }

  /** A serial order is a commit order at every isolation. */
  private static Answer serial(
      Criterion criterion, Level level, Recording history, String line, List<String> ids) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("verdict", criterion.verdict(true));
    fields.put("order", ids);
    return new Answer(true, criterion, level, history, List.of(line), fields);
  }
}
