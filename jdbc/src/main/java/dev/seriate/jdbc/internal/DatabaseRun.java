package dev.seriate.jdbc.internal;

import dev.seriate.harness.Recorder;
import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Draft;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a workload on a database, in a table of its own, and reports each transaction as it ends.
 */
public final class DatabaseRun {
  // Both count from the request to stop.
  private static final Duration TO_END_TRANSACTIONS = Duration.ofMillis(1500);
  private static final Duration TO_DROP_TABLE = Duration.ofMillis(3500);

  private final Database database;
  private final RunSettings settings;
  private final Stop stop = new Stop();
  private final Map<Status, Long> outcomes = new EnumMap<>(Status.class);
  private boolean triedWrite;
  private boolean committedWrite;
  private volatile @Nullable Thread driving;
  private volatile @Nullable RuntimeException failure;
  private volatile @Nullable String leftover;

  /** Hears of a run, from one thread at a time, and never after the run has returned. */
  public interface Listener {
    /** Comes before any transaction, with a pair for each key that does not start as null. */
    void started(Server server, List<List<Long>> initial);

    void ended(Transaction transaction);
  }

  /**
   * What a run came to.
   *
   * @param errors the commonest errors with their counts, or nothing
   * @param problem what cut it short or spoilt it; the history is valid all the same
   */
  public record Summary(
      long committed,
      long aborted,
      long unknown,
      long lostConnections,
      String errors,
      @Nullable String problem) {}

  public DatabaseRun(Database database, RunSettings settings) {
    this.database = database;
    this.settings = settings;
  }

  /** Asks, from any thread, that the run end. It does so within 4 s, whatever the database does. */
  public void stop() {
    stop.request();
    Thread thread = driving;
    if (thread != null) {
      thread.interrupt();
    }
  }

  /** Says, after a run that returned or threw, which table it left behind and why, if it did. */
  public @Nullable String leftover() {
    return leftover;
  }

  /**
   * Runs the transactions, whatever their outcomes.
   *
   * @throws DatabaseException if the run cannot begin
   */
  public Summary run(Listener listener) {
    JdbcStore store = new JdbcStore(database, settings, stop, listener);
    boolean ended = false;
    try (Recorder recorder = Recorder.handingTo(transaction -> report(transaction, listener))) {
      Thread thread = Stop.background("driver", () -> drive(store, recorder));
      ended = stop.await(thread, TO_END_TRANSACTIONS);
    } finally {
      cleanUp(store, ended);
    }
    RuntimeException failed = failure;
    if (failed != null && (outcomes.isEmpty() || !(failed instanceof DatabaseException))) {
      throw failed;
    }
    return new Summary(
        count(Status.COMMITTED),
        count(Status.ABORTED),
        count(Status.UNKNOWN),
        store.errors.lostConnections(),
        database.mask(store.errors.commonest()),
        failed != null ? failed.getMessage() : problem(store.errors));
  }

  private @Nullable String problem(Errors errors) {
    SQLException spoiling = errors.spoiling();
    if (spoiling != null && !stop.isRequested()) {
      return database
          .failure(
              (count(Status.COMMITTED) == 0 ? "no transaction committed; " : "")
                  + "statements failed, and not for a conflict or an outage"
                  + Errors.describe(spoiling),
              spoiling)
          .getMessage();
    }
    String reasons = database.mask(errors.commonest());
    return reasons.isEmpty()
        ? null
        : count(Status.COMMITTED) == 0
            ? "no transaction committed: " + reasons
            : triedWrite && !committedWrite ? "no write committed: " + reasons : null;
  }

  /** A whole run in memory. */
  public record Recorded(Server server, History history, Summary summary) {}

  /** Runs as {@link #run} does, and keeps the history. */
  public Recorded keep() {
    List<Server> servers = new ArrayList<>();
    Map<Value, Value> initial = new LinkedHashMap<>();
    List<Transaction> transactions = new ArrayList<>();
    Summary summary =
        run(
            new Listener() {
              @Override
              public void started(Server server, List<List<Long>> pairs) {
                servers.add(server);
                pairs.forEach(pair -> initial.put(Value.of(pair.get(0)), Value.of(pair.get(1))));
              }

              @Override
              public void ended(Transaction transaction) {
                transactions.add(transaction);
              }
            });
    if (transactions.isEmpty()) {
      throw new DatabaseException("the run was stopped before it began");
    }
    return new Recorded(servers.get(0), Draft.history(initial, transactions), summary);
  }

  private void drive(JdbcStore store, Recorder recorder) {
    driving = Thread.currentThread();
    try {
      settings.driver().run(store, recorder);
    } catch (CancellationException e) {
      // It was stopped before it began.
    } catch (RuntimeException | Error e) {
      failure = e instanceof RuntimeException known ? known : new IllegalStateException(e);
    }
  }

  private long count(Status status) {
    return outcomes.getOrDefault(status, 0L);
  }

  private void report(Transaction transaction, Listener listener) {
    outcomes.merge(transaction.status(), 1L, Long::sum);
    if (transaction.fields().get("error") instanceof String error) {
      // Drivers like to quote the URL.
      transaction.fields().put("error", database.mask(error));
    }
    boolean writes =
        transaction.operations().stream()
            .anyMatch(op -> op.kind() != Operation.Kind.READ && op.kind() != Operation.Kind.SCAN);
    triedWrite |= writes;
    committedWrite |= writes && transaction.status() == Status.COMMITTED;
    listener.ended(transaction);
  }

  private void cleanUp(JdbcStore store, boolean ended) {
    // One thread each: even closing a connection can wait for the server.
    store
        .clients()
        .forEach(
            client -> Stop.background("close", stop.isRequested() ? client::abort : client::close));
    Table table = store.table();
    if (table == null
        ? !ended
        : !stop.await(Stop.background("drop", () -> drop(table)), TO_DROP_TABLE)) {
      leftover =
          "the database does not answer; the table " + store.tableName() + " may be left in it";
    }
  }

  private void drop(Table table) {
    try {
      table.close();
    } catch (DatabaseException e) {
      leftover = e.getMessage();
    }
  }
}
