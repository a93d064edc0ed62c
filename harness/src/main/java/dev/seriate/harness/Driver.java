package dev.seriate.harness;

import dev.seriate.harness.internal.Appends;
import dev.seriate.harness.internal.Bank;
import dev.seriate.harness.internal.Load;
import dev.seriate.harness.internal.Registers;
import dev.seriate.harness.internal.RowChurn;
import dev.seriate.workloads.internal.Shape;
import java.time.Duration;

/**
 * Runs random transactions of a ready workload on a store, from several threads. Immutable.
 *
 * <pre>{@code new Driver(Workload.BANK).withTransactions(2000).run(store, recorder);}</pre>
 *
 * <p>By default 4 threads run 1,000 transactions of 4 operations on 8 keys, half of them reads,
 * from the seed 1. A setting out of range throws {@link IllegalArgumentException}.
 */
public final class Driver {
  private final Workload workload;
  private final Shape shape;
  private final long transactions;
  private final long nanos;
  private final long seed;

  /** Creates a driver with the default settings. */
  public Driver(Workload workload) {
    this(workload, new Shape(4, 8, 4, 0.5, 0), -1, Long.MAX_VALUE, 1);
  }

  private Driver(Workload workload, Shape shape, long transactions, long nanos, long seed) {
    if (workload == Workload.BANK && shape.keys() < 2) {
      throw new IllegalArgumentException(
          "keys: expected 2 or more accounts for a bank, found " + shape.keys());
    }
    this.workload = workload;
    this.shape = shape;
    this.transactions = transactions;
    this.nanos = nanos;
    this.seed = seed;
  }

  private Driver with(int threads, int keys, int size, double readShare, double skew) {
    return new Driver(
        workload, new Shape(threads, keys, size, readShare, skew), transactions, nanos, seed);
  }

  /** Returns a driver with so many threads, each a session. */
  public Driver withThreads(int threads) {
    return with(threads, shape.keys(), shape.size(), shape.readShare(), shape.skew());
  }

  /** Returns a driver with so many keys in use at a time. Fewer keys give more conflicts. */
  public Driver withKeys(int keys) {
    return with(shape.sessions(), keys, shape.size(), shape.readShare(), shape.skew());
  }

  /** Returns a driver with so many operations in a transaction. */
  public Driver withSize(int operations) {
    return with(shape.sessions(), shape.keys(), operations, shape.readShare(), shape.skew());
  }

  /** Returns a driver in which a share of the operations, from 0 to 1, read. */
  public Driver withReadShare(double share) {
    return with(shape.sessions(), shape.keys(), shape.size(), share, shape.skew());
  }

  /** Returns a driver that draws keys with a Zipf exponent; 0 is uniform. */
  public Driver withSkew(double exponent) {
    return with(shape.sessions(), shape.keys(), shape.size(), shape.readShare(), exponent);
  }

  /** Returns a driver that stops after so many transactions, whatever their outcomes. */
  public Driver withTransactions(long count) {
    if (count < 1) {
      throw new IllegalArgumentException("transactions: expected 1 or more, found " + count);
    }
    return new Driver(workload, shape, count, nanos, seed);
  }

  /** Returns a driver that stops after a time, or at its count if one is set too. */
  public Driver withDuration(Duration duration) {
    if (duration.isNegative() || duration.isZero()) {
      throw new IllegalArgumentException("duration: expected more than 0, found " + duration);
    }
    return new Driver(workload, shape, transactions, duration.toNanos(), seed);
  }

  /**
   * Returns a driver that draws from a seed. The seed fixes the draws, but not how threads
   * interleave.
   */
  public Driver withSeed(long other) {
    return new Driver(workload, shape, transactions, nanos, other);
  }

  /**
   * Runs the workload, and records it. An interrupt ends the run within about a second.
   *
   * @throws IllegalStateException if the store cannot be prepared or cannot begin; its unchecked
   *     exceptions pass as they are
   * @throws UnsupportedOperationException if the workload needs what the store lacks
   */
  public void run(Store store, Recorder recorder) {
    Load load =
        switch (workload) {
          case REGISTERS -> new Registers(shape);
          case APPEND -> new Appends(shape);
          case BANK -> new Bank(shape);
          case SCAN -> new RowChurn(shape);
        };
    long count = transactions > 0 ? transactions : nanos == Long.MAX_VALUE ? 1000 : Long.MAX_VALUE;
    new Sessions(store, recorder, load, count, nanos).run(shape.sessions(), seed);
  }
}
