package dev.seriate.benchmarks;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.workloads.internal.Application;
import dev.seriate.workloads.internal.Cnf;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.JepsenWriter;
import dev.seriate.workloads.internal.OptimisticRun;
import dev.seriate.workloads.internal.SatReduction;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** Writes a history with a known answer. */
@Command(
    name = "generate",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Writes a history with a known answer: a hidden serial run, an application on an optimistic store, or the reduction of a formula.")
final class Generate implements Callable<Integer> {
  @Option(
      names = "--output",
      required = true,
      description = "JSON Lines; or *.edn for Jepsen's format, *.txt for Plume's.")
  private Path output = Path.of("");

  @Option(
      names = "--dimacs",
      description = "Reduce this formula: serializable exactly if it is satisfiable.")
  private @Nullable Path dimacs;

  @Option(names = "--transactions")
  private int transactions = 10_000;

  @Option(names = "--sessions", description = "Default: 50, or 10 for an application.")
  private @Nullable Integer sessions;

  @Option(
      names = "--keys",
      description =
          "Default: 10000, or for an application one for 50 transactions and at least 20.")
  private @Nullable Integer keys;

  @Option(names = "--size")
  private int size = 20;

  @Option(names = "--read-share")
  private double readShare = 0.5;

  @Option(names = "--skew")
  private double skew;

  @Option(names = "--values", description = "Different values to write; 0 never repeats one.")
  private int values;

  @Option(names = "--with", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<SerialRun.Option> options = new ArrayList<>();

  @Option(names = "--seed")
  private long seed = 1;

  @ArgGroup(exclusive = false)
  private @Nullable ApplicationOptions application;

  private static final class ApplicationOptions {
    @Option(
        names = "--application",
        required = true,
        showDefaultValue = Visibility.NEVER,
        description = "Run one of ${COMPLETION-CANDIDATES}.")
    Application name = Application.BANK;

    @Option(
        names = "--timed",
        description = "List by commit, with times; otherwise one log a client.")
    boolean timed;

    @Option(
        names = "--slip",
        description = "Let one commit escape validation, which is not always a violation.")
    boolean slip;

    @Option(names = "--uneven", description = "Give the clients different paces.")
    boolean uneven;

    Set<OptimisticRun.Option> chosen() {
      Set<OptimisticRun.Option> chosen = EnumSet.noneOf(OptimisticRun.Option.class);
      if (timed) {
        chosen.add(OptimisticRun.Option.TIMED);
      }
      if (slip) {
        chosen.add(OptimisticRun.Option.SLIP);
      }
      if (uneven) {
        chosen.add(OptimisticRun.Option.UNEVEN);
      }
      return chosen;
    }
  }

  @Override
  public Integer call() throws IOException {
    if (dimacs == null && application == null && output.toString().endsWith(".edn")) {
      // Ten million transactions would not fit in memory.
      write(
          out -> SerialRun.stream(transactions, workload(), values, Set.copyOf(options), seed, out),
          output);
    } else {
      write(drafts(), output);
    }
    return 0;
  }

  private List<Draft> drafts() throws IOException {
    if (dimacs != null) {
      return SatReduction.of(Cnf.parse(dimacs.toString(), Files.readAllLines(dimacs)), seed);
    }
    if (application != null) {
      return OptimisticRun.generate(
          application.name,
          transactions,
          Objects.requireNonNullElse(sessions, 10),
          Objects.requireNonNullElse(keys, OptimisticRun.usualKeys(transactions)),
          application.chosen(),
          seed);
    }
    return SerialRun.generate(transactions, workload(), values, Set.copyOf(options), seed);
  }

  private Shape workload() {
    return new Shape(
        Objects.requireNonNullElse(sessions, 50),
        Objects.requireNonNullElse(keys, 10_000),
        size,
        readShare,
        skew);
  }

  /** Writes native JSON Lines; or by the file's name, Jepsen's EDN or Plume's text. */
  static Path write(List<Draft> drafts, Path file) throws IOException {
    return write(drafts::forEach, file);
  }

  /** Writes the transactions that a generator hands over. */
  static Path write(Consumer<Consumer<Draft>> generator, Path file) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      if (file.toString().endsWith(".edn")) {
        JepsenWriter jepsen = new JepsenWriter(out);
        generator.accept(jepsen::add);
        jepsen.finish();
      } else if (file.toString().endsWith(".txt")) {
        generator.accept(draft -> writePlume(draft, out));
      } else {
        generator.accept(
            draft -> out.append(JsonTrees.write(NativeWriter.tree(draft))).append('\n'));
      }
      if (out.checkError()) {
        throw new IOException("cannot write " + file);
      }
    }
    return file;
  }

  private static void writePlume(Draft draft, PrintWriter out) {
    for (Operation op : draft.operations()) {
      out.append(
          NotationWriter.word(op.kind())
              + "("
              + op.key()
              + ","
              + (op.value() instanceof Value.Null ? 0 : op.value())
              + ","
              + draft.session().orElse(draft.id())
              + ","
              + draft.id()
              + ")\n");
    }
  }
}
