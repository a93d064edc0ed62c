package dev.seriate.jdbc.internal;

import dev.seriate.harness.Store;
import dev.seriate.harness.Workload;
import dev.seriate.history.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A table of a database as a store. Each thread has a connection, and gets another if that is lost.
 */
final class JdbcStore implements Store {
  final Errors errors = new Errors();

  private final Database database;
  private final RunSettings settings;
  private final Stop stop;
  private final DatabaseRun.Listener listener;
  private final String tableName = Table.newName();
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();

  /** The connections that were opened before the run, and that no thread has taken yet. */
  private final Queue<Client> spare = new ConcurrentLinkedQueue<>();

  private final Map<Thread, Client> ofThread = new ConcurrentHashMap<>();
  private volatile @Nullable Table table;
  private volatile String inEffect = "";

  JdbcStore(Database database, RunSettings settings, Stop stop, DatabaseRun.Listener listener) {
    this.database = database;
    this.settings = settings;
    this.stop = stop;
    this.listener = listener;
  }

  String tableName() {
    return tableName;
  }

  @Nullable Table table() {
    return table;
  }

  Set<Client> clients() {
    return clients;
  }

  @Override
  public void prepare(int keys, @Nullable String initial) {
    Table known = table;
    if (known != null) {
      grow(known, keys);
      return;
    }
    Table created =
        new Table(
            database,
            tableName,
            settings.workload() == Workload.APPEND ? Column.TEXT : Column.NUMBER);
    table = created;
    if (settings.indexed()) {
      created.indexValues();
    }
    boolean transactional = created.isTransactional();
    created.fill(keys, initial, stop::isRequested);
    while (spare.size() < settings.sessions() && !stop.isRequested()) {
      spare.add(connect(Duration.ZERO));
    }
    Client any = spare.peek();
    if (any == null || stop.isRequested()) {
      throw new CancellationException();
    }
    inEffect = any.inEffect;
    listener.started(
        new Server(any.product, any.version, settings.isolation(), inEffect, transactional),
        created.initial());
  }

  private void grow(Table known, int keys) {
    try {
      known.grow(keys, stop::isRequested);
    } catch (DatabaseException e) {
      // It may be an outage, which a session waits out.
      Client probe = connect(settings.outage());
      clients.remove(probe);
      probe.close();
      known.grow(keys, stop::isRequested);
    }
  }

  @Override
  public Transaction begin() {
    SQLException hopeless = errors.cannotRun();
    if (hopeless != null) {
      throw database.failure(
          "the server cannot run a statement" + Errors.describe(hopeless), hopeless);
    }
    Client client = ofThread.computeIfAbsent(Thread.currentThread(), first -> spare.remove());
    if (client.isLost()) {
      clients.remove(client);
      client.close();
      client = connect(settings.outage());
      ofThread.put(Thread.currentThread(), client);
      if (!client.inEffect.equals(inEffect)) {
        throw new DatabaseException(
            "a new session runs at " + client.inEffect + ", not " + inEffect);
      }
    }
    return new SqlTransaction(client, errors);
  }

  @Override
  public boolean isAbort(Exception e) {
    return e instanceof SQLException sql && Errors.isRollback(sql);
  }

  private Client connect(Duration patience) {
    for (long start = System.nanoTime(); ; ) {
      Connection connection = null;
      try {
        connection = database.connect();
        Client client = new Client(connection, tableName, settings.isolation());
        clients.add(client);
        return client;
      } catch (SQLException e) {
        if (connection != null) {
          Client.discard(connection);
        }
        if (System.nanoTime() - start >= patience.toNanos() || stop.isRequested()) {
          throw database.failure("cannot open a session at " + settings.isolation(), e);
        }
        LockSupport.parkNanos(250_000_000L);
      }
    }
  }
}
