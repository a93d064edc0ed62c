package dev.seriate.cli;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.formula.FormulaText;
import dev.seriate.history.Format;
import dev.seriate.history.HistoryWriter;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Recording;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Converts a history. */
@Command(
    name = "export",
    description =
        "Writes a history in another format, or as a formula that is satisfiable if it has the isolation.",
    footer = {
      "  seriate export --to jsonl --output run.jsonl cobra-logs",
      "  seriate export --to smtlib run.jsonl | z3 -in"
    })
final class ExportCommand implements Subcommand {
  @Mixin private IsolationOptions input = new IsolationOptions();

  @Option(
      names = "--to",
      paramLabel = "T",
      required = true,
      converter = ToTarget.class,
      description = "jsonl, text, dimacs or smtlib.")
  private Target target = Target.JSONL;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  private @Nullable Path output;

  @Parameters(paramLabel = "PATH", description = "The history, or - for standard input.")
  private String path = "";

  enum Target {
    JSONL,
    TEXT,
    DIMACS,
    SMTLIB
  }

  @Override
  public ExitStatus run(Console console) {
    Output.requireDistinct(output, path);

    Isolation isolation = input.isolation();
    if ((target == Target.DIMACS || target == Target.SMTLIB)
        && !isolation.includes(Isolation.PREFIX)) {
      throw new UsageException(
          "a formula is written for prefix, snapshot and serializable, and not for "
              + isolation
              + "; check --isolation "
              + isolation
              + " decides it");
    }
    Recording history = input.read(path, console);
    Output.write(
        output,
        console,
        out -> {
          switch (target) {
            case JSONL -> new HistoryWriter().write(history, out);
            case TEXT -> new HistoryWriter().withFormat(Format.TEXT).write(history, out);
            case DIMACS ->
                FormulaText.dimacs(history, input.question(history), Budget.unlimited(), out);
            case SMTLIB ->
                FormulaText.smtLib(history, input.question(history), Budget.unlimited(), out);
          }
        });
    return ExitStatus.ACCEPTED;
  }

  static final class ToTarget implements ITypeConverter<Target> {
    @Override
    public Target convert(String name) {
      return Converters.choose(name, Converters.byName(List.of(Target.values())));
    }
  }
}
