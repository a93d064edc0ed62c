package dev.seriate.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point of {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    subcommands = Generate.class,
    description =
        "Times whole processes, checks every verdict, and writes CSV, Markdown tables and SVG plots.")
public final class Benchmarks implements Callable<Integer> {
  private final Path root = Path.of(System.getProperty("seriate.root", "."));

  @Option(names = "--suite", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<Suite> suites = List.of(Suite.values());

  @Option(names = "--corpus", description = "The folder with expected.tsv.")
  private Path corpus = root.resolve("../shared/corpus");

  @Option(
      names = "--peer",
      paramLabel = "TEMPLATE",
      description =
          "VeriStrong's command, or one like it. {path} is the history; {type} is cobra-uv, cobra or dbcop.")
  private @Nullable String peer;

  @Option(
      names = "--snapshot-peer",
      paramLabel = "TEMPLATE",
      description = "Likewise, for snapshot isolation.")
  private @Nullable String snapshotPeer;

  @Option(names = "--snapshot-limit", description = "Its limit in seconds.")
  private int snapshotLimit = 60;

  @Option(
      names = "--elle",
      paramLabel = "TEMPLATE",
      description =
          "Elle's command for list-append, with {model} and {path}. It prints true or false.")
  private @Nullable String elle;

  @Option(
      names = "--awdit",
      paramLabel = "TEMPLATE",
      description = "AWDIT's command, with {isolation} and {path}.")
  private @Nullable String awdit;

  @Option(
      names = "--earlier",
      paramLabel = "LAUNCHER",
      description = "An earlier release, for the scale suite.")
  private @Nullable Path earlier;

  @Option(
      names = "--peer-accepts",
      description = "What the peer prints for a serializable history.")
  private String peerAccepts = "accept: true";

  @Option(
      names = "--runs",
      description = "Runs of each command; one that takes over ten seconds runs once.")
  private int runs = 5;

  @Option(
      names = "--largest",
      description =
          "The most transactions in a generated history; the scale suite has ten times as many in Jepsen lists.")
  private int largest = 1_000_000;

  @Option(names = "--variables", split = ",", description = "The sizes of the baseline's formulas.")
  private List<Integer> variables = List.of(150, 160, 170, 180, 190, 200);

  @Option(names = "--output", description = "Where the results go.")
  private Path output = root.resolve("benchmarks/target/results");

  @Mixin private AblationSuite.Options ablation = new AblationSuite.Options();

  private enum Suite {
    CORPUS,
    SNAPSHOT,
    ELLE,
    AWDIT,
    SCALE,
    EXPLAIN,
    HARD,
    BASELINE,
    APPLICATIONS,
    GROWTH,
    PROTOCOLS,
    WIDTH,
    ABLATION
  }

  /** Runs the suites, or a subcommand. */
  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  command.getErr().println("benchmarks: " + e);
                  return 2;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Files.createDirectories(output);
    Bench bench = new Bench(root.resolve("seriate"), output, runs);
    Set<Suite> chosen = new LinkedHashSet<>(suites);
    // The baseline belongs with the hard histories, and also runs alone, without waiting for Z3.
    if (chosen.contains(Suite.HARD)) {
      chosen.add(Suite.BASELINE);
    }
    for (Suite suite : chosen) {
      switch (suite) {
        case CORPUS -> new CorpusSuites(bench, corpus).againstPeer(Peer.of(peer), peerAccepts);
        case SNAPSHOT ->
            new CorpusSuites(bench, corpus)
                .snapshot(Peer.of(snapshotPeer), peerAccepts, snapshotLimit);
        case ELLE -> new PeerSuites(bench, corpus).elle(Peer.of(elle));
        case AWDIT -> new PeerSuites(bench, corpus).awdit(Peer.of(awdit));
        case SCALE -> new ScaleSuite(bench, largest, earlier).run();
        case EXPLAIN -> new CorpusSuites(bench, corpus).explain();
        case HARD -> new CorpusSuites(bench, corpus).hard();
        case BASELINE -> new BaselineSuite(bench, variables).run();
        case APPLICATIONS -> new ApplicationSuite(bench, largest).run();
        case GROWTH -> new GrowthSuites(bench, largest).check();
        case PROTOCOLS -> new GrowthSuites(bench, largest).protocols();
        case WIDTH -> new WidthSuite(bench).run();
        case ABLATION -> AblationSuite.run(bench, corpus, largest, ablation);
      }
    }
    return 0;
  }
}
