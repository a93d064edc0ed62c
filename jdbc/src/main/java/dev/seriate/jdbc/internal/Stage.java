package dev.seriate.jdbc.internal;

import dev.seriate.harness.Recorder;
import dev.seriate.harness.internal.Rows;
import dev.seriate.history.History;
import dev.seriate.history.Status;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A table and a connection for each session, on which schedules are played. */
final class Stage implements AutoCloseable {
  /** A statement that takes longer is taken to wait for a lock. */
  private static final long BLOCKED_MILLIS = 250;

  /** Longer than servers take to notice a deadlock. */
  private static final long STUCK_MILLIS = 3000;

  private final Database database;
  private final SqlIsolation isolation;
  private final Plan plan;
  private final List<Client> clients = new ArrayList<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "seriate-stage");
            thread.setDaemon(true);
            return thread;
          });
  final Table table;
  private @Nullable Client first;

  /**
   * A statement as it went.
   *
   * @param error null if it succeeded
   */
  record Played(Step step, String sql, boolean blocked, @Nullable String error) {}

  /** The statements in the order in which they were sent, and the history that they made. */
  record Play(List<Played> steps, History history) {}

  Stage(Database database, SqlIsolation isolation, Plan plan) {
    this.database = database;
    this.isolation = isolation;
    this.plan = plan;
    table = new Table(database, Table.newName(), plan.lists ? Column.TEXT : Column.NUMBER);
  }

  /** Returns some client of an earlier play, to ask about the server. */
  Client anyClient() {
    return Objects.requireNonNull(first);
  }

  Play play(List<Step> schedule) throws InterruptedException {
    try {
      while (clients.size() < plan.programs.size()) {
        clients.add(connect());
        first = clients.get(0);
      }
      table.reset(plan.initial);
    } catch (SQLException e) {
      throw database.failure("cannot set up a run at " + isolation, e);
    }
    Recorder recorder = new Recorder();
    plan.initial.forEach(recorder::initial);
    Map<Integer, Session> sessions = new TreeMap<>();
    List<Step> waiting = new ArrayList<>(schedule);
    List<Future<Played>> sent = new ArrayList<>();
    BitSet blocked = new BitSet();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STUCK_MILLIS);
    while ((!waiting.isEmpty() || !sent.stream().allMatch(Future::isDone))
        && System.nanoTime() - deadline < 0) {
      // The steps of a session that is blocked are put off.
      Step step =
          waiting.stream()
              .filter(
                  next ->
                      !sessions.containsKey(next.session())
                          || sessions.get(next.session()).latest.isDone())
              .findFirst()
              .orElse(null);
      if (step == null) {
        Thread.sleep(1);
        continue;
      }
      waiting.remove(step);
      Session session =
          sessions.computeIfAbsent(step.session(), number -> new Session(number, recorder));
      if (!session.failed) {
        session.latest = threads.submit(() -> session.run(step));
        blocked.set(sent.size(), !finishes(session.latest));
        sent.add(session.latest);
        // A commit may have let others go on, and they must be through before the next step.
        for (Session other :
            step.kind() == Step.Kind.COMMIT ? sessions.values() : List.<Session>of()) {
          finishes(other.latest);
        }
        deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STUCK_MILLIS);
      }
    }
    return new Play(results(sent, blocked), recorder.history());
  }

  private Client connect() throws SQLException {
    Connection connection = database.connect();
    try {
      return new Client(connection, table.name, isolation);
    } catch (SQLException e) {
      Client.discard(connection);
      throw e;
    }
  }

  private static boolean finishes(Future<?> step) throws InterruptedException {
    try {
      step.get(BLOCKED_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  /**
   * Returns nothing if a statement is stuck. Then, and after a lost connection, all connect anew.
   */
  private List<Played> results(List<Future<Played>> sent, BitSet blocked)
      throws InterruptedException {
    boolean stuck = !sent.stream().allMatch(Future::isDone);
    if (stuck || clients.stream().anyMatch(Client::isLost)) {
      clients.forEach(Client::abort);
      clients.clear();
      return List.of();
    }
    List<Played> steps = new ArrayList<>();
    for (Future<Played> step : sent) {
      try {
        Played played = step.get();
        steps.add(new Played(played.step, played.sql, blocked.get(steps.size()), played.error));
      } catch (ExecutionException e) {
        throw new IllegalStateException(e.getCause());
      }
    }
    return steps;
  }

  /** One transaction. Its steps run one at a time. */
  private final class Session {
    private final SqlTransaction sql;
    private final Recorder.Transaction record;
    private volatile boolean failed;
    private Future<Played> latest = new CompletableFuture<>();

    Session(int number, Recorder recorder) {
      sql = new SqlTransaction(clients.get(number), new Errors());
      record = recorder.begin(Script.name(number), number);
    }

    Played run(Step step) throws Exception {
      boolean commits = step.kind() == Step.Kind.COMMIT;
      String error = null;
      try {
        if (commits) {
          sql.commit();
          record.end(Status.COMMITTED, null);
        } else {
          step.run(new Rows(sql, record));
        }
      } catch (SQLException e) {
        failed = true;
        error = database.mask(String.valueOf(e.getMessage()));
        sql.abort();
        record.end(!commits || Errors.isRollback(e) ? Status.ABORTED : Status.UNKNOWN, e);
      }
      return new Played(step, commits ? "COMMIT" : String.valueOf(sql.statement()), false, error);
    }
  }

  @Override
  public void close() {
    clients.forEach(Client::abort);
    clients.forEach(Client::close);
    threads.shutdownNow();
    table.close();
  }
}
