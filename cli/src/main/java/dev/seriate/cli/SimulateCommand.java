package dev.seriate.cli;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.protocols.internal.Fault;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.protocols.internal.Simulator;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes a protocol's trace. */
@Command(
    name = "simulate",
    description =
        "Runs random transactions under a protocol until N have committed, and writes the trace.",
    footer = {
      "  seriate simulate --protocol ssn | seriate verify --protocol ssn -",
      "  seriate simulate --protocol 2pl --fault early-unlock | seriate check -"
    })
final class SimulateCommand implements Subcommand {
  @Mixin private WorkloadOptions options = new WorkloadOptions();

  @Option(
      names = "--protocol",
      paramLabel = "P",
      required = true,
      converter = Converters.ToProtocol.class,
      description = "2pl, mvto, ssn, aria or snapchain.")
  private ProtocolName protocol = ProtocolName.MVTO;

  @Option(
      names = "--fault",
      paramLabel = "NAME",
      description = {
        "A bug to plant.",
        "2pl: early-unlock, unchecked-upgrade",
        "mvto: skip-read-timestamp",
        "ssn: skip-certification, forget-readers",
        "aria: skip-dependency-check",
        "snapchain: skip-consistency-check"
      })
  private @Nullable String fault;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  private @Nullable Path output;

  @Override
  public ExitStatus run(Console console) {
    long transactions = options.transactions();
    Simulator simulator = new Simulator(protocol, fault(), options.workload(), options.seed);
    Simulator.Summary summary =
        Output.stream(output, console, sink -> simulator.run(transactions, sink)).orElse(null);
    if (summary == null) {
      return ExitStatus.ACCEPTED;
    }
    console.say(protocol + ": " + summary.commits() + " commits, " + summary.aborts() + " aborts");
    if (summary.commits() < transactions) {
      throw new LimitReached(
          "stopped early, as nothing commits any more; use more --keys, or a smaller --size");
    }
    return ExitStatus.ACCEPTED;
  }

  private @Nullable Fault fault() {
    try {
      return fault == null ? null : Converters.choose(fault, Converters.byName(protocol.faults()));
    } catch (CommandLine.TypeConversionException e) {
      throw new UsageException("--fault for " + protocol + ": " + e.getMessage());
    }
  }
}
