package dev.seriate.workloads.internal.jdbc;

import dev.seriate.history.Status;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Workload;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs concurrent sessions of random transactions on a database, and reports each as it ends. */
public final class Recorder {
  private static final int RECONNECT_TRIES = 40;

  // Both count from the request to stop.
  private static final Duration TO_END_TRANSACTIONS = Duration.ofMillis(1500);
  private static final Duration TO_DROP_TABLE = Duration.ofMillis(3500);

  private final Database database;
  private final SqlIsolation isolation;
  private final Workload workload;
  private final Load load;
  private final boolean indexed;
  private final long origin = System.nanoTime();
  private final AtomicLong started = new AtomicLong();
  private final AtomicInteger sessions = new AtomicInteger();
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
  private final Map<Status, Long> outcomes = new EnumMap<>(Status.class);
  private volatile @Nullable SQLException lastError;
  private final Stop stop = new Stop();
  private final String tableName = Table.newName();
  private volatile @Nullable Table created;
  private volatile @Nullable String leftover;

  /** The transactions not yet reported. Its lock also guards the outcomes and the listener. */
  private final Map<Client, Draft> open = new LinkedHashMap<>();

  /** Hears of a run, from one thread at a time, and never after the run has returned. */
  public interface Listener {
    /** Comes before any transaction, with a pair for each key that does not start as null. */
    void started(Server server, List<List<Long>> initial);

    void ended(Draft transaction);
  }

  /**
   * What a run came to.
   *
   * @param problem what cut it short; the history is valid all the same
   */
  public record Summary(long committed, long aborted, long unknown, @Nullable String problem) {}

  /**
   * Refuses settings that do not suit the kind, as {@link Workload} refuses one.
   *
   * @param indexed whether the table gets an index on its values
   */
  public Recorder(
      Database database,
      SqlIsolation isolation,
      LoadKind kind,
      Workload workload,
      boolean indexed) {
    if (indexed && kind != LoadKind.SCAN) {
      throw new IllegalArgumentException(
          "index: expected the scan workload, as no other queries by value");
    }
    this.indexed = indexed;
    this.database = database;
    this.isolation = isolation;
    this.workload = workload;
    load = kind.create(workload);
  }

  /** Asks, from any thread, that the run end. It does so within 4 s, whatever the database does. */
  public void stop() {
    stop.request();
  }

  /** Says, after a run that returned or threw, which table it left behind and why, if it did. */
  public @Nullable String leftover() {
    return leftover;
  }

  /**
   * Runs a number of transactions, whatever their outcomes.
   *
   * @throws DatabaseException if the run cannot begin
   */
  public Summary run(long transactions, long seed, Listener listener) {
    boolean ended =
        stop.await(
            spawn("recorder", () -> drive(transactions, seed, listener)), TO_END_TRANSACTIONS);
    try {
      abandonOpen(listener);
    } finally {
      cleanUp(ended);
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

  private Thread spawn(String name, Runnable work) {
    return Stop.background(
        name,
        () -> {
          try {
            work.run();
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(
                null, e instanceof RuntimeException known ? known : new IllegalStateException(e));
            stop();
          }
        });
  }

  private void drive(long transactions, long seed, Listener listener) {
    Table table = new Table(database, tableName, load);
    created = table;
    if (indexed) {
      table.indexValues();
    }
    boolean transactional = table.isTransactional();
    table.fill(stop::isRequested);
    List<Client> firsts = new ArrayList<>();
    while (firsts.size() < workload.sessions() && !stop.isRequested()) {
      firsts.add(connect(table, 1));
    }
    synchronized (open) {
      if (stop.isRequested()) {
        return;
      }
      Client any = firsts.get(0);
      listener.started(
          new Server(any.product, any.version, isolation, any.inEffect, transactional),
          table.initial());
    }
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Thread> threads = new ArrayList<>();
    for (Client first : firsts) {
      SplittableRandom random = seeds.split();
      threads.add(
          spawn(
              "session-" + threads.size(),
              () -> work(first, table, transactions, random, listener)));
    }
    threads.forEach(thread -> stop.await(thread, TO_DROP_TABLE));
  }

  /** Reports what still hangs, so that no transaction that may have committed goes unreported. */
  private void abandonOpen(Listener listener) {
    synchronized (open) {
      List<Draft> known = new ArrayList<>();
      open.forEach((client, draft) -> known.add(client.abandon(draft, now())));
      open.clear();
      known.forEach(draft -> report(draft, listener));
    }
  }

  private void cleanUp(boolean ended) {
    // One thread each: even closing a connection can wait for the server.
    clients.forEach(client -> Stop.background("close", ended ? client::close : client::abort));
    Table table = created;
    if (table == null ? !ended : !stop.await(spawn("drop", () -> drop(table)), TO_DROP_TABLE)) {
      leftover = "the database does not answer; the table " + tableName + " may be left in it";
    }
  }

  private void drop(Table table) {
    try {
      table.close();
    } catch (DatabaseException e) {
      leftover = e.getMessage();
    }
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private void report(Draft draft, Listener listener) {
    outcomes.merge(draft.status(), 1L, Long::sum);
    listener.ended(draft);
  }

  private void work(
      Client first, Table table, long transactions, SplittableRandom random, Listener listener) {
    Client client = first;
    int session = sessions.getAndIncrement();
    for (long id = started.incrementAndGet();
        id <= transactions && !stop.isRequested();
        id = started.incrementAndGet()) {
      if (client.isLost()) {
        clients.remove(client);
        client.close();
        client = connect(table, RECONNECT_TRIES);
        session = sessions.getAndIncrement();
        if (!client.inEffect.equals(first.inEffect)) {
          throw new DatabaseException(
              "a new session runs at " + client.inEffect + ", not " + first.inEffect);
        }
      }
      Load.Program program = load.next(random, id);
      table.grow(stop::isRequested);
      Draft draft = new Draft(id);
      draft.setSession(session);
      synchronized (open) {
        if (stop.isRequested()) {
          return;
        }
        open.put(client, draft);
      }
      client.run(program, draft, this::now);
      lastError = client.error == null ? lastError : client.error;
      synchronized (open) {
        if (open.remove(client) != null) {
          report(draft, listener);
        }
      }
    }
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
        if (attempt == tries || stop.isRequested()) {
          throw database.failure("cannot open a session at " + isolation, e);
        }
        LockSupport.parkNanos(250_000_000L);
      }
    }
  }
}
