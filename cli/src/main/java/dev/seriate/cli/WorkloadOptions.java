package dev.seriate.cli;

import dev.seriate.workloads.internal.Shape;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape random transactions. The defaults are contended on purpose. */
final class WorkloadOptions {
  @Option(
      names = "--transactions",
      paramLabel = "N",
      description = "How many (default: 2000; in a survey, 800 for each run).")
  private @Nullable Long transactions;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the random choices (default: 1).")
  long seed = 1;

  @Option(names = "--sessions", paramLabel = "N", description = "Concurrent sessions (default: 8).")
  private int sessions = 8;

  @Option(names = "--keys", paramLabel = "N", description = "Keys (default: 16).")
  private int keys = 16;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Operations in a transaction (default: 4).")
  private int size = 4;

  @Option(
      names = "--read-share",
      paramLabel = "X",
      description = "The share of operations that read (default: 0.5).")
  private double readShare = 0.5;

  @Option(
      names = "--skew",
      paramLabel = "X",
      description = "The Zipf exponent of the choice of key (default: 0, uniform).")
  private double skew;

  long transactions() {
    return transactions(2000);
  }

  long transactions(long usual) {
    if (transactions != null && transactions < 1) {
      throw new UsageException("--transactions: expected 1 or more, found " + transactions);
    }
    return transactions == null ? usual : transactions;
  }

  Shape workload() {
    try {
      return new Shape(sessions, keys, size, readShare, skew);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--" + e.getMessage());
    }
  }
}
