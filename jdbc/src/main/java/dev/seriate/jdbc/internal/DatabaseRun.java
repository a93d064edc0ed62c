package dev.seriate.jdbc.internal;

import dev.seriate.harness.Recorder;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import java.time.Duration;
import java.util.EnumMap;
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
  private @Nullable String lastError;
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
   * @param problem what cut it short; the history is valid all the same
   */
  public record Summary(long committed, long aborted, long unknown, @Nullable String problem) {}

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
    String problem =
        failed != null
            ? failed.getMessage()
            : lastError != null && count(Status.COMMITTED) == 0
                ? "no transaction committed: " + lastError
                : null;
    return new Summary(
        count(Status.COMMITTED), count(Status.ABORTED), count(Status.UNKNOWN), problem);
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
      lastError = database.mask(error);
      transaction.fields().put("error", lastError);
    }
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
