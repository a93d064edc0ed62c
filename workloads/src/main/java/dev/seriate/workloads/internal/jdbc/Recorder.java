package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Status;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Workload;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs concurrent sessions of random transactions on a database, and reports each as it ends. */
public final class Recorder {
  private static final int RECONNECT_TRIES = 40;
  private static final long STOP_GRACE_NANOS = 3_000_000_000L;

  private final Database database;
  private final SqlIsolation isolation;
  private final Workload workload;
  private final Programs programs;
  private final long origin = System.nanoTime();
  private final AtomicLong started = new AtomicLong();
  private final AtomicInteger sessions = new AtomicInteger();
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
  private final Map<Status, Long> outcomes = new EnumMap<>(Status.class);
  private volatile @Nullable SQLException lastError;
  private volatile boolean stopped;

  /**
   * What a run came to.
   *
   * @param problem what cut it short or went wrong afterwards; the history is valid all the same
   */
  public record Summary(long committed, long aborted, long unknown, @Nullable String problem) {}

  public Recorder(Database database, SqlIsolation isolation, Workload workload) {
    this.database = database;
    this.isolation = isolation;
    this.workload = workload;
    programs = new Programs(workload);
  }

  /** Asks, from any thread, that no new transaction start. */
  public void stop() {
    stopped = true;
  }

  /**
   * Runs a number of transactions, whatever their outcomes.
   *
   * @param sink called by one thread at a time
   * @throws DatabaseException if the run cannot begin
   */
  public Summary run(long transactions, long seed, Consumer<Draft> sink) {
    try (Table table = new Table(database)) {
      table.fill(workload.keys());
      SplittableRandom seeds = new SplittableRandom(seed);
      List<Thread> threads = new ArrayList<>();
      try {
        for (int i = 0; i < workload.sessions(); i++) {
          Client first = connect(table, 1);
          SplittableRandom random = seeds.split();
          threads.add(
              new Thread(() -> work(first, table, transactions, random, sink), "session-" + i));
        }
        threads.forEach(Thread::start);
        await(threads);
      } finally {
        clients.forEach(Client::close);
      }
    } catch (DatabaseException e) {
      failure.compareAndSet(null, e);
    }
    RuntimeException failed = failure.get();
    if (failed != null && (outcomes.isEmpty() || !(failed instanceof DatabaseException))) {
      throw failed;
    }
    SQLException error = lastError;
    failed =
        failed == null && error != null && count(Status.COMMITTED) == 0
            ? database.failure("no transaction committed", error)
            : failed;
    return new Summary(
        count(Status.COMMITTED),
        count(Status.ABORTED),
        count(Status.UNKNOWN),
        failed == null ? null : failed.getMessage());
  }

  private long count(Status status) {
    return outcomes.getOrDefault(status, 0L);
  }

  /** Waits for every session, so that no transaction that may have committed goes unreported. */
  private void await(List<Thread> threads) {
    long running = System.nanoTime();
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        running = stopped ? running : System.nanoTime();
        if (System.nanoTime() - running > STOP_GRACE_NANOS) {
          clients.forEach(Client::abort);
        }
        try {
          thread.join(50);
        } catch (InterruptedException e) {
          interrupted = true;
          stop();
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work(
      Client first, Table table, long transactions, SplittableRandom random, Consumer<Draft> sink) {
    try {
      Client client = first;
      int session = sessions.getAndIncrement();
      for (long id = started.incrementAndGet();
          id <= transactions && !stopped;
          id = started.incrementAndGet()) {
        if (client.isLost()) {
          clients.remove(client);
          client.close();
          client = connect(table, RECONNECT_TRIES);
          session = sessions.getAndIncrement();
        }
        Draft draft = new Draft(id);
        draft.setSession(session);
        client.run(program(random), id * workload.size(), draft, () -> System.nanoTime() - origin);
        lastError = client.error == null ? lastError : client.error;
        synchronized (outcomes) {
          outcomes.merge(draft.status(), 1L, Long::sum);
          sink.accept(draft);
        }
      }
    } catch (RuntimeException e) {
      failure.compareAndSet(null, e);
      stop();
    }
  }

  /** Writes go in the order of their keys: PostgreSQL takes a second to notice each deadlock. */
  private List<Programs.Access> program(SplittableRandom random) {
    List<Programs.Access> program = programs.next(random);
    Iterator<Programs.Access> writes =
        program.stream()
            .filter(Programs.Access::write)
            .sorted(Comparator.comparingInt(Programs.Access::key))
            .toList()
            .iterator();
    program.replaceAll(access -> access.write() ? writes.next() : access);
    return program;
  }

  private Client connect(Table table, int tries) {
    for (int attempt = 1; ; attempt++) {
      Connection connection = null;
      try {
        connection = database.connect();
        Client client = new Client(connection, table.name, isolation);
        clients.add(client);
        return client;
      } catch (SQLException e) {
        if (connection != null) {
          Client.discard(connection);
        }
        if (attempt == tries || stopped) {
          throw database.failure("cannot open a session at " + isolation, e);
        }
        LockSupport.parkNanos(250_000_000L);
      }
    }
  }
}
