package dev.seriate.benchmarks;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.NativeWriter;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.workloads.internal.Cnf;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.SatReduction;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Workload;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a history with a known answer. */
@Command(
    name = "generate",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Writes a history with a known answer: a hidden serial run, or the reduction of a formula.")
final class Generate implements Callable<Integer> {
  @Option(names = "--output", required = true)
  private Path output = Path.of("");

  @Option(
      names = "--dimacs",
      description = "Reduce this formula: serializable exactly if it is satisfiable.")
  private @Nullable Path dimacs;

  @Option(names = "--transactions")
  private int transactions = 10_000;

  @Option(names = "--sessions")
  private int sessions = 50;

  @Option(names = "--keys")
  private int keys = 10_000;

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

  @Override
  public Integer call() throws IOException {
    write(
        dimacs != null
            ? SatReduction.of(Cnf.parse(dimacs.toString(), Files.readAllLines(dimacs)), seed)
            : SerialRun.generate(
                transactions,
                new Workload(sessions, keys, size, readShare, skew),
                values,
                Set.copyOf(options),
                seed),
        output);
    return 0;
  }

  /**
   * Writes native JSON Lines; or, to a file named *.edn, a Jepsen history of timed transactions.
   */
  static Path write(List<Draft> drafts, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      if (file.toString().endsWith(".edn")) {
        writeJepsen(drafts, out);
      } else {
        for (Draft draft : drafts) {
          out.append(JsonTrees.write(NativeWriter.tree(draft))).append('\n');
        }
      }
    }
    return file;
  }

  private record Event(long time, boolean completion, Draft draft, Value process) {}

  /** A process runs one transaction at a time, so each is cut to fit between its neighbours. */
  private static void writeJepsen(List<Draft> drafts, Writer out) throws IOException {
    List<Event> events = new ArrayList<>();
    Map<Value, Long> lastEnd = new HashMap<>();
    for (int t = 0; t < drafts.size(); t++) {
      Draft draft = drafts.get(t);
      Value process = draft.session().orElse(new Value.Int(t));
      events.add(new Event(lastEnd.getOrDefault(process, 2L * t - 40) + 1, false, draft, process));
      events.add(new Event(2L * t, true, draft, process));
      lastEnd.put(process, 2L * t);
    }
    events.sort(Comparator.comparingLong(Event::time));
    for (Event event : events) {
      boolean ok = event.completion && event.draft.status() == Status.COMMITTED;
      String value =
          event.draft.operations().stream()
              .map(
                  op ->
                      "[:"
                          + NotationWriter.word(op.kind())
                          + " "
                          + op.key()
                          + " "
                          + (op.kind() == Operation.Kind.READ
                                  && (!ok || op.value() instanceof Value.Null)
                              ? "nil"
                              : op.value())
                          + "]")
              .collect(Collectors.joining(" "));
      out.append(
          "{:type :"
              + (ok ? "ok" : event.completion ? "info" : "invoke")
              + ", :f :txn, :value ["
              + value
              + "], :process "
              + event.process
              + "}\n");
    }
  }
}
